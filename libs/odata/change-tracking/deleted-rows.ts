import type { EntitySet } from '../../edm/index.js';
import { passesRule } from '../../query/index.js';
import type { Rules } from '../policies/rules.js';

/** A row that is gone cannot be looked up, so the row rule is tested on what the log has kept of it. */
export function visibilityOfDeleted(set: EntitySet, rules: Rules): (deleted: object) => boolean {
  if (!rules.restricts(set.type)) return () => true;
  const fail = (what: string): never => {
    throw new TypeError(
      `The policy of ${set.name} reads ${what}, so its change tracker must give that for each deleted entity.`,
    );
  };
  // A field that is missing must not pass for null.
  const strict: ProxyHandler<object> = {
    get: (entry, field) =>
      (Reflect.get(entry, field) as unknown) === undefined
        ? fail(`'${String(field)}'`)
        : (Reflect.get(entry, field) as unknown),
  };
  return (deleted) =>
    passesRule(new Proxy(deleted, strict), set.type, {
      ruleOf: (type, other) => rules.ruleOf(type, other ?? set),
      of: ({ name }) => fail(`$root/${name}`),
    });
}

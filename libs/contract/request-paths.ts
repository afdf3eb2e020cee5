import { Comparison } from './comparison.js';
import type { Csdl } from './contract.js';
import { parametersOf, Schema } from './schema.js';

interface Step {
  readonly identity: string;
  readonly use: Csdl;
}

/**
 * Follows a path such as `Products(…)/Category` through one of the contracts, and gives a text that is the same for
 * its counterpart. Undefined if the other lacks a set, type, property or operation on it, which has been told already.
 */
export function sharedPath(comparison: Comparison, schema: Schema, path: string): string | undefined {
  const identities: string[] = [];
  let use: Csdl | undefined;
  for (const segment of path.replace(/(\/…)+/g, '(…)').split('/')) {
    const name = segment.replace(/\(.*/, '');
    const brackets = Array.from(segment.matchAll(/\((.*?)\)/g), ([, inner = '']) => namesIn(inner));
    const overload = overloadAt(schema, use, name, brackets[0] ?? []);
    const step = overload
      ? callStep(comparison, schema, name, overload)
      : nameStep(comparison, schema, use, name);
    if (!step) return undefined;
    const key = brackets[overload?.$Kind === 'Function' ? 1 : 0];
    use = key ? { $Type: step.use.$Type } : step.use;
    identities.push(step.identity + (key ? keyIdentity(comparison, schema, schema.typeOf(use), key) : ''));
  }
  return identities.join('/');
}

function namesIn(brackets: string): string[] {
  return Array.from(brackets.matchAll(/([^,=]+)=/g), ([, name = '']) => name);
}

function overloadAt(
  schema: Schema,
  from: Csdl | undefined,
  name: string,
  parameters: readonly string[],
): Csdl | undefined {
  const root = schema.roots.get(name);
  const operation = from ? name : (root?.$Function ?? root?.$Action);
  if (operation === undefined) return undefined;
  const fitting = (schema.operations.get(schema.local(operation)) ?? []).filter(
    (one) => one.$Kind === 'Action' || [...parametersOf(one).keys()].join() === parameters.join(),
  );
  if (!from) return fitting.find(({ $IsBound }) => !$IsBound);
  const bases = schema.lineage(schema.local(from.$Type)).map(({ $BaseType }) => $BaseType ?? []);
  const bindings = [from.$Type, ...bases.flat().reverse()].map(($Type) => schema.typeOf({ ...from, $Type }));
  return bindings.flatMap((binding) => fitting.filter((one) => schema.bindingOf(one) === binding))[0];
}

function callStep({ old, overloads }: Comparison, schema: Schema, name: string, own: Csdl): Step | undefined {
  const [, after] = overloads.find((pair) => pair[schema === old ? 0 : 1] === own) ?? [];
  return (
    after && {
      identity: `${name}(${[...parametersOf(after).keys()].join()})`,
      use: (own.$ReturnType ?? {}) as Csdl,
    }
  );
}

function nameStep(
  comparison: Comparison,
  schema: Schema,
  from: Csdl | undefined,
  name: string,
): Step | undefined {
  const other = schema === comparison.old ? comparison.now : comparison.old;
  if (!from) return other.roots.has(name) ? { identity: name, use: schema.roots.get(name) ?? {} } : undefined;
  const owner = schema.local(from.$Type);
  const property = schema.propertiesOf(owner).get(name);
  if (property) {
    const identity = comparison.sharedName(schema, owner, name);
    return identity === undefined ? undefined : { identity, use: property };
  }
  if (!name.includes('.')) return { identity: name, use: from };
  const cast = schema.local(name);
  return other.types.has(cast) ? { identity: cast, use: { ...from, $Type: name } } : undefined;
}

/** A change to the key itself is told with its type. */
function keyIdentity(comparison: Comparison, schema: Schema, type: string, parts: readonly string[]): string {
  if (parts.join() === schema.keyOf(type).join()) return '()';
  const names = parts.map((part) => comparison.sharedName(schema, type, part) ?? part);
  return `(${names.sort().join()})`;
}

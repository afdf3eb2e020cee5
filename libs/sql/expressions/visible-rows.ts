import type { EntitySet, EntityType } from '../../edm/index.js';
import type { Context } from '../scopes/context.js';
import { Scope } from '../scopes/scope.js';
import type { SqlSource } from '../source.js';
import { Select } from '../text/select.js';
import { condition } from './conditions.js';
import { entityAt } from './ranges.js';

/**
 * A source as a table with an alias. Every entity enters a statement through here, so no part of a query can see a
 * row that the set's rule leaves out. `set` is absent for the handler's result.
 */
export function visibleRows(
  source: SqlSource,
  type: EntityType,
  set: EntitySet | undefined,
  alias: string,
  context: Context,
): string {
  context.openings.push({ set, type, alias });
  const rules = [source.where, context.sources.ruleOf?.(type, set)].filter((rule) => rule !== undefined);
  if (rules.length === 0 && ('table' in source.rows || !context.fence))
    return context.table(source.rows, alias);
  const [select, inner] = [new Select(), context.alias()];
  select.join({ text: context.table(source.rows, inner) });
  for (const rule of rules) {
    const scope = new Scope(context, select);
    scope.bind(rule.variable, entityAt(inner, source, type, scope, select));
    select.conditions.push(condition(rule.predicate, scope));
  }
  return `(${select.write({ items: `${inner}.*` })}${context.fence}) ${alias}`;
}

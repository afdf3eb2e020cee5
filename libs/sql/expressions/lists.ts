import { isScalarType } from '../../edm/index.js';
import type { Sequence, Variable } from '../../query/index.js';
import type { Scope } from '../scopes/scope.js';
import { countTerm } from '../terms/results.js';
import type { Term } from '../terms/term.js';
import { parameter } from '../text/marks.js';
import { unsupported, writeAll } from '../text/refusals.js';
import type { Select } from '../text/select.js';
import { scalar } from './scalars.js';

/** Adds a table with a row for each item of a list, as in `[name, 'x']`, and gives the item. */
export function openList({ parts, start }: Sequence, variable: Variable, scope: Scope, into: Select): Term {
  const { context, dialect } = scope;
  const { type } = variable;
  if (start || !isScalarType(type) || parts.some(({ range }) => range)) {
    throw unsupported('A database can use a collection or a list of primitive values, but not build another');
  }
  const items = dialect.unify(parts.map(({ item }) => scalar(item, scope)));
  const { table, ordinal } = dialect.tuples(context.alias());
  into.join({ text: table(parameter(JSON.stringify(parts.map(() => []))), 0) });
  scope.bind(context.positionOf(variable), countTerm(dialect, ordinal));
  const [first = dialect.literal(null, type)] = items;
  const arms = writeAll([...items.entries()], ([index, { sql }]) => `WHEN ${index + 1} THEN ${sql}`);
  const sql = items.length > 1 ? `CASE ${ordinal} ${arms.join(' ')} END` : first.sql;
  return {
    sql,
    form: first.form,
    type,
    nullable: items.length === 0 || items.some(({ nullable }) => nullable),
  };
}

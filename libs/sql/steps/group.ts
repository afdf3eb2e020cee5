import type { ScalarType } from '../../edm/index.js';
import type { Aggregate, GroupStep, Variable } from '../../query/index.js';
import { scalar } from '../expressions/scalars.js';
import type { Batch } from '../reads/batch.js';
import type { Scope } from '../scopes/scope.js';
import { countTerm } from '../terms/results.js';
import { renamed, type Term } from '../terms/term.js';
import { type Stage, wrap } from './stage.js';

export function group({ keys, aggregates }: GroupStep, stage: Stage): Stage {
  const { scope, parent } = stage;
  const grouping = keys.map(({ variable, expression }) => [variable, scalar(expression, scope)] as const);
  const values = aggregates.map((aggregate) => [aggregate.variable, aggregateOf(aggregate, scope)] as const);
  for (const [, { sql }] of grouping) scope.select.groupBy(sql);
  // Without an aggregate, a SELECT with no GROUP BY would keep all its rows.
  if (keys.length === 0) scope.select.item('COUNT(*)');

  // What comes from a parent is the same in all its rows, so grouping by it changes nothing.
  const keeps = (variable: Variable): boolean => parent?.batch.knows(variable) ?? false;
  const grouped = wrap(stage, { select: (sql) => scope.select.groupBy(sql), keeps });
  const results = [...grouping, ...values].map(
    ([variable, term]) => [variable, renamed(term, grouped.lift(term.sql))] as const,
  );
  const next = keys.length === 0 && parent ? forEveryParent(grouped, parent.batch) : grouped;
  for (const [variable, term] of results) {
    const isCount = next !== grouped && !term.nullable;
    next.scope.bind(variable, isCount ? renamed(term, `COALESCE(${term.sql}, 0)`) : term);
  }
  return next;
}

/** A parent with no rows has no group, but must still get its one row. */
function forEveryParent(grouped: Stage, batch: Batch): Stage {
  const all = batch.open();
  const on = `${grouped.parent?.ordinal.sql ?? ''} = ${all.parent.ordinal.sql}`;
  all.scope.select.join({ text: () => grouped.scope.select.from(), on, outer: true });
  return all;
}

function aggregateOf({ method, expression, variable }: Aggregate, scope: Scope): Term {
  const term = scalar(expression, scope);
  const type = variable.type as ScalarType;
  switch (method) {
    case 'count':
      return countTerm(scope.dialect, `COUNT(${term.sql})`);
    case 'countdistinct':
      return countTerm(scope.dialect, `COUNT(DISTINCT ${term.sql})`);
    case 'sum':
      return { ...scope.dialect.sum(term, ''), type, nullable: true };
    default:
      return {
        sql: scope.dialect.extreme(method === 'min' ? 'MIN' : 'MAX', term),
        form: term.form,
        type,
        nullable: true,
      };
  }
}

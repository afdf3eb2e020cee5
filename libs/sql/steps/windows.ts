import type { ScalarType } from '../../edm/index.js';
import type { Expression, ShareStep, SliceStep } from '../../query/index.js';
import { orderBy, sortings, sortTerms } from '../expressions/order.js';
import { scalar } from '../expressions/scalars.js';
import { valueIn } from '../terms/term.js';
import { limitClause, withinPage } from '../text/paging.js';
import { type Stage, wrap } from './stage.js';

export function slice(step: SliceStep, stage: Stage): Stage {
  const { scope } = stage;
  const partition = partitionBy(step.partition, stage);
  const order = orderBy(sortings(sortTerms(step.order, scope), scope.dialect));
  const next = wrap(stage);
  if (partition === '') scope.select.tail = order + limitClause(step);
  else
    next.scope.select.conditions.push(
      withinPage(next.lift(`ROW_NUMBER() OVER (${partition}${order})`), step),
    );
  return next;
}

export function share(step: ShareStep, stage: Stage): Stage {
  const { scope } = stage;
  const partition = partitionBy(step.partition, stage);
  const order = orderBy(sortings(sortTerms(step.order, scope), scope.dialect));
  const measure = scalar(step.measure, scope);
  const next = wrap(stage);
  const windows = [
    [step.before, `${partition}${order} ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING`],
    [step.total, partition],
  ] as const;
  for (const [variable, window] of windows) {
    const { sql, form } = scope.dialect.sum(measure, ` OVER (${window})`);
    const type = variable.type as ScalarType;
    next.scope.bind(variable, {
      sql: `COALESCE(${next.lift(sql)}, ${valueIn(form, 0)})`,
      form,
      type,
      nullable: false,
    });
  }
  return next;
}

function partitionBy(expressions: readonly Expression[], { scope, parent }: Stage): string {
  const terms = [...(parent ? [parent.ordinal] : []), ...expressions.map((each) => scalar(each, scope))];
  const varying = terms.filter(({ constant }) => constant === undefined);
  return varying.length === 0 ? '' : `PARTITION BY ${varying.map(({ sql }) => sql).join(', ')}`;
}

import type { BoundQuery } from '../binder/bound-query.js';
import type { Expression } from '../tree/expression.js';
import { indexAmong, outputOf } from './output.js';
import type { PlanSettings, Shape } from './plan.js';
import type { Read } from './read.js';
import { windowOf, type Window } from './window.js';

export const ONE_ROW = {
  steps: [],
  count: false,
  sourceOrder: false,
  order: [],
  skip: 0,
  limit: 1,
  columns: [],
} as const;

const WINDOWS: Readonly<Record<'single' | 'count', Window>> = {
  single: ONE_ROW,
  count: { ...ONE_ROW, count: true, limit: 0 },
};

export function planQuery(
  query: BoundQuery,
  settings: PlanSettings,
  pageable: boolean,
): { read: Read; shape: Shape } {
  const { range, steps, extent, selected, link, type } = query;
  const output = outputOf(query.projection, settings);
  const { item, children } = output;
  let { columns } = output;
  const columnOf = (key: Expression): number => {
    if (indexAmong(columns, key) < 0) columns = [...columns, key];
    return indexAmong(columns, key);
  };

  const window = extent === 'collection' ? windowOf(query, settings, pageable, columnOf) : WINDOWS[extent];
  const { count, sourceOrder, order, after, skip, limit, page } = window;
  return {
    read: { range, steps, count, sourceOrder, order, after, skip, limit, columns, children },
    shape: { extent, selected, link, type, item, page },
  };
}

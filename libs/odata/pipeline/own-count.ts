import type { Answer } from '../../query/index.js';
import { requireNoneLost } from './own-answer.js';
import { Ledger } from './own-options.js';
import type { RequestQuery } from './request-query.js';

/** Paging and order do not change a count (Protocol 11.2.10). */
const IDLE = ['orderby', 'top', 'skip'];

/** The answer from a handler for `…/$count` that has counted by itself. Undefined for any other result. */
export function ownCount(
  value: unknown,
  query: RequestQuery,
  ledger: Ledger | undefined,
): Answer | undefined {
  const isCount = query.asked.resource.rest.every(({ kind }) => kind === '$count' || kind === '$query');
  if (query.bound.query.extent !== 'count' || !isCount) return undefined;
  if ((typeof value !== 'number' && typeof value !== 'bigint') || !/^\d+$/.test(String(value)))
    return undefined;
  requireNoneLost(ledger ?? new Ledger(), query, (name) => IDLE.includes(name));
  return { shape: query.shape(), rows: { rows: [], count: Number(value) } };
}

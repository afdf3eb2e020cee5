import { ODataError } from '../../edm/index.js';
import { type Answer, PATH } from '../../query/index.js';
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
  const { result, rest } = query.asked.resource;
  if (query.bound.query.extent !== 'count' || !result.isCollection) return undefined;
  if ((typeof value !== 'number' && typeof value !== 'bigint') || !/^\d+$/.test(String(value)))
    return undefined;
  const narrowing = rest.find(({ kind }) => kind !== '$count' && kind !== '$query');
  if (narrowing) {
    const place = { source: PATH, position: narrowing.position };
    throw ODataError.at(
      'NotAllowed',
      place,
      'The handler of this route counts the whole collection, which cannot be narrowed',
    );
  }
  requireNoneLost(ledger ?? new Ledger(), query, (name) => IDLE.includes(name));
  return { shape: query.shape(), rows: { rows: [], count: Number(value) } };
}

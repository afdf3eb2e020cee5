import { ODataError } from '../../edm/index.js';
import { fromObjects } from '../../formats/index.js';
import type { Answer } from '../../query/index.js';
import type { OptionName } from '../../uri/index.js';
import type { Doors } from '../access/doors.js';
import type { QueryHandler } from '../service/view.js';
import type { Ledger } from './own-options.js';
import { givenOptions } from '../http/query-text.js';
import type { RequestQuery } from './request-query.js';
import type { Result } from './result.js';

/** The options that say how rows are shown, and so can still be applied after the handler has paged them. */
const SHAPING: readonly OptionName[] = ['select', 'expand', 'compute'];

/** Whether a handler has applied options itself, so that running the whole query would apply them twice. */
export function hasApplied(
  { hasRun, taken }: Ledger,
  { enablesQuery }: QueryHandler,
  { kind }: Result,
): boolean {
  // Beside `@EnableQuery`, to read an option is only to look at it.
  return (hasRun && kind !== 'query') || (!enablesQuery && taken.size > 0);
}

/** The answer from what such a handler returned, with the count and the next page of its last `applyTo`. */
export async function ownAnswer(
  ledger: Ledger,
  query: RequestQuery,
  result: Result,
  doors: Doors,
): Promise<Answer> {
  const { applied, hasRun, paging } = ledger;
  const given = givenOptions(query.asked.options);
  // What `applyTo` gives holds nothing to expand from.
  requireNoneLost(ledger, query, (name) => SHAPING.includes(name) && !(hasRun && name === 'expand'));

  const { top, skip, count: counts, extent } = query.bound.query;
  const isShaped =
    given.includes('apply') || given.some((name) => SHAPING.includes(name) && applied.has(name));
  const shape = query.shape();
  const shown =
    isShaped && result.kind !== 'query'
      ? { shape, rows: fromObjects(shape, result.items) }
      : await query.only(SHAPING).run(result, doors);
  const { rows } = shown.rows;
  if (!counts && extent !== 'count') return { ...shown, rows: { rows, next: paging.next } };
  const isWhole = top === undefined && skip === undefined && !paging.next;
  const count = paging.count ?? (isWhole ? (shown.rows.count ?? rows.length) : undefined);
  if (count === undefined) throw notApplied('count');
  return { ...shown, rows: { rows, next: paging.next, count } };
}

export function requireNoneLost(
  { applied, taken }: Ledger,
  { asked }: RequestQuery,
  isLeftToUs: (name: OptionName) => boolean,
): void {
  const given = givenOptions(asked.options).filter((name) => name !== 'format' && name !== 'count');
  const lost = given.find((name) => !applied.has(name) && !taken.has(name) && !isLeftToUs(name));
  if (lost) throw notApplied(lost);
}

function notApplied(name: OptionName): ODataError {
  const message = `The handler of this route does not apply $${name} beside the other options of this request.`;
  return new ODataError('NotAllowed', message, { source: `$${name}`, position: 0 });
}

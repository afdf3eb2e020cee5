import { ODataError } from '../../edm/index.js';
import { fromObjects } from '../../formats/index.js';
import type { Answer } from '../../query/index.js';
import type { OptionName } from '../../uri/index.js';
import type { Doors } from '../access/doors.js';
import { givenOptions } from '../http/query-text.js';
import type { Rules } from '../policies/rules.js';
import type { QueryHandler } from '../service/view.js';
import type { Ledger } from './own-options.js';
import type { RequestQuery } from './request-query.js';
import type { Result } from './result.js';

/** The options that say how rows are shown, and so can still be applied after the handler has paged them. */
const SHAPING: readonly OptionName[] = ['select', 'expand', 'compute'];
const PAGING: readonly OptionName[] = ['top', 'skip', 'skiptoken'];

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
  returned: Result,
  doors: Doors,
  rules: Rules,
): Promise<Answer> {
  const { applied, hasRun, paging } = ledger;
  const given = givenOptions(query.asked.options);
  // What `applyTo` gives holds nothing to expand from.
  requireNoneLost(ledger, query, (name) => SHAPING.includes(name) && !(hasRun && name === 'expand'));

  const { top, skip, count: counts, extent } = query.bound.query;
  const isShaped =
    given.includes('apply') || given.some((name) => SHAPING.includes(name) && applied.has(name));
  const result = withinRule(returned, ledger, query, rules, isShaped && !given.includes('apply'));
  const shape = query.shape();
  const shown =
    isShaped && result.kind !== 'query'
      ? { shape, rows: fromObjects(shape, result.items) }
      : await query.only(SHAPING).run(result, doors);
  const { rows } = shown.rows;
  // The handler has not applied the rule that it was given, so its page and its count tell of hidden rows.
  const isShort = returned.kind === 'items' && (shown.rows.count ?? rows.length) < returned.items.length;
  if (isShort && rules.restricts(query.asked.resource.result.type)) refuseOwnPages(ledger);
  if (!counts && extent !== 'count') return { ...shown, rows: { rows, next: paging.next } };
  const isWhole = top === undefined && skip === undefined && !paging.next;
  const count = paging.count ?? (isWhole ? (shown.rows.count ?? rows.length) : undefined);
  if (count === undefined) throw notApplied('count');
  return { ...shown, rows: { rows, next: paging.next, count } };
}

/**
 * A row rule can still be applied to the rows that a handler gives, but not to its own pages, counts or groups.
 * `isFinal` rows pass no engine again, so only those that `applyTo` gave are kept.
 */
function withinRule(
  result: Result,
  ledger: Ledger,
  { asked }: RequestQuery,
  rules: Rules,
  isFinal: boolean,
): Result {
  const { type } = asked.resource.result;
  if (ledger.taken.has('apply') && (rules.hides ?? rules.restricts(type))) throw beyondPolicy('groups');
  if (type.kind !== 'entity' || !rules.restricts(type)) return result;
  if (!ledger.hasRule || result.kind === 'query') refuseOwnPages(ledger);
  if (!isFinal || result.kind === 'query') return result;
  return { ...result, items: result.items.filter((item) => rules.isVouchedFor(type, item)) };
}

function refuseOwnPages({ taken, hasOwnCount }: Ledger): void {
  if (hasOwnCount) throw beyondPolicy('counts');
  if (PAGING.some((name) => taken.has(name))) throw beyondPolicy('pages');
}

export function beyondPolicy(does: string): ODataError {
  return new ODataError(
    'NotImplemented',
    `The handler of this route ${does} its rows by itself, where a policy cannot be applied.`,
  );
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

import {
  entityNotFound,
  fieldIn,
  validateByHandler,
  validateByModel,
  type Answer,
  type Resource,
} from '../../query/index.js';
import { Doors } from '../access/doors.js';
import { refuseOptions } from '../http/query-text.js';
import { nameOf, type QueryHandler } from '../service/view.js';
import type { Exchange } from './exchange.js';
import { beyondPolicy, hasApplied, ownAnswer, requireNoneLost } from './own-answer.js';
import { ownCount } from './own-count.js';
import { Ledger, OwnOptions } from './own-options.js';
import type { Delivery } from './plan-and-run.js';
import { RequestQuery, type Asked } from './request-query.js';
import { resultOf, type Result } from './result.js';

/** What a plain controller has built around its rows by itself. It is sent as it is. */
export class Envelope {
  constructor(readonly value: unknown) {}
}

/**
 * The way of a read from when Nest's guards have passed. Before it come the API version, the path and the choice
 * of the handler (`ServiceMatch`); after it, the app's interceptors and the format (`present`).
 */
export async function read(
  exchange: Exchange,
  asked: Asked,
  callHandler: () => Promise<unknown>,
  delivery?: Delivery,
): Promise<Answer | Envelope> {
  const admitted = await admit(exchange, asked);
  // Nest's pipes, and the handler.
  const value = await callHandler();
  return answerFrom(admitted, value, delivery);
}

/** A request that may go to its handler. */
export interface Admitted {
  readonly exchange: Exchange;
  readonly handler: QueryHandler;
  readonly query: RequestQuery;
  readonly doors: Doors;
  readonly ledger: Ledger | undefined;
}

export async function admit(exchange: Exchange, asked: Asked): Promise<Admitted> {
  const { view, handler } = exchange;

  // Bind to what the caller may see, and validate.
  if (!handler.enablesQuery && !handler.takesOptions)
    refuseOptions(asked.options, 'is not enabled on this route');
  const doors = new Doors(exchange);
  const query = await RequestQuery.screened(exchange, asked, doors);
  validateByModel(query.bound.uses, view);
  if (handler.enablesQuery) validateByHandler(query.bound.uses, handler.gate, handler.validators);

  // Authorize.
  await doors.authorize(asked.resource, query.bound);

  const ledger = handler.takesOptions ? new Ledger() : undefined;
  exchange.ownOptions = ledger && new OwnOptions(exchange, query, doors, ledger);
  return { exchange, handler, query, doors, ledger };
}

export async function answerFrom(
  { exchange, handler, query, doors, ledger }: Admitted,
  value: unknown,
  delivery?: Delivery,
): Promise<Answer | Envelope> {
  const { asked } = query;
  const { rules } = exchange;
  const counted = ownCount(value, query, ledger);
  if (counted && !ledger?.hasRule && rules.restricts(asked.resource.result.type))
    throw beyondPolicy('counts');
  if (counted) return counted;
  const result = await resultOf(value, handler.result, exchange);
  const isOwn = ledger !== undefined && hasApplied(ledger, handler, result);
  if (ledger && isEnvelope(asked.resource, result)) {
    requireNoneLost(ledger, query, () => false);
    if (!ledger.hasRun && (rules.hides ?? rules.restricts(asked.resource.result.type)))
      throw beyondPolicy('writes');
    return new Envelope(value);
  }
  checkResult(handler, asked.resource, value, result);

  // Plan and run.
  const fitted = query.forResult(result);
  const answer = await (isOwn
    ? ownAnswer(ledger, fitted, result, doors, rules)
    : fitted.run(result, doors, delivery));
  const isMissing = answer.shape.extent === 'single' && answer.rows.rows.length === 0;
  if (isMissing && !query.bound.mayBeNull && !isHiddenLink(asked.resource, result)) throw entityNotFound();
  return answer;
}

/** A handler has given the related entity, and its rule has left it out: that is as if there were none. */
function isHiddenLink({ handled, rest }: Resource, { kind }: Result): boolean {
  const last = handled.at(-1);
  const isLink = last?.kind === 'property' && last.property.kind === 'navigation';
  return kind === 'single' && isLink && rest.every((segment) => segment.kind.startsWith('$'));
}

/** A row has a field of its type, which an object around rows has not. */
function isEnvelope({ handled, result: { type } }: Resource, result: Result): boolean {
  const value = result.kind === 'single' ? result.items[0] : undefined;
  if (handled.length > 0 || value === undefined || value === null || !('class' in type)) return false;
  const fields = type.kind === 'entity' ? type.key : [...type.properties.values()];
  return (
    typeof value !== 'object' || !(value instanceof type.class || fields.every(({ field }) => field in value))
  );
}

function checkResult(
  handler: QueryHandler,
  { handled, rest }: Resource,
  value: unknown,
  result: Result,
): void {
  const last = handled.at(-1);
  const isOwnValue =
    (last?.kind === 'property' ||
      last?.kind === 'stream' ||
      (last?.kind === 'operation' && last.operation.returns?.nullable)) &&
    !last.target.isCollection &&
    rest.every(({ kind }) => kind.startsWith('$'));
  if (value === undefined || (value === null && !isOwnValue)) throw entityNotFound();
  if (result.kind === 'single' && last?.target.isCollection) {
    throw new TypeError(
      `${nameOf(handler)} must return a collection: an array, an iterable or a query that has not run.`,
    );
  }
  // One look is enough to tell rows of another kind altogether, which would be written as nulls.
  const { type } = handler.result;
  const first =
    result.kind === 'query' || handler.takesOptions
      ? undefined
      : (result.items[0] as Record<string, unknown> | null | undefined);
  const missing =
    first && type.kind === 'entity' && type.key.find((part) => fieldIn(first, part) === undefined);
  if (missing)
    throw new TypeError(
      `${nameOf(handler)} returned an object without the key ${type.class.name}.${missing.field}.`,
    );
}

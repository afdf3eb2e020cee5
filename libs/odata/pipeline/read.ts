import { type Answer, entityNotFound, validateByHandler, validateByModel } from '../../query/index.js';
import { Doors } from '../access/doors.js';
import { nameOf } from '../service/view.js';
import type { Exchange } from './exchange.js';
import { OwnOptions } from './own-options.js';
import { refuseOptions } from './query-text.js';
import { type Asked, RequestQuery } from './request-query.js';
import { type Result, resultOf } from './sources.js';

/** What a plain controller has built around its rows by itself. It is sent as it is. */
export class Unshaped {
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
): Promise<Answer | Unshaped> {
  const { view, handler } = exchange;

  // Bind and validate.
  if (!handler.enablesQuery && !handler.takesOptions)
    refuseOptions(asked.options, 'is not enabled on this route');
  const query = new RequestQuery(exchange, asked);
  validateByModel(query.bound.uses, view);
  if (handler.enablesQuery) validateByHandler(query.bound.uses, handler.gate, handler.validators);

  // Authorize.
  const doors = new Doors(exchange);
  await doors.authorize(asked.resource, query.bound);

  // Nest's pipes, and the handler.
  const own = handler.takesOptions ? new OwnOptions(exchange, query, doors) : undefined;
  exchange.ownOptions = own?.options;
  const value = await callHandler();
  const result = await resultOf(value, handler.result);
  if (own?.isApplied(result) && own.isEnvelope(result)) return new Unshaped(value);
  checkResult(exchange, asked, value, result);

  // Plan and run.
  const fitted = query.forResult(result);
  const answer = own?.isApplied(result) ? own.answerFrom(result, fitted) : await fitted.run(result, doors);
  const isMissing = answer.shape.extent === 'single' && answer.rows.rows.length === 0;
  if (isMissing && !query.bound.mayBeNull) throw entityNotFound();
  return answer;
}

function checkResult({ handler }: Exchange, { resource }: Asked, value: unknown, { kind }: Result): void {
  const last = resource.handled.at(-1);
  const isNullValue =
    value === null &&
    last?.kind === 'property' &&
    !last.target.isCollection &&
    resource.rest.every((segment) => segment.kind.startsWith('$'));
  if (value === undefined || (value === null && !isNullValue)) throw entityNotFound();
  if (kind === 'single' && last?.target.isCollection) {
    throw new TypeError(
      `${nameOf(handler)} must return a collection: an array, an iterable or a query that has not run.`,
    );
  }
}

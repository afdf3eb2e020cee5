import { isScalarType } from '../../edm/index.js';
import type { OperationSegment, Resource, Segment } from '../../query/index.js';
import type { QueryOptionsSyntax } from '../../uri/index.js';
import type { Exchange } from '../pipeline/exchange.js';
import type { Lookup } from '../pipeline/lookup.js';
import { paramsOf } from '../service/route-params.js';
import type { Route } from '../service/view.js';
import { checkBinding } from './binding-value.js';
import { isCall } from './operation-routes.js';
import { readArguments } from './read-arguments.js';

/** A request at an operation's handler. */
export interface Call {
  readonly exchange: Exchange;
  readonly lookup: Lookup;
  readonly route: Route;
  readonly resource: Resource;
  readonly options: QueryOptionsSyntax;
}

export async function callFunction(call: Call, callHandler: () => Promise<unknown>): Promise<unknown> {
  await prepareCall(call);
  const value = await callHandler();
  const last = call.resource.handled.at(-1);
  const returns = isCall(last) ? last.operation.returns : undefined;
  if ((value ?? null) !== null || !returns?.nullable || returns.isCollection) return value;
  // No object is no row, whereas no primitive value is a row that holds null.
  return isScalarType(returns.type) ? null : [];
}

/** Completes the handler's parameters, and checks what the operation is bound to. */
export async function prepareCall({ exchange, lookup, route, resource, options }: Call): Promise<void> {
  const { request } = exchange;
  const { handled } = resource;
  for (const call of handled.filter(isCall))
    request.params = { ...request.params, ...(await readArguments(exchange, route, call)) };

  const at = handled.findLastIndex(isCall);
  const id = await checkBinding(
    exchange,
    lookup,
    handled[at] as OperationSegment,
    handled.slice(0, at),
    options,
  );
  if (!id || !handled.some(lacksValues)) return;

  // As in `Orders(1)/Customer/Block`: the guards ran before the key was known, and must have their say on it.
  const parts = id.key.map(({ property, value }) => ({ property, value: { scalar: value } }));
  const known = handled.map((segment) => (lacksValues(segment) ? { ...segment, parts } : segment));
  request.params = { ...request.params, ...paramsOf(route, known) };
  await (await exchange.entrances.to(route, request)).passGuards(...exchange.args);
}

function lacksValues(segment: Segment): boolean {
  return segment.kind === 'key' && segment.parts.some(({ value }) => 'placeholder' in value);
}

import { preferredReturn } from '../../formats/index.js';
import { Doors } from '../access/doors.js';
import { offerBody, readBody } from '../bodies/index.js';
import { ODataResult } from '../http/odata-result.js';
import { Preconditions } from '../http/preconditions.js';
import type { Destination } from '../service/odata-candidate.js';
import type { Route } from '../service/view.js';
import { checkAddressed } from '../writing/addressed-entity.js';
import { aftermathOf } from '../writing/aftermath.js';
import { writeOptionsOf } from '../writing/write-options.js';
import { withOwnStatus, writeReply } from '../writing/write-reply.js';
import { referenceIn, writeTargetOf } from '../writing/write-target.js';
import { WriteView } from '../writing/write-view.js';
import type { Exchange } from './exchange.js';
import { Lookup } from './lookup.js';
import type { WriteRequest } from './write-request.js';

/** The way of a write from when Nest's guards have passed. Whatever can refuse it comes before the handler. */
export async function write(
  exchange: Exchange,
  { path = [], location }: Destination,
  route: Route,
  callHandler: () => Promise<unknown>,
): Promise<ODataResult> {
  const { request } = exchange;
  const method = route.endpoint.httpMethod as WriteRequest['method'];
  const target = writeTargetOf(method, path);
  const isBuiltIn = route.serves !== undefined;

  // Bind and validate the query, and authorize.
  const preference = preferredReturn(request.headers);
  const asked = writeOptionsOf(exchange, location, target, preference?.value);
  const [doors, lookup] = [new Doors(exchange), new Lookup(exchange)];
  const view = target.shown && new WriteView(exchange, lookup, { ...target, shown: target.shown }, isBuiltIn);
  await view?.admit(asked.options);

  // Read the body.
  const body = await readBody(exchange, path);
  offerBody(exchange, body, path);
  const preconditions = new Preconditions(
    request.headers,
    body?.kind === 'structured' ? body.payload.etag : undefined,
  );
  const reference = referenceIn(path);
  const written = { method, path, body, reference, preconditions, doors, find: lookup.find.bind(lookup) };
  exchange.write = written;

  const reply = await exchange.transactional(async () => {
    // Find the entity and check the conditions. A built-in handler does that itself, under a lock.
    const before = isBuiltIn ? undefined : await checkAddressed(exchange, lookup, target, written);

    // Nest's pipes, and the handler.
    const { value, ownStatus } = await withOwnStatus(exchange, callHandler);

    // Read the result back.
    const done = { route, target, body, before, value, ownStatus };
    return writeReply({ ...(await aftermathOf(done, asked, view, lookup)), ownStatus, preference });
  });
  return new ODataResult(() => reply);
}

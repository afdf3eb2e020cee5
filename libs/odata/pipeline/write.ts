import { preferredReturn, sentProtocolVersion } from '../../formats/index.js';
import type { Reply } from '../../versioning/index.js';
import { Doors } from '../access/doors.js';
import { offerBody, readBody } from '../bodies/index.js';
import { ODataResult } from '../http/odata-result.js';
import { Preconditions } from '../http/preconditions.js';
import { requireWritableContainers, requireWritablePath } from '../policies/write-permission.js';
import type { Destination } from '../service/odata-candidate.js';
import type { Route } from '../service/view.js';
import { checkAddressed } from '../writing/addressed-entity.js';
import { aftermathOf } from '../writing/aftermath.js';
import { BodyEntities } from '../writing/body-entities.js';
import { inTurn } from '../writing/turns.js';
import { writeOptionsOf } from '../writing/write-options.js';
import { authorizePath, requireRelatedKey } from '../writing/write-path.js';
import { withOwnStatus, writeReply } from '../writing/write-reply.js';
import { operationOn, referenceIn, writeTargetOf } from '../writing/write-target.js';
import { WriteView } from '../writing/write-view.js';
import type { Exchange } from './exchange.js';
import { Lookup } from './lookup.js';
import type { WriteRequest } from './write-request.js';

/**
 * The way of a write from when Nest's guards have passed. Whatever can refuse it comes before the handler. A built-in
 * handler finds, locks and checks each entity as it goes; for one of the app's, that is done here.
 */
export async function write(
  exchange: Exchange,
  { path = [], location }: Destination,
  route: Route,
  callHandler: () => Promise<unknown>,
): Promise<ODataResult> {
  const { headers } = exchange.request;
  const { protocol } = exchange.view.model;
  const method = route.endpoint.httpMethod as WriteRequest['method'];
  const target = writeTargetOf(method, path);
  const isBuiltIn = route.serves !== undefined;

  // Bind and validate the query, and authorize.
  const preference = preferredReturn(headers, protocol);
  const asked = writeOptionsOf(exchange, location, target, preference?.value);
  requireRelatedKey(route, method, path);
  const [doors, lookup] = [new Doors(exchange), new Lookup(exchange)];
  if (!isBuiltIn) await authorizePath(exchange, doors, path);
  await requireWritablePath(exchange, method, path);
  const view = target.shown && new WriteView(exchange, lookup, { ...target, shown: target.shown }, isBuiltIn);
  await view?.admit(asked.options);

  // Read the body. Only in 4.01 is its ETag a condition (Protocol 11.4.1.1).
  const body = await readBody(exchange, path);
  const hasCondition =
    body?.kind === 'structured' && method !== 'POST' && sentProtocolVersion(headers) === '4.01';
  const preconditions = new Preconditions(headers, hasCondition ? body.payload.etag : undefined);
  const find = lookup.find.bind(lookup);
  const request = { method, path, body, reference: referenceIn(path), preconditions, doors, find };
  exchange.write = request;

  const run = async (): Promise<Reply> => {
    // Find what it addresses and refers to, and check its conditions.
    const before = isBuiltIn
      ? {}
      : await checkAddressed(exchange, lookup, target, request, operationOn(target, method, path));
    await requireWritableContainers(exchange, lookup, path);
    if (!isBuiltIn) await new BodyEntities(exchange, lookup, request).check(before.found);
    offerBody(exchange, body, path, before.found);

    // Nest's pipes, and the handler.
    const { value, ownStatus } = await withOwnStatus(exchange, callHandler);

    // Read the result back, and write the format while a failure can still undo the work.
    const done = { route, target, body, before, value, ownStatus };
    return writeReply({ ...(await aftermathOf(done, asked, view, lookup)), ownStatus, preference, protocol });
  };
  const contested = isBuiltIn || target.kind === 'create' ? undefined : target.entity;
  const reply = await inTurn(exchange, lookup, contested, () => exchange.transactional(run));
  return new ODataResult(() => reply);
}

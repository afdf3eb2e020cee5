import { chooseFormat, isOld, representationOf, shownAsPreferred } from '../../formats/index.js';
import type { Answer } from '../../query/index.js';
import { serveDelta } from '../change-tracking/serve-delta.js';
import { startTracking, withoutCarried } from '../change-tracking/start-tracking.js';
import { trackerLogOf } from '../change-tracking/tracker-log.js';
import { ODataResult } from '../http/odata-result.js';
import { packed, unpacked } from '../http/packed-query.js';
import { parametersInBody, parametersOf, parseOptions, requireShortUrl } from '../http/query-text.js';
import { formatHeadersOf } from '../http/request-url.js';
import { invokeAction } from '../operations/invoke-action.js';
import { isCall } from '../operations/operation-routes.js';
import { besideParameters } from '../operations/parameter-options.js';
import { screenPath } from '../policies/screen-path.js';
import type { Destination } from '../service/odata-candidate.js';
import { resourceOf, servesWhatItNests } from '../service/route-lookup.js';
import { isRead, type Route } from '../service/view.js';
import { leadsPastHandler, readByKeys } from './alternate-keys.js';
import type { Exchange } from './exchange.js';
import { linkBaseOf, requireFollowable } from './links.js';
import { withEntity } from './lookup.js';
import { replyToRead } from './read-reply.js';
import { read } from './read.js';
import { StreamResult } from './stream-result.js';
import { write } from './write.js';

/** An OData route, between its guards and the app's interceptors. The answer is written once it has passed those. */
export async function serveOData(
  exchange: Exchange,
  destination: Destination,
  route: Route,
  callHandler: () => Promise<unknown>,
): Promise<ODataResult> {
  const { request, view } = exchange;
  const { path = [], error, location } = destination;
  requireShortUrl(request.url.length, view.limits);
  await screenPath(exchange, destination);
  if (error) throw error;
  if (!isRead(route) && isCall(path.at(-1))) return invokeAction(exchange, destination, route, callHandler);
  if (!isRead(route)) return write(exchange, destination, route, callHandler);

  const inBody = path.at(-1)?.kind === '$query';
  const sent = [
    ...unpacked(parametersOf(request), view.limits.maxBodySize),
    ...(inBody ? await parametersInBody(request, view.limits) : []),
  ].filter(({ option }) => option !== 'id' || !location.isById);
  const all = besideParameters(sent, path);
  const parameters = withoutCarried(all);
  const options = parseOptions(parameters, view.limits, view.model);
  const format = chooseFormat(
    representationOf(path),
    view.model.protocol,
    formatHeadersOf(request),
    options.format?.value,
  );
  const resourcePath = inBody ? location.resourcePath.replace(/\/[^/]+\/?$/, '') : location.resourcePath;
  const links = linkBaseOf(exchange, location.rootPath, resourcePath, packed(parameters));

  const resource = resourceOf(route, path);
  const paged = servesWhatItNests(destination.view, route) ? 'all' : 'outermost';
  const log = isOld(format) ? undefined : trackerLogOf(exchange, route, resource);
  if (log && options.deltatoken)
    return serveDelta(exchange, log, { resource, options, format, links }, callHandler);
  const tracking =
    log && path.at(-1)?.kind !== '$count'
      ? await startTracking(log, request, all, options, links)
      : undefined;

  const stream = new StreamResult();
  const call = async (): Promise<unknown> => {
    const value = await withEntity(exchange, route, { resource, options }, callHandler);
    return resource.handled.at(-1)?.kind === 'stream' ? stream.take(value) : value;
  };
  const delivery = { format: shownAsPreferred(format, request.headers).format, links };
  const answer = leadsPastHandler(destination.view, route, path)
    ? await readByKeys(exchange, path, options)
    : ((await read(exchange, { resource, options, paged }, call, delivery)) as Answer);
  if (inBody) requireFollowable(answer, links);
  return new ODataResult(
    replyToRead(exchange, answer, stream.typed(path), format, tracking?.links ?? links, tracking?.applied),
  );
}

import { AS_JSON, JSON_TYPE, negotiate, nextLink, pagingOf, toObjects } from '../../formats/index.js';
import { responseOf } from '../../versioning/index.js';
import type { Exchange } from './exchange.js';
import { linkBaseOf, pagingHeaders } from './links.js';
import { parametersOf, parseOptions } from '../http/query-text.js';
import { Envelope, read } from './read.js';
import { pathOf } from '../http/request-url.js';

/** A plain controller's handler that takes query options: bare rows, with the count and the next page in headers. */
export async function servePlain(exchange: Exchange, callHandler: () => Promise<unknown>): Promise<unknown> {
  const { request, view, handler } = exchange;
  const parameters = parametersOf(request);
  const options = parseOptions(parameters, view.limits);
  if (options.format) negotiate([JSON_TYPE], {}, options.format.value);

  const resource = { handled: [], result: handler.result, rest: [] };
  const answer = await read(exchange, { resource, options, paged: 'outermost' }, callHandler);
  if (answer instanceof Envelope) return answer.value;

  const items = toObjects(answer.shape, answer.rows, AS_JSON);
  if (answer.shape.extent === 'single') return items[0];
  const { count, next } = pagingOf(items) ?? {};
  const response = responseOf(exchange.args[1]);
  const link =
    next && `<${nextLink(linkBaseOf(exchange, '', pathOf(request).slice(1), parameters), next)}>; rel="next"`;
  const headers = { 'X-Total-Count': count, Link: link, ...pagingHeaders(exchange, answer) };
  for (const [name, value] of Object.entries(headers)) {
    if (value === undefined) continue;
    response.appendHeader(name, String(value));
    if (request.headers.origin) response.appendHeader('Access-Control-Expose-Headers', name);
  }
  return items;
}

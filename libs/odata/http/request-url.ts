import { ODataError } from '../../edm/index.js';
import { type HttpRequest, routingOf } from '../../versioning/index.js';

const HOST = /^(?:[\w.-]+|\[[\da-f:.]+\])(?::\d{1,5})?$/i;

export function queryOf({ url }: HttpRequest): string {
  const at = url.indexOf('?');
  return at < 0 ? '' : url.slice(at + 1);
}

export function pathOf({ url }: HttpRequest): string {
  return url.split('?', 1)[0] ?? '';
}

/** The headers that choose a format, in which a media type that only names the API version is not one. */
export function formatHeadersOf(request: HttpRequest): HttpRequest['headers'] {
  const { headers } = request;
  const accept = routingOf(request)?.accept ?? headers.accept;
  return accept === headers.accept ? headers : { ...headers, accept };
}

/** The platform has read forwarded headers into these if, and only if, the app trusts its proxy. */
export function originOf(request: HttpRequest): string {
  const { protocol, host = 'localhost' } = request as { protocol?: string; host?: string };
  if (!HOST.test(host))
    throw new ODataError('InvalidHeader', 'The Host header holds no valid host and port.');
  return `${protocol === 'https' ? 'https' : 'http'}://${host}`;
}

import { ODataError } from '../../edm/index.js';
import { escapeUrl } from '../../formats/index.js';
import { routingOf, type HttpRequest } from '../../versioning/index.js';
import type { View } from '../service/view.js';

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
function originOf(request: HttpRequest): string {
  const { protocol, host = 'localhost' } = request as { protocol?: string; host?: string };
  if (!HOST.test(host))
    throw new ODataError('InvalidHeader', 'The Host header holds no valid host and port.');
  // A proxy that has ended TLS may still name the plain port that it forwards to.
  return protocol === 'https' ? `https://${host.replace(/:(?:80|443)$/, '')}` : `http://${host}`;
}

/** What stands before the app's own paths in a link. A `baseUrl` may end in the service's root, or stop short of it. */
export function publicBaseOf(
  request: HttpRequest,
  { baseUrl }: Pick<View, 'baseUrl'>,
  rootPath: string,
): string {
  if (baseUrl === undefined) return originOf(request);
  const hasRoot = rootPath !== '' && new URL(baseUrl).pathname.endsWith(rootPath);
  return hasRoot ? baseUrl.slice(0, -rootPath.length) : baseUrl;
}

/** The absolute service root, without a closing slash. */
export function rootUrlOf(request: HttpRequest, view: Pick<View, 'baseUrl'>, rootPath: string): string {
  return publicBaseOf(request, view, rootPath) + escapeUrl(rootPath);
}

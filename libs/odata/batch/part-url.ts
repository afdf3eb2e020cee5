import { ODataError, quote } from '../../edm/index.js';
import { publicBaseOf, rootUrlOf } from '../http/request-url.js';
import type { Location } from '../service/odata-candidate.js';
import type { Outer } from './outer.js';

/** Where a part goes. The query has no `?`. */
export interface PartUrl extends Pick<Location, 'rootPath' | 'resourcePath'> {
  readonly query: string;
}

const ORIGIN = /^(?:https?:)?\/\/([^/?]*)/i;
const SCHEME = /^[a-z][a-z\d+.-]*:/i;
const DOT_SEGMENT = /(?:^|\/)(?:\.|%2e){1,2}(?:\/|$)/i;

export const BATCH_PATH = /^(?:\$|%24)batch\/?$/;

/** Reads the three forms of Protocol 11.7.7.1. A part may be for another API version, but for no other service. */
export function partUrlOf(outer: Outer, url: string): PartUrl {
  const place = placeOf(outer, url);
  if (place) return place;
  const root = `${rootUrlOf(outer.request, outer.view, outer.location.rootPath)}/`;
  const message = `${quote(url)} is outside this service. Give a URL below ${root}, with no '..' in it.`;
  throw new ODataError('InvalidBatch', message);
}

export function placeOf(outer: Outer, url: string): PartUrl | undefined {
  const [origin = '', host] = ORIGIN.exec(url) ?? [];
  const base = publicBaseOf(outer.request, outer.view, outer.location.rootPath);
  const [ownOrigin = '', ownHost] = ORIGIN.exec(base) ?? [];
  // The scheme may differ, since a proxy often ends TLS.
  if (host === undefined ? SCHEME.test(url) : plainHost(host) !== plainHost(ownHost)) return undefined;
  const at = url.includes('?') ? url.indexOf('?') : url.length;
  const [path, query] = [url.slice(origin.length, at).replace(/^\.\//, ''), url.slice(at + 1)];
  if (DOT_SEGMENT.test(path)) return undefined;

  const isAbsolute = host !== undefined || path.startsWith('/');
  const location = isAbsolute
    ? outer.service.locate(withoutStart(path, base.slice(ownOrigin.length)))
    : undefined;
  if (location) return isSameService(location, outer) ? { ...location, query } : undefined;
  // Some clients put a slash before what they mean to be relative.
  const relative = { rootPath: outer.location.rootPath, resourcePath: path.replace(/^\//, ''), query };
  return host === undefined ? relative : undefined;
}

export function isBatchUrl(outer: Outer, url: string): boolean {
  return BATCH_PATH.test(placeOf(outer, url)?.resourcePath ?? '');
}

export function nestedBatch(): ODataError {
  return new ODataError('InvalidBatch', 'A batch cannot hold another. Put its parts into the outer one.');
}

function plainHost(host = ''): string {
  return host.toLowerCase().replace(/:(?:80|443)$/, '');
}

/** Takes off what a proxy puts before the app's paths. */
function withoutStart(path: string, start: string): string {
  return path.startsWith(`${start}/`) ? path.slice(start.length) : path;
}

/** The other parameters of a prefix tell tenants apart. */
function isSameService({ params }: Location, { location, router }: Outer): boolean {
  return Object.entries(location.params).every(
    ([name, value]) => name === router.routeParameterName || params[name] === value,
  );
}

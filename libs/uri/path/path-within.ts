import { splitPath } from './split-path.js';

const ORIGIN = /^(?:https?:)?\/\/([^/?#]*)/i;
const SCHEME = /^[a-z][a-z\d+.-]*:/i;
const DEFAULT_PORT = /:(?:80|443)$/;
const DOT_SEGMENT = /^(\.\.?)(?:\/|$)/;
/** Up to the query or fragment. Clients leave `?` and `#` unescaped in a quoted key. */
const QUOTED_OR_END = /[(=]'(?:[^']|'')*'|[?#]/g;

/**
 * The path of a URL after a service's `root`, still encoded; undefined if it is elsewhere. `./` and `../` start from
 * the request's path `from`. Any other relative URL starts at the root, which is what clients mean by one.
 */
export function pathWithin(url: string, root: string, from: string): string | undefined {
  const [host, rootPath] = split(root);
  const [givenHost, path] = split(withoutQuery(url));
  const inside = (absolute: string): string | undefined =>
    absolute.startsWith(`${rootPath}/`) ? absolute.slice(rootPath.length + 1) : undefined;

  // The scheme may differ, since a proxy often ends TLS.
  if (givenHost !== undefined) return givenHost === host ? inside(path) : undefined;
  if (SCHEME.test(path)) return undefined;
  if (path.startsWith('/')) return inside(path) ?? path.slice(1);
  return DOT_SEGMENT.test(path) ? inside(resolveDots(path, `${rootPath}/${from}`)) : path;
}

function split(url: string): [host: string | undefined, path: string] {
  const [origin = '', host] = ORIGIN.exec(url) ?? [];
  return [host?.toLowerCase().replace(DEFAULT_PORT, ''), url.slice(origin.length)];
}

function withoutQuery(url: string): string {
  for (const { 0: found, index } of url.matchAll(QUOTED_OR_END))
    if (found.length === 1) return url.slice(0, index);
  return url;
}

/** RFC 3986, section 5.2, for the dots at the start alone: later ones may be part of a key. */
function resolveDots(relative: string, base: string): string {
  const folders = splitPath(base.endsWith('/') ? base.slice(0, -1) : base).slice(1, -1);
  let rest = relative;
  for (let dots = DOT_SEGMENT.exec(rest); dots; dots = DOT_SEGMENT.exec(rest)) {
    if (dots[1] === '..') folders.pop();
    rest = rest.slice(dots[0].length);
  }
  return ['', ...folders, rest].join('/');
}

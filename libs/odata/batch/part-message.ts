import { type BatchRequest, inheritedAccept, inheritedPreferences } from '../../formats/index.js';
import { splitQuery } from '../../uri/index.js';
import type { HttpRequest } from '../../versioning/index.js';
import { formatHeadersOf, queryOf } from '../http/request-url.js';
import type { Outer } from './outer.js';
import type { PartUrl } from './part-url.js';

/** A part as the HTTP request that it stands for. */
export interface Message {
  readonly method: string;
  readonly url: string;
  readonly headers: Readonly<Record<string, string>>;
  readonly body: Buffer;
}

/** All that a part may say. Any other header could be what the app knows its callers or tenants by. */
const OF_A_PART =
  /^(?:accept(?:-charset|-language)?|content-(?:type|encoding|language|disposition|id)|if-.+|prefer|slug|isolation|odata-.+|(?:max|min)?dataserviceversion|x-http-method(?:-override)?)$/;

/** What is about the batch's own body, answer or connection. */
const OF_THE_BATCH =
  /^(?:accept(?:-encoding)?|content-.+|if-.+|prefer|slug|range|expect|te|trailer|transfer-encoding|connection|keep-alive|upgrade|x-http-method(?:-override)?|idempotency-key|repeatability-.+)$/;

/** The batch's caller makes the part's request, in the batch's API version unless the part names its own. */
export function messageOf(outer: Outer, request: BatchRequest, url: PartUrl): Message {
  const names = versionNames(outer);
  const isOwn = (name: string): boolean =>
    OF_A_PART.test(name) || names.header.includes(name) || outer.view.batchHeaders.includes(name);
  const own = Object.fromEntries([...request.headers].filter(([name]) => isOwn(name)));
  const build = (inheritsVersion: boolean): Message => {
    const skipped = inheritsVersion ? { header: [], query: [] } : names;
    const headers = { ...outerHeaders(outer, skipped.header), ...own };
    const prefer = [own.prefer ?? [], inheritedPreferences(outer.request.headers)].flat().join(', ');
    const query = queryWith(outer, url.query, skipped.query);
    return {
      method: request.method,
      url: `${url.rootPath}/${url.resourcePath}${query && `?${query}`}`,
      headers: {
        ...headers,
        ...acceptOf(outer, own.accept, inheritsVersion),
        ...(prefer && { prefer }),
        ...(request.body.length > 0 && { 'content-length': String(request.body.length) }),
      },
      body: request.body,
    };
  };
  const alone = build(false);
  const isInPath = url.rootPath.toLowerCase() !== outer.location.rootPath.toLowerCase();
  return isInPath || outer.router.versionTexts(standIn(outer, alone)).length > 0 ? alone : build(true);
}

/** For asking the router about a part. An app's reader or selector finds on it what middleware has put on the batch. */
export function standIn({ request }: Outer, { method, url, headers }: Message): HttpRequest {
  const own = Object.entries({ method, url, headers }).map(([name, value]) => [name, { value }] as const);
  return Object.create(request, Object.fromEntries(own)) as HttpRequest;
}

function versionNames({ router }: Outer): Record<'header' | 'query', string[]> {
  const namesIn = (place: string): string[] =>
    router.versionLocations.flatMap((one) =>
      one.in === place && 'name' in one ? one.name.toLowerCase() : [],
    );
  return { header: namesIn('header'), query: namesIn('query') };
}

function outerHeaders({ request }: Outer, skipped: readonly string[]): Record<string, string> {
  const kept = Object.entries(request.headers).flatMap(([name, value]) =>
    value === undefined || OF_THE_BATCH.test(name) || skipped.includes(name) ? [] : [[name, String(value)]],
  );
  return Object.fromEntries(kept) as Record<string, string>;
}

/** The app's own parameters of the batch, such as a key or a tenant, hold for each part. */
function queryWith({ request }: Outer, query: string, skipped: readonly string[]): string {
  const nameOf = (pair: string): string => splitQuery(pair)[0]?.name.toLowerCase() ?? '';
  const isInherited = (pair: string): boolean =>
    splitQuery(pair).some(({ option, name }) => !option && !/^[$@]/.test(name)) &&
    !skipped.includes(nameOf(pair));
  const inherited = queryOf(request).split('&').filter(isInherited);
  if (inherited.length === 0) return query;
  const taken = new Set(inherited.map(nameOf));
  return [...query.split('&').filter((pair) => pair !== '' && !taken.has(nameOf(pair))), ...inherited].join(
    '&',
  );
}

/** Protocol 8.2.1. A version in a media type is handed on here too, since a part has a `Content-Type` of its own. */
function acceptOf(outer: Outer, own: string | undefined, inheritsVersion: boolean): { accept?: string } {
  const { request, router } = outer;
  const parameters = router.versionLocations.flatMap((one) =>
    one.in === 'mediaTypeParameter' ? one.name : [],
  );
  const { accept: given } = inheritsVersion ? request.headers : formatHeadersOf(request);
  const accept = own ?? inheritedAccept(given, parameters);
  const [text] = inheritsVersion ? router.versionTexts(request) : [];
  const [parameter] = parameters;
  if (text === undefined || parameter === undefined) return accept === undefined ? {} : { accept };
  const ranges = (accept ?? '*/*').split(',').map((range) => `${range};${parameter}="${text}"`);
  return { accept: ranges.join() };
}

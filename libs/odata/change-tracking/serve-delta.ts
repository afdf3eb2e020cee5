import { ODataError } from '../../edm/index.js';
import {
  canonicalPath,
  contentTypeOf,
  preferredPageSize,
  preferredTracking,
  writeJsonDelta,
  type Format,
  type LinkBase,
} from '../../formats/index.js';
import { entityNotFound, type Resource } from '../../query/index.js';
import { splitQuery, type QueryOptionsSyntax } from '../../uri/index.js';
import { ODataResult } from '../http/odata-result.js';
import { givenOptions, parseOptions } from '../http/query-text.js';
import type { Exchange } from '../pipeline/exchange.js';
import { admit } from '../pipeline/read.js';
import { resultOf } from '../pipeline/result.js';
import { visibilityOfDeleted } from './deleted-rows.js';
import { definingPart, linkWithToken } from './delta-links.js';
import { readDeltaToken } from './delta-token.js';
import { readChanges } from './read-changes.js';
import type { TrackerLog } from './tracker-log.js';

export interface DeltaRequest {
  readonly resource: Resource;
  readonly options: QueryOptionsSyntax;
  readonly format: Format;
  readonly links: LinkBase;
}

/** The way of a request for a delta link (Protocol 11.3.2). Its token holds the defining query, which is judged anew. */
export async function serveDelta(
  exchange: Exchange,
  log: TrackerLog,
  { resource, options: sent, format, links }: DeltaRequest,
  callHandler: () => Promise<unknown>,
): Promise<ODataResult> {
  const { view, request, handler } = exchange;
  const { set } = log;
  requireTokenAlone(sent);
  const token = readDeltaToken(sent.deltatoken?.value ?? '', set);
  const options = parseOptions(definingPart(splitQuery(token.query)), view.limits, view.model);
  const { query, doors } = await admit(exchange, {
    resource: { ...resource, rest: [] },
    options,
    paged: 'outermost',
  });

  // The position comes first, so a change that falls between the two is told twice rather than never.
  const until = token.page?.until ?? (await log.position());
  const entries = (await log.entriesSince(token.since)).filter(
    ({ path }) => path > (token.page?.after ?? ''),
  );
  const value = await callHandler();
  if (value === undefined || value === null) throw entityNotFound();

  const counts = resource.rest.some(({ kind }) => kind === '$count');
  const size = counts ? undefined : query.pageSizeOf(query.bound.query);
  const changes = await readChanges(
    entries,
    query.unpaged(),
    await resultOf(value, handler.result, exchange),
    doors,
    visibilityOfDeleted(set, exchange.rules),
    size,
  );
  const last = size !== undefined && changes.length > size ? changes[size - 1] : undefined;
  const next = last
    ? { ...token, page: { until, after: canonicalPath(last.id) } }
    : { since: until, query: token.query };
  const link = { kind: last ? 'nextLink' : 'deltaLink', url: linkWithToken(links, set, next) } as const;

  const preferences = [
    preferredTracking(request.headers),
    size === undefined ? undefined : preferredPageSize(request.headers),
  ];
  const applied = preferences.flatMap((preference) => preference?.applied ?? []).join(', ');
  const delta = { set, shape: query.unpaged().shape(), changes: changes.slice(0, size), link };
  return new ODataResult(() => ({
    headers: {
      'Content-Type': contentTypeOf(format),
      'X-Content-Type-Options': 'nosniff',
      ...(applied && { 'Preference-Applied': applied }),
    },
    body: counts ? String(changes.length) : writeJsonDelta(delta, format, links),
  }));
}

function requireTokenAlone(options: QueryOptionsSyntax): void {
  const other = givenOptions(options).find((name) => name !== 'deltatoken' && name !== 'format');
  if (!other) return;
  const message = `$${other} cannot be added to a delta link. Give it in the request that starts the tracking.`;
  throw new ODataError('InvalidQueryOption', message, { source: `$${other}`, position: 0 });
}

import { ODataError } from '../../edm/index.js';
import { type ResourcePath, type Segment, signatureOf } from '../../query/index.js';
import type { Route, ServiceView } from './view.js';

export interface FoundRoute {
  readonly route: Route;
  /** What is wrong with the path. The route only lends its guards, which pass before the error is told. */
  readonly error?: ODataError;
}

/** The routes for the whole path, and for reading, the one that matches the longest start of it. */
export function findRoutes({ routes }: ServiceView, { segments, error }: ResourcePath): FoundRoute[] {
  let signature = '';
  const byLength = segments.map((segment) => routes.get((signature += signatureOf(segment))) ?? []);
  const writes = error ? [] : (byLength.at(-1) ?? []).filter((route) => !isRead(route));
  const reads = byLength.findLast((found) => found.some(isRead))?.filter(isRead) ?? [];
  return [
    ...reads.map((route) => ({ route, error: error ?? refuseWalk(route, segments) })),
    ...writes.map((route) => ({ route })),
  ].filter(({ error: fault }: FoundRoute) => !fault || error !== undefined || writes.length === 0);
}

function isRead({ endpoint }: Route): boolean {
  return endpoint.httpMethod === 'GET';
}

/** The options are for the end of the path, and such a handler would apply them to its own result. */
function refuseWalk({ takesOptions, template }: Route, segments: readonly Segment[]): ODataError | undefined {
  const rest = segments.slice(template.length);
  if (!takesOptions || rest.every(({ kind }) => kind === '$count' || kind === '$query')) return undefined;
  return new ODataError('ResourceNotFound', 'No handler serves this path.');
}

import { ODataError } from '../../edm/index.js';
import { type ResourcePath, type Segment, signatureOf } from '../../query/index.js';
import { isRead, type Route, type ServiceView } from './view.js';

export interface FoundRoute {
  readonly route: Route;
  /** What is wrong with the path. The route only lends its guards, which pass before the error is told. */
  readonly error?: ODataError;
}

/** The routes for the whole path, and for reading, the one that matches the longest start of it. */
export function findRoutes({ routes }: ServiceView, { segments, error }: ResourcePath): FoundRoute[] {
  const signatures = segments.map(signatureOf);
  if (error?.status === 400 && segments.at(-1)?.target.isCollection) signatures.push('()');
  let start = '';
  const byLength = signatures.map((signature) => routes.get((start += signature)) ?? []);
  const reads = byLength.findLast((found) => found.some(isRead))?.filter(isRead) ?? [];
  if (error) return [...reads, ...byLength.flat()].slice(0, 1).map((route) => ({ route, error }));

  const writes = (byLength.at(-1) ?? []).filter((route) => !isRead(route));
  const found = [...reads.filter((route) => canWalk(route, segments)), ...writes].map((route) => ({ route }));
  if (found.length > 0) return found;
  return reads.map((route) => ({
    route,
    error: new ODataError('ResourceNotFound', 'No handler serves this path.'),
  }));
}

/** The options are for the end of the path, and a handler that takes them would apply them to its own result. */
function canWalk({ takesOptions, template }: Route, segments: readonly Segment[]): boolean {
  return (
    !takesOptions ||
    segments.slice(template.length).every(({ kind }) => kind === '$count' || kind === '$query')
  );
}

import type { Segment } from '../../query/index.js';
import { isRead, type Route, routesAt, type ServiceView, withPrimaryKeys } from './view.js';

type Path = readonly Segment[];

/** What a path that can be written to is made of. */
const WRITABLE = new Set<string>([
  'entitySet',
  'key',
  'property',
  'cast',
  'stream',
  'dynamic',
  '$value',
  '$ref',
]);

/**
 * The routes that change what a path addresses. For each HTTP method the nearest handler counts: the app's own for
 * just this path, or else a built-in one that serves it from a start of the path.
 */
export function findWrites({ routes }: ServiceView, path: Path): Route[] {
  if (!path.every(({ kind }) => WRITABLE.has(kind))) return [];
  const found: Route[] = [];
  const settled = new Set<string>();
  for (let end = path.length; end > 0; end--) {
    const isWhole = end === path.length;
    const speaks = (route: Route): boolean =>
      route.serves ? route.serves(path) : !isRead(route) && (isWhole || keepsWhatFollows(route));
    for (const spelling of spellingsOf(path.slice(0, end))) {
      const here = routesAt(routes, spelling).filter(
        (route) => !settled.has(methodOf(route)) && speaks(route),
      );
      for (const route of here) {
        // The app may have several handlers for one method, each for its media types.
        const first = here.find((one) => methodOf(one) === methodOf(route));
        if (route.serves ? route === first : isWhole && !first?.serves) found.push(route);
        settled.add(methodOf(route));
      }
    }
    // A handler that takes the key cannot be given an alternate one, which must be no way round it either.
    const byKey = withPrimaryKeys(path.slice(0, end));
    for (const route of byKey ? spellingsOf(byKey).flatMap((spelling) => routesAt(routes, spelling)) : [])
      if (speaks(route)) settled.add(methodOf(route));
  }
  return found;
}

/** The route that a request with this method and path would reach. */
export function routeFor(view: ServiceView, path: Path, method: string): Route | undefined {
  return findWrites(view, path).find((route) => methodOf(route) === method);
}

const methodOf = ({ endpoint }: Route): string => endpoint.httpMethod;

/** To update a part is to update the whole, so a longer path must be no way round the handler for that. */
function keepsWhatFollows(route: Route): boolean {
  return !route.result.isCollection && ['PUT', 'PATCH'].includes(methodOf(route));
}

/** A cast does not lead past a handler: `Set/Sub(1)` is also `Set(1)/Sub`, and failing that `Set(1)`. */
function spellingsOf(path: Path): Path[] {
  if (!path.some(({ kind }) => kind === 'cast')) return [path];
  const castsLast = [...path];
  path.forEach((segment, i) => {
    const next = path[i + 1];
    if (segment.kind === 'cast' && next?.kind === 'key') castsLast.splice(i, 2, next, segment);
  });
  return [path, castsLast, path.filter(({ kind }) => kind !== 'cast')];
}

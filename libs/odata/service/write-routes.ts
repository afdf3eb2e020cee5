import type { Segment } from '../../query/index.js';
import { isRead, type Route, routesAt, type ServiceView, withPrimaryKeys } from './view.js';

type Path = readonly Segment[];

export interface WriteRoute {
  readonly route: Route;
  /** The HTTP method that leads to it. */
  readonly method: string;
}

/** What a path that can be written to is made of. */
const WRITABLE = new Set<Segment['kind']>([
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
export function findWrites(view: ServiceView, path: Path): WriteRoute[] {
  const { routes } = view;
  if (!path.every(({ kind }) => WRITABLE.has(kind))) return [];
  const found: WriteRoute[] = [];
  const settled = new Set<string>();
  for (let end = path.length; end > 0; end--) {
    const [start, isWhole] = [path.slice(0, end), end === path.length];
    const speaks = (route: Route): boolean =>
      route.serves ? route.serves(path, route, view) : !isRead(route) && (isWhole || keepsWhatFollows(route));
    const offersAt = (spelling: Path): WriteRoute[] =>
      offersOf(routesAt(routes, spelling).filter(speaks)).filter(({ method }) => !settled.has(method));
    for (const spelling of spellingsOf(start)) {
      const offers = offersAt(spelling);
      for (const offer of offers) {
        // The app may have several handlers for one method, each for its media types.
        const first = offers.find(({ method }) => method === offer.method);
        if (offer.route.serves ? offer === first : isWhole && !first?.route.serves) found.push(offer);
        settled.add(offer.method);
      }
    }
    // A handler for the key cannot be given an alternate one, which must be no way round it either.
    const byKey = withPrimaryKeys(start);
    for (const spelling of byKey ? spellingsOf(byKey) : []) {
      for (const offer of offersAt(spelling)) {
        if (offer.route.serves && !settled.has(offer.method)) found.push(offer);
        settled.add(offer.method);
      }
    }
  }
  return found;
}

/** The route that a request with this method and path would reach. */
export function routeFor(view: ServiceView, path: Path, method: string): Route | undefined {
  return findWrites(view, path).find((offer) => offer.method === method)?.route;
}

function offersOf(routes: readonly Route[]): WriteRoute[] {
  const own = routes.map((route) => ({ route, method: route.endpoint.httpMethod }));
  if (own.some(({ method }) => method === 'PUT')) return own;
  const setsOne = routes.filter(({ takesPutAsPost, result }) => takesPutAsPost && !result.isCollection);
  return [...own, ...setsOne.map((route) => ({ route, method: 'PUT' }))];
}

/** To update a part is to update the whole, so a longer path must be no way round the handler for that. */
function keepsWhatFollows({ result, endpoint }: Route): boolean {
  return !result.isCollection && endpoint.httpMethod === 'PATCH';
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

import { ODataError } from '../../edm/index.js';
import { PATH, signatureOf, type Resource, type ResourcePath, type Segment } from '../../query/index.js';
import { isCall, operationRoutes } from '../operations/operation-routes.js';
import { isRead, routesAt, type QueryHandler, type Route, type ServiceView } from './view.js';
import { findWrites } from './write-routes.js';

export interface FoundRoute {
  readonly route: Route;
  /** For a read, it starts with one segment for each of the route's template. */
  readonly path: readonly Segment[];
  /** What is wrong with the path. The route only lends its guards, which pass before the error is told. */
  readonly error?: ODataError;
  /** The method that leads to it, if that is not its endpoint's. */
  readonly method?: string;
}

type Routes = ServiceView['routes'];

const narrows = ({ kind }: Segment): boolean => kind === 'cast' || kind === 'filter';

/** What may be left out of a path to find its route. Without this, a cast would lead past a handler. */
const LEFT_OUT: readonly ((segment: Segment) => boolean)[] = [
  () => false,
  ({ kind }) => kind === 'filter',
  narrows,
];

const withoutIdleCasts = (path: readonly Segment[]): Segment[] =>
  path.filter((segment, i) => segment.kind !== 'cast' || segment.target.type !== path[i - 1]?.target.type);

/**
 * The routes for the whole path, and for reading, the one that matches the longest start of it. If the `method` is
 * GET and has its route, those for writing are not looked for.
 */
export function findRoutes(
  view: ServiceView,
  { segments, error }: ResourcePath,
  method?: string,
): FoundRoute[] {
  const path = { segments: withoutIdleCasts(segments), error };
  const find = (each: ResourcePath): FoundRoute[] => bySignature(view, each, method);
  return segments.some(isCall) ? operationRoutes(view, path, find) : find(path);
}

function bySignature(
  view: ServiceView,
  { segments: path, error }: ResourcePath,
  method?: string,
): FoundRoute[] {
  const { routes } = view;
  const reads = findReads(routes, path);
  if (error) {
    const keyed = error.status === 400 ? routesAt(routes, path, '()') : [];
    const starts = path.flatMap((_, i) => routesAt(routes, path.slice(0, i + 1)));
    const [route] = [...keyed.filter(isRead), ...reads.map((found) => found.route), ...keyed, ...starts];
    return route ? [{ route, path: reads.find((found) => found.route === route)?.path ?? path, error }] : [];
  }
  if (method === 'GET' && reads.length > 0 && reads.every((found) => !found.error)) return reads;
  const writes = findWrites(view, path).map(({ route, method }) => ({
    route,
    path,
    method: method === route.endpoint.httpMethod ? undefined : method,
  }));
  return writes.length > 0 ? [...reads.filter((found) => !found.error), ...writes] : reads;
}

/** The route that a GET of the path would be served by. `except` is one that asks for its own entity. */
export function findReader(
  view: ServiceView,
  path: readonly Segment[],
  except?: QueryHandler,
): FoundRoute | undefined {
  const found = path.some(isCall)
    ? findRoutes(view, { segments: path })
    : findReads(view.routes, withoutIdleCasts(path), except);
  return found.find(({ route, error }) => !error && isRead(route));
}

function findReads(routes: Routes, path: readonly Segment[], except?: QueryHandler): FoundRoute[] {
  const attempts = path.some(narrows) ? LEFT_OUT : LEFT_OUT.slice(0, 1);
  for (let end = path.length; end > 0; end--) {
    const start = path.slice(0, end);
    for (const leftOut of attempts) {
      const handled = start.filter((segment) => !leftOut(segment));
      const found =
        handled.at(-1) === start.at(-1)
          ? routesAt(routes, handled).filter((route) => isRead(route) && route !== except)
          : [];
      if (found.length > 0)
        return found.map((route) => walkFrom(route, handled, start.filter(leftOut), path.slice(end)));
    }
  }
  return [];
}

/** What the route's template left out narrows its result, which only works if it is about that result. */
function walkFrom(
  route: Route,
  handled: readonly Segment[],
  leftOut: readonly Segment[],
  later: readonly Segment[],
): FoundRoute {
  const { isCollection } = route.result;
  const rest = [
    ...leftOut.map((segment) => ({ ...segment, target: { ...segment.target, isCollection } })),
    ...later,
  ];
  const { length } = walkedTo(handled);
  const path = [
    ...handled.slice(0, length),
    ...rest.slice(0, leftOut.length),
    ...handled.slice(length),
    ...later,
  ];
  const lastStep = handled.findLast(({ kind }) => kind === 'property')?.position ?? 0;
  const early = leftOut.find(({ position }) => position < lastStep);
  if (early) {
    const cause = "A cast or filter cannot be applied on the way to this path's handler,";
    return {
      route,
      path,
      error: ODataError.at('NotImplemented', { source: PATH, position: early.position }, cause),
    };
  }
  // The options are for the end of the path, and a handler that takes them would apply them to its own result.
  const canWalk = !route.takesOptions || rest.every(({ kind }) => kind === '$count' || kind === '$query');
  return canWalk
    ? { route, path }
    : { route, path, error: new ODataError('ResourceNotFound', 'No handler serves this path.') };
}

/** A handler for `$count`, `$ref` or `$value` returns what stands before that, and the library goes on from there. */
function walkedTo(template: readonly Segment[]): readonly Segment[] {
  return template.at(-1)?.kind.startsWith('$') ? template.slice(0, -1) : template;
}

/** A read's path, split where its handler's part ends. */
export function resourceOf({ template, result }: Route, path: readonly Segment[]): Resource {
  const { length } = walkedTo(template);
  return { handled: path.slice(0, length), result, rest: path.slice(length) };
}

/** Whether a link to a collection inside this route's answer would come back to the same route. */
export function servesWhatItNests({ routes }: ServiceView, route: Route): boolean {
  const serves = SERVES_NESTED.get(route) ?? (!route.takesOptions && !hasLongerRoute(routes, route));
  SERVES_NESTED.set(route, serves);
  return serves;
}

const SERVES_NESTED = new WeakMap<Route, boolean>();

function hasLongerRoute(routes: Routes, route: Route): boolean {
  const own = route.template.map(signatureOf).join('');
  return [...routes].some(
    ([signature, others]) =>
      /^[(/]/.test(signature.slice(own.length)) &&
      signature.startsWith(own) &&
      others.some((other) => isRead(other) && other.result.type.kind === 'entity'),
  );
}

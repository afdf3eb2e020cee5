import type { EntitySet } from '../../../edm/index.js';
import type { EntityId, Segment } from '../../../query/index.js';
import { addressOf, operationAt, type WriteOperation } from '../../../writes/index.js';
import { recorded } from '../../decorators/metadata.js';
import type { WriteRequest } from '../../pipeline/write-request.js';
import type { Route, ServiceView } from '../../service/view.js';
import { routeFor } from '../../service/write-routes.js';
import { pathOfId } from '../../writing/write-target.js';

/** What a route does to its own set. `elsewhere` is for a path that leads on to another set, and changes that. */
export type Role = WriteOperation | 'delta' | 'elsewhere';

/** The routes that `EntitySetController` can bring, by the name of their method. */
export const WRITE_ROUTES: Readonly<
  Record<string, { readonly method: WriteRequest['method']; readonly role: Role }>
> = {
  'odata:create': { method: 'POST', role: 'create' },
  'odata:update': { method: 'PATCH', role: 'update' },
  'odata:replace': { method: 'PUT', role: 'update' },
  'odata:add': { method: 'POST', role: 'update' },
  'odata:clear': { method: 'DELETE', role: 'update' },
  'odata:delete': { method: 'DELETE', role: 'delete' },
  'odata:delta': { method: 'PATCH', role: 'delta' },
  'odata:postRelated': { method: 'POST', role: 'elsewhere' },
  'odata:putRelated': { method: 'PUT', role: 'elsewhere' },
  'odata:patchRelated': { method: 'PATCH', role: 'elsewhere' },
  'odata:deleteRelated': { method: 'DELETE', role: 'elsewhere' },
};

const METHODS = { create: ['POST'], update: ['PATCH', 'PUT'], delete: ['DELETE'] } as const;
const OPERATIONS = Object.keys(METHODS) as WriteOperation[];

export function roleOf({ methodName, serves }: Route): Role | undefined {
  return serves && WRITE_ROUTES[methodName]?.role;
}

/** Whether a request is at the route that stands for an operation, rather than at one for a longer path. */
export function isMainRoute(route: Route, operation: WriteOperation): boolean {
  return (
    roleOf(route) === operation && METHODS[operation].some((method) => method === route.endpoint.httpMethod)
  );
}

/** The route that an operation would reach at its usual path. */
export function usualRoute(view: ServiceView, operation: WriteOperation, place: EntityId): Route | undefined {
  const whole = pathOfId(place);
  const path = operation === 'create' && whole.at(-1)?.kind === 'key' ? whole.slice(0, -1) : whole;
  return routeFor(view, path, METHODS[operation][0]);
}

/**
 * The built-in route whose guards and hooks rule an operation on a set. There is none if the app has put a handler
 * of its own in its place: that cannot be run for a part of a request, and must not be gone round.
 */
export function rulingRoute(
  view: ServiceView,
  operation: WriteOperation,
  place: EntityId,
): Route | undefined {
  const route = usualRoute(view, operation, place);
  return route?.result.set === place.set && roleOf(route) === operation ? route : undefined;
}

/** Whether an `EntitySetController` is there for the set itself. */
export function hasController(view: ServiceView, set: EntitySet): boolean {
  const isBuiltIn = ({ controller, methodName }: Route): boolean =>
    recorded(Reflect.get(controller.type.prototype as object, methodName) as object, 'builtIn') !== undefined;
  return [...view.routes.values()].flat().some((route) => route.result.set === set && isBuiltIn(route));
}

export function serves(path: readonly Segment[], route: Route, view: ServiceView): boolean {
  const address = addressOf(path);
  let operation = address && operationAt(address, route.endpoint.httpMethod);
  if (!address || !operation) return false;
  const own = route.result.set;
  let { set } = address;
  // What an entity contains is a part of it.
  while (set !== own && set.container && !hasController(view, set))
    [set, operation] = [set.container.set, 'update'];
  if (set === own) return roleOf(route) === operation;
  if (roleOf(route) !== 'elsewhere' || set.container) return false;
  const needed = operation === 'delta' ? OPERATIONS : [operation];
  return needed.some((each) => rulingRoute(view, each, { set, key: [] }));
}

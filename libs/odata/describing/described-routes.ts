import { type EntitySet, EntityType } from '../../edm/index.js';
import { type Segment, signatureOf, streamSegment } from '../../query/index.js';
import { findRoutes } from '../service/route-lookup.js';
import type { Route, ServiceView } from '../service/view.js';
import { pathOfId, withKey, withProperties } from '../writing/write-target.js';
import { probeOf } from './probe.js';

type Path = readonly Segment[];

/** A request that a service answers in one version. Its keys and arguments are placeholders. */
export interface DescribedRoute {
  readonly method: string;
  readonly path: Path;
  /** Several only if they differ in their media types. */
  readonly routes: readonly [Route, ...Route[]];
}

const WRITES = ['POST', 'PUT', 'PATCH', 'DELETE'];

const DESCRIBED = new WeakMap<ServiceView, readonly DescribedRoute[]>();

/**
 * The routes worth listing: each handler's own, and those of sets, entities, counts, streams and one step of
 * navigation. The paths that the library walks on from there are endless.
 */
export function describedRoutes(view: ServiceView): readonly DescribedRoute[] {
  const known = DESCRIBED.get(view);
  if (known) return known;
  const all = new Map<string, DescribedRoute>();
  const add = (method: string, path: Path): void => {
    const name = `${method} ${path.map(signatureOf).join('')}`;
    const described = all.has(name) ? undefined : describe(view, method, path);
    if (described) all.set(name, described);
  };
  for (const set of [...view.model.entitySets.values(), ...view.model.singletons.values()])
    walkSet([pathOfId({ set, key: [] })[0] as Segment], [set], add);
  for (const route of [...view.routes.values()].flat()) {
    if (route.serves) continue;
    add(route.endpoint.httpMethod, route.template);
    if (route.takesPutAsPost) add('PUT', route.template);
  }
  const described = [...all.values()];
  DESCRIBED.set(view, described);
  return described;
}

function walkSet(start: Path, trail: readonly EntitySet[], add: (method: string, path: Path) => void): void {
  const { target } = start.at(-1) as Segment;
  const type = target.type as EntityType;
  const entity = withKey(start, []);
  if (target.isCollection) {
    for (const method of ['GET', 'POST']) add(method, start);
    add('GET', [...start, { kind: '$count', position: 0, target }]);
  }
  for (const method of ['GET', 'PATCH', 'PUT', 'DELETE']) add(method, entity);

  for (const name of [...(type.media ? ['$value'] : []), ...type.streams.keys()]) {
    const stream = streamSegment(name, { position: 0 }, entity.at(-1) as Segment, false) as Segment;
    for (const method of ['GET', 'PUT']) add(method, [...entity, stream]);
  }
  for (const property of type.properties.values()) {
    if (property.kind !== 'navigation') continue;
    const path = withProperties(entity, [property]);
    const set = path.at(-1)?.target.set;
    if (set && property.containsTarget && !trail.includes(set)) walkSet(path, [...trail, set], add);
    else for (const method of property.isCollection ? ['GET', 'POST'] : ['GET']) add(method, path);
  }
}

function describe(view: ServiceView, method: string, path: Path): DescribedRoute | undefined {
  if (path.at(-1)?.kind === '$count' && view.routing.count === false) return undefined;
  const [route, ...others] = findRoutes(view, { segments: path }).flatMap((found) =>
    !found.error && (found.method ?? found.route.endpoint.httpMethod) === method ? found.route : [],
  );
  if (!route) return undefined;
  const described = { method, path, routes: [route, ...others] } as const;
  return WRITES.includes(method) || probeOf(view, described, route)?.accepts('') ? described : undefined;
}

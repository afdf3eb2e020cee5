import type { EntitySet, SetWrites } from '../../edm/index.js';
import type { EntityId, Segment } from '../../query/index.js';
import type { Route, ServiceView } from '../service/view.js';
import { routeFor } from '../service/write-routes.js';
import { pathOfId } from '../writing/write-target.js';

/** The changes that the handlers of a set take, as the router would find them. */
export function writesOf(view: ServiceView, set: EntitySet): SetWrites | undefined {
  const id = anyIdIn(set);
  if (!id) return undefined;
  const entity = pathOfId(id);
  const isCollection = entity.at(-1)?.kind === 'key';
  const onEntity = (method: string): Route | undefined =>
    routeFor(view, entity, method) ?? narrowerRoute(view, set, method, false);
  const onCollection = (method: string): Route | undefined =>
    isCollection
      ? (routeFor(view, entity.slice(0, -1), method) ?? narrowerRoute(view, set, method, true))
      : undefined;

  const [insert, patch, put] = [onCollection('POST'), onEntity('PATCH'), onEntity('PUT')];
  // What the app's own handlers make of a missing entity cannot be known.
  const isOurs = [insert, patch, put].every((route) => !route || route.serves) && !set.type.media;
  return {
    insertable: insert !== undefined,
    updateMethods: [...(patch ? (['PATCH'] as const) : []), ...(put ? (['PUT'] as const) : [])],
    deletable: onEntity('DELETE') !== undefined,
    upsertable: isOurs && Boolean(insert && patch) && set.type.key.every(({ computed }) => !computed),
    deltaUpdatable: onCollection('PATCH') !== undefined,
  };
}

/** With empty keys, which stand for any. There is none for what a complex value contains. */
function anyIdIn(set: EntitySet): EntityId | undefined {
  if (!set.container) return { set, key: [] };
  const { property, set: outer } = set.container;
  const id = property.declaringType.kind === 'entity' ? anyIdIn(outer) : undefined;
  return id && { set, key: [], container: { id, path: [property] } };
}

/** A handler for a derived type or an alternate key alone also makes the set one that can be changed. */
function narrowerRoute(
  view: ServiceView,
  set: EntitySet,
  method: string,
  isCollection: boolean,
): Route | undefined {
  const staysInSet = ({ kind }: Segment): boolean =>
    kind === 'entitySet' || kind === 'key' || kind === 'cast';
  return [...view.routes.values()].flat().find(({ serves, endpoint, template }) => {
    const target = template.at(-1)?.target;
    const fits = target?.set === set && target.isCollection === isCollection && template.every(staysInSet);
    return fits && !serves && endpoint.httpMethod === method;
  });
}

import type { EntitySet } from '../../edm/index.js';
import { recorded } from '../decorators/metadata.js';
import { isRead, type Door, type Route } from '../service/view.js';

export const NOT_SERVED = 'is not served in this version';

/** A set that has a controller is never read from `data` behind its back, even where that lacks a fit handler. */
export function findDoor(
  set: EntitySet,
  table: ReadonlyMap<string, readonly Route[]>,
  owners: () => readonly object[],
): Door | undefined {
  const collection = table.get(signatureOfSet(set))?.find(isRead);
  const handler =
    collection ?? table.get(`${signatureOfSet(set)}()`)?.find(isRead) ?? byAlternateKey(set, table);
  const deciding = handler ? [handler.controller.type] : owners();
  if (deciding.every((owner) => recorded(owner, 'controller')?.protectNavigation === false)) return undefined;
  return {
    handler,
    whyShut: NOT_SERVED,
    givesSource:
      collection !== undefined &&
      !collection.takesOptions &&
      !collection.template.some(({ kind }) => kind === 'key'),
    gate: handler?.gate,
  };
}

/** That of the path of the whole set, with the key of each container that needs one. */
function signatureOfSet({ name, container }: EntitySet): string {
  if (!container) return name;
  const outer = container.set;
  const isKeyed = outer.kind === 'set' || outer.container?.property.isCollection === true;
  return signatureOfSet(outer) + (isKeyed ? '()' : '') + name.slice(outer.name.length);
}

function byAlternateKey(set: EntitySet, table: ReadonlyMap<string, readonly Route[]>): Route | undefined {
  return set.type.alternateKeys
    .flatMap((key) => table.get(`${signatureOfSet(set)}(${key.map(({ name }) => name).join()})`) ?? [])
    .find(isRead);
}

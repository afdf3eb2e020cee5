import type { EntitySet } from '../../edm/index.js';
import { recorded } from '../decorators/metadata.js';
import { type Door, isRead, type Route } from '../service/view.js';

export const NOT_SERVED = 'is not served in this version';

/** A set that has a controller is never read from `data` behind its back, even where that lacks a fit handler. */
export function findDoor(
  set: EntitySet,
  table: ReadonlyMap<string, readonly Route[]>,
  owners: readonly object[],
): Door | undefined {
  const collection = table.get(set.name)?.find(isRead);
  const handler = collection ?? table.get(`${set.name}()`)?.find(isRead);
  const deciding = handler ? [handler.controller.type] : owners;
  if (deciding.every((owner) => recorded(owner, 'controller')?.protectNavigation === false)) return undefined;
  return {
    handler,
    whyShut: NOT_SERVED,
    givesSource: collection !== undefined && !collection.takesOptions,
    gate: handler?.gate,
  };
}

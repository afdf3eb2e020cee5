import type { InjectionToken } from '@nestjs/common';
import type { ModulesContainer } from '@nestjs/core';
import { memoized, type EntitySet } from '../../edm/index.js';
import { recorded } from '../decorators/metadata.js';
import { isRead, type Route, type ServiceView } from '../service/view.js';

/** The tracker of a route that reads a whole entity set, and leaves the query options to the library. */
export const trackerOf = memoized((route: Route): { set: EntitySet; token: InjectionToken } | null => {
  const token = recorded(route.controller.type, 'tracker')?.token;
  const [root, more] = route.template;
  const readsSet = root?.kind === 'entitySet' && root.set.kind === 'set' && !more && isRead(route);
  return token && readsSet && !route.takesOptions ? { set: root.set, token } : null;
});

export function tracksChanges({ routes }: ServiceView, set: EntitySet): boolean {
  return routes.get(set.name)?.some(trackerOf) ?? false;
}

/** Stops start-up for a `@TrackChanges()` that would have no effect, or fail at the first request. */
export function checkTracker(
  controller: Route['controller']['type'],
  views: readonly ServiceView[],
  modules: ModulesContainer,
): void {
  const tracker = recorded(controller, 'tracker');
  if (!tracker) return;
  if (![...modules.values()].some(({ providers }) => providers.has(tracker.token)))
    throw new Error(
      `@TrackChanges() on ${controller.name} names no provider. Add the tracker to a module's 'providers'.`,
    );
  const routes = views.flatMap((view) => [...view.routes.values()].flat());
  const own = routes.filter((route) => route.controller.type === controller);
  if (own.length > 0 && !own.some(trackerOf)) {
    throw new Error(
      `${controller.name} has @TrackChanges(), so it needs a handler that returns its whole entity set and takes no @ODataQuery().`,
    );
  }
}

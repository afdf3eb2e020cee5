import type { EntityId } from '../../query/index.js';
import type { WriteOperation } from '../../writes/index.js';
import { isMainRoute, usualRoute } from '../controllers/entity-set/built-in-routes.js';
import type { Exchange } from '../pipeline/exchange.js';
import { type Destination, destinationOf } from '../service/odata-candidate.js';
import { paramsOf } from '../service/route-params.js';
import type { Route, ServiceView } from '../service/view.js';
import { routeFor } from '../service/write-routes.js';
import { pathOfId } from '../writing/write-target.js';
import type { Entrance } from './entrances.js';

const OPERATIONS: readonly WriteOperation[] = ['create', 'update', 'delete'];

/** Passes the guards of other write routes during one request, each once for an operation and a key. */
export class WriteGuards {
  private readonly view: ServiceView;
  private readonly passed: { route: Route; operation: WriteOperation; keys: string }[] = [];

  constructor(private readonly exchange: Exchange) {
    const { view, route, path = [] } = destinationOf(exchange.request) as Destination & { route: Route };
    this.view = view;
    for (const operation of OPERATIONS)
      if (isMainRoute(route, operation)) this.passed.push({ route, operation, keys: keysIn(route, path) });
  }

  async pass(route: Route, operation: WriteOperation, place: EntityId): Promise<Entrance> {
    const { exchange } = this;
    const entrance = await exchange.entrances.to(route, exchange.request);
    const path = pathOfId(place);
    const keys = keysIn(route, path);
    const isSame = (other: (typeof this.passed)[number]): boolean =>
      other.route.controller === route.controller && other.operation === operation && other.keys === keys;
    if (!this.passed.some(isSame)) {
      await exchange.standingIn(route, paramsOf(route, path), () => entrance.passGuards(...exchange.args));
      this.passed.push({ route, operation, keys });
    }
    return entrance;
  }

  /** Those of the route that the operation would reach at its usual path. A set that has none has no such guards. */
  async passUsual(operation: WriteOperation, place: EntityId): Promise<void> {
    const route =
      usualRoute(this.view, operation, place) ??
      (operation === 'update' ? routeFor(this.view, pathOfId(place), 'PUT') : undefined);
    if (route) await this.pass(route, operation, place);
  }
}

export function keysIn(route: Route, path: ReturnType<typeof pathOfId>): string {
  return JSON.stringify(paramsOf(route, path), (_, value: unknown) =>
    typeof value === 'bigint' ? String(value) : value,
  );
}

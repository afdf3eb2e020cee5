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
  private readonly passed = new Map<Route['controller'], Set<string>>();

  constructor(private readonly exchange: Exchange) {
    const { view, route, path = [] } = destinationOf(exchange.request) as Destination & { route: Route };
    this.view = view;
    for (const operation of OPERATIONS)
      if (isMainRoute(route, operation)) this.passedAt(route).add(operation + keysIn(route, path));
  }

  async pass(route: Route, operation: WriteOperation, place: EntityId): Promise<Entrance> {
    const { exchange } = this;
    await exchange.pace.giveWay();
    const entrance = await exchange.entrances.to(route, exchange.request);
    const path = pathOfId(place);
    const [passed, which] = [this.passedAt(route), operation + keysIn(route, path)];
    if (!passed.has(which)) {
      await exchange.standingIn(route, paramsOf(route, path), () => entrance.passGuards(...exchange.args));
      passed.add(which);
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

  private passedAt({ controller }: Route): Set<string> {
    const passed = this.passed.get(controller) ?? new Set<string>();
    this.passed.set(controller, passed);
    return passed;
  }
}

export function keysIn(route: Route, path: ReturnType<typeof pathOfId>): string {
  return JSON.stringify(paramsOf(route, path), (_, value: unknown) =>
    typeof value === 'bigint' ? String(value) : value,
  );
}

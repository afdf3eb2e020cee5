import {
  type EntitySet,
  type EntityType,
  ODataError,
  type Property,
  type StructuralProperty,
} from '../../../edm/index.js';
import type { StructuredPayload } from '../../../formats/index.js';
import type { EntityId, KeyPart, Segment } from '../../../query/index.js';
import type { Found, Hook, PropertyPath, Sets, WriteOperation } from '../../../writes/index.js';
import type { Doors } from '../../access/doors.js';
import { keysIn, WriteGuards } from '../../access/write-guards.js';
import { checkAsNew } from '../../bodies/index.js';
import type { Exchange } from '../../pipeline/exchange.js';
import { requireUnchanged } from '../../policies/unchanged.js';
import { requireWritable } from '../../policies/write-permission.js';
import { type Destination, destinationOf } from '../../service/odata-candidate.js';
import type { Route, ServiceView } from '../../service/view.js';
import { pathOfId, withKey, withProperties } from '../../writing/write-target.js';
import { hasController, isMainRoute, rulingRoute, usualRoute } from './built-in-routes.js';
import { Finder } from './finder.js';
import type { WriteContext } from './hooks.js';

const HOOKS = { create: 'beforeCreate', update: 'beforeUpdate', delete: 'beforeDelete' } as const;
const DONE = { create: 'created', update: 'changed', delete: 'deleted' } as const;

type Hooks = Record<(typeof HOOKS)[WriteOperation], (entity: object, context: WriteContext) => unknown>;

/** The service's sets behind their controllers: read through their doors, and changed as their own routes allow. */
export class GuardedSets implements Sets {
  private readonly view: ServiceView;
  private readonly finder: Finder;
  private readonly guards: WriteGuards;

  constructor(
    private readonly exchange: Exchange,
    doors: Doors,
    private readonly manager: unknown,
  ) {
    this.view = (destinationOf(exchange.request) as Destination).view;
    this.finder = new Finder(exchange, doors);
    this.guards = new WriteGuards(exchange);
  }

  async at(path: readonly Segment[]): Promise<Found | undefined> {
    return (await this.finder.asRead(path))[0];
  }

  async find(id: EntityId): Promise<Found | undefined> {
    return (await this.finder.inSets(pathOfId(id)))[0];
  }

  showsAll(set: EntitySet): Promise<boolean> {
    return this.finder.showsAll(set);
  }

  related({ id }: Found, properties: PropertyPath, key?: readonly KeyPart[]): Promise<Found[]> {
    const path = withProperties(pathOfId(id), properties);
    return this.finder.inSets(key ? withKey(path, key) : path);
  }

  hasRules(operation: WriteOperation, place: EntityId): boolean {
    const route = usualRoute(this.view, operation, place);
    return hasController(this.view, place.set) || (route !== undefined && !route.serves);
  }

  offers(operation: WriteOperation, place: EntityId): boolean {
    return this.routeOf(operation, place) !== undefined;
  }

  async admit(operation: WriteOperation, place: EntityId): Promise<Hook> {
    const { exchange, manager } = this;
    const route = this.routeOf(operation, place);
    if (!route) {
      throw new ODataError(
        'NotAllowed',
        `This request needs one of ${place.set.name} to be ${DONE[operation]}, which that set does not allow from here. ` +
          'Leave that part out, or send it to the set itself.',
      );
    }
    const entrance = await this.guards.pass(route, operation, place);
    return async ({ object, previous }) => {
      await (entrance.controller as Hooks)[HOOKS[operation]](object, {
        ...exchange.dataContext,
        manager,
        previous,
      });
    };
  }

  admitLink(target: EntityId): Promise<void> {
    return this.guards.passUsual('update', target);
  }

  permit(operation: WriteOperation, type: EntityType, id?: EntityId): Promise<void> {
    return requireWritable(this.exchange, type, operation, id && (() => this.find(id)));
  }

  requireUnchanged(payload: StructuredPayload, stored: object | undefined): void {
    requireUnchanged(payload, stored);
  }

  isReadOnly(property: Property): boolean {
    return this.exchange.rules.isReadOnly(property);
  }

  async isRestricted(type: EntityType): Promise<boolean> {
    await this.exchange.rules.load(type);
    return this.exchange.rules.restricts(type);
  }

  checkAsNew(
    payload: StructuredPayload,
    key: readonly KeyPart[],
    supplied: readonly StructuralProperty[],
  ): Promise<StructuredPayload> {
    return checkAsNew(this.exchange, payload, key, supplied);
  }

  /** The route that the request is at rules its own entity, whatever handlers the app has for other methods. */
  private routeOf(operation: WriteOperation, place: EntityId): Route | undefined {
    const { route, path = [] } = destinationOf(this.exchange.request) as Destination & { route: Route };
    const isOwn =
      isMainRoute(route, operation) &&
      route.result.set === place.set &&
      path.slice(route.template.length).every(({ kind }) => kind === 'cast') &&
      keysIn(route, path) === keysIn(route, pathOfId(place));
    return isOwn ? route : rulingRoute(this.view, operation, place);
  }
}

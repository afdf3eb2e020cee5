import type { OpenData } from '../../bridges/index.js';
import { type EntitySet, ODataError, type Place } from '../../edm/index.js';
import { type BoundRequest, PATH, type Resource, type Segment } from '../../query/index.js';
import { storedClassOf } from '../../sql/index.js';
import type { HttpRequest } from '../../versioning/index.js';
import type { Rules } from '../policies/rules.js';
import type { QueryHandler, View } from '../service/view.js';
import type { Entrance, Entrances } from './entrances.js';

/** What the doors need to know of a request. */
export interface Visit {
  readonly request: HttpRequest;
  /** The platform's request, response and next function. */
  readonly args: readonly unknown[];
  readonly view: View;
  readonly handler: QueryHandler;
  /** The parameters of the service's prefix. */
  readonly rootParams: Readonly<Record<string, string>>;
  readonly entrances: Entrances;
  readonly rules: Rules;
  /** So that a door's guards run once a request, however often it is used. */
  readonly passedDoors: Map<EntitySet, Entrance>;
  openData(): Promise<OpenData>;
}

/** The sets that one request enters from elsewhere. A set is always entered through its own door. */
export class Doors {
  /** Contained sets that were entered from outside, and whose rows the query of a container would have chosen. */
  private readonly unconfined = new Set<EntitySet>();
  private readonly results = new Map<EntitySet, unknown>();

  constructor(private readonly visit: Visit) {}

  /** The authorize stage: passes the guards of every set that the route's own path or the query leads into. */
  async authorize({ handled }: Resource, { sets, sideEntries }: BoundRequest): Promise<void> {
    for (const segment of handled) await this.passInto(segment);
    for (const [set, place] of sets) {
      await this.admit(set, place);
      if (sideEntries.has(set)) await this.passContainers(set, place);
    }
  }

  /** Passes a set's guards, and then asks its policies. */
  async admit(set: EntitySet, place: Place): Promise<void> {
    await this.pass(set, place);
    await this.visit.rules.load(set.type);
  }

  /** Asks the policies of each type on a path, as far as the caller can see that path. */
  async learnPath(path: readonly Segment[]): Promise<void> {
    const { rules } = this.visit;
    for (const segment of path) {
      if (segment.kind === 'property' && rules.hides?.(segment.property)) return;
      if (!rules.isPending(segment.target.type)) continue;
      await this.passInto(segment);
      await rules.load(segment.target.type);
    }
  }

  /** Asks the policies of the sets in turn. Gives `true` as soon as one hides something, which may lead to the next. */
  async learnSets(sets: ReadonlyMap<EntitySet, Place>): Promise<boolean> {
    const { rules } = this.visit;
    for (const [set, place] of sets) {
      if (!rules.isPending(set.type)) continue;
      await this.pass(set, place);
      if (await rules.load(set.type)) return true;
    }
    return false;
  }

  /** For a set that a body leads into: its guards may be what tells its policies who the caller is. */
  async passForPolicies(set: EntitySet): Promise<void> {
    const { rules, view } = this.visit;
    if (rules.isPending(set.type) && view.doors.get(set)?.handler)
      await this.pass(set, { source: PATH, position: 0 });
  }

  /** Whether the handler that the request is at is the set's door. */
  isOwn(set: EntitySet): boolean {
    const door = this.visit.view.doors.get(set);
    return door?.givesSource === true && door.handler === this.visit.handler;
  }

  /** For a handler such as that of `Customers(1)/Orders`, or of an operation: the set whose own query must hold for its result too. */
  setBehind({ handled, result: { set, type, via } }: Resource): EntitySet | undefined {
    const isResult = handled.at(-1)?.kind === 'operation' && set?.kind === 'set';
    const applies = handled.length > 0 && (via?.kind === 'navigation' || isResult) && type.kind === 'entity';
    return applies && set && this.visit.view.doors.get(set)?.givesSource && !this.isOwn(set)
      ? set
      : undefined;
  }

  /** For a set that is read without `enter`: this request must not have gone round the policy of its container. */
  requireConfined(set: EntitySet, place: Place): void {
    const container = set.container?.set;
    if (container && this.unconfined.has(set) && this.visit.rules.restricts(container.type))
      throw unusable(set, place, 'the policy of its container decides which of its rows may be seen');
  }

  /** What the set's own handler returns, or what `data` has for a set without one. Its guards must have passed. */
  async enter(set: EntitySet, place: Place): Promise<unknown> {
    const { view } = this.visit;
    const door = view.doors.get(set);
    const entrance = this.visit.passedDoors.get(set);
    if (!door) {
      if (this.unconfined.has(set))
        throw unusable(
          set,
          place,
          'the handler or the policy of its container decides which of its rows may be seen',
        );
      if (!view.data) throw unusable(set, place, "it has no handler, and the service no 'data'");
      return (await this.visit.openData()).repositoryOf(storedClassOf(set.type));
    }
    if (!door.givesSource || !entrance)
      throw unusable(set, place, 'it has no handler that returns its rows as they are');
    if (!this.results.has(set)) this.results.set(set, await this.asCollectionRequest(entrance.callHandler));
    return this.results.get(set);
  }

  private async passInto(segment: Segment): Promise<void> {
    const { set } = segment.target;
    const leadsInto =
      segment.kind === 'operation' || (segment.kind === 'property' && segment.property.kind === 'navigation');
    // The app wrote this handler for the purpose, so a set that has no handler of its own is no obstacle.
    if (leadsInto && set && this.visit.view.doors.get(set)?.handler)
      await this.pass(set, { source: PATH, position: segment.position });
  }

  /** A contained set with no door of its own is behind that of its container. */
  private async passContainers(set: EntitySet, place: Place): Promise<void> {
    const { doors } = this.visit.view;
    for (let inner = set; inner.container && !doors.has(inner); inner = inner.container.set) {
      const outer = inner.container.set;
      await this.admit(outer, place);
      if (doors.has(outer) || this.visit.rules.restricts(outer.type)) this.unconfined.add(set);
    }
  }

  private async pass(set: EntitySet, place: Place): Promise<void> {
    const { view, handler, request, entrances, passedDoors } = this.visit;
    const door = view.doors.get(set);
    if (!door || passedDoors.has(set) || door.handler === handler) return;

    if (!door.handler)
      throw ODataError.at('NotAllowed', place, `${set.name} ${door.whyShut}, so it cannot be reached`);
    const entrance = await entrances.to(door.handler, request);
    await this.asCollectionRequest(entrance.passGuards);
    passedDoors.set(set, entrance);
  }

  /** The keys in this request's path are not those of the other set. */
  private async asCollectionRequest(call: Entrance['callHandler']): Promise<unknown> {
    const { request, args, rootParams } = this.visit;
    const { params } = request;
    request.params = { ...rootParams };
    try {
      return await call(...args);
    } finally {
      request.params = params;
    }
  }
}

export function unusable(set: EntitySet, place: Place, why: string): ODataError {
  return ODataError.at(
    'NotImplemented',
    place,
    `${set.name} cannot be read`,
    `This query needs it, but ${why}.`,
  );
}

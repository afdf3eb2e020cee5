import { HttpException } from '@nestjs/common';
import { memoized, ODataError, type EntityType } from '../../edm/index.js';
import { AS_INSTANCES, toObjects } from '../../formats/index.js';
import {
  entityNotFound,
  etagIn,
  idOf,
  typeIn,
  type Answer,
  type EntityId,
  type Resource,
  type Segment,
} from '../../query/index.js';
import type { SqlSource } from '../../sql/index.js';
import type { QueryOptionsSyntax } from '../../uri/index.js';
import { entityParameterOf } from '../decorators/metadata.js';
import { isCall } from '../operations/operation-routes.js';
import { callFunction } from '../operations/prepare-call.js';
import { destinationOf } from '../service/odata-candidate.js';
import { findReader, resourceOf, type FoundRoute } from '../service/route-lookup.js';
import { paramsOf } from '../service/route-params.js';
import type { QueryHandler, Route } from '../service/view.js';
import { entityIn, ownerIn } from '../writing/write-target.js';
import type { Exchange } from './exchange.js';
import { objectAt } from './object-at.js';
import { read } from './read.js';
import type { Asked } from './request-query.js';
import { resultOf, type Result } from './result.js';

/** An entity that the caller may see. */
export interface Found {
  readonly id: EntityId;
  /** Its actual type, which may derive from that of the path. */
  readonly type: EntityType;
  readonly etag: string | undefined;
  /** The query that it was read from, unless it is in memory. */
  readonly source?: SqlSource;
  /** In memory the app's very object; from a database an instance with this version's properties. */
  entity(): object;
}

export interface Reading {
  readonly answer: Answer;
  readonly resource: Resource;
  readonly result: Result;
}

export const NO_OPTIONS: QueryOptionsSyntax = { aliases: new Map() };

type How = Pick<Asked, 'paged' | 'isForApp'>;

export const FOR_APP: How = { paged: false, isForApp: true };

/** Reads during a write or an operation. Each goes as a GET of its path would: through that handler and its guards. */
export class Lookup {
  /** The routes whose guards have passed, each with the parameters that they saw. */
  private readonly passed = new Map<Route, Set<string>>();
  /** A read stands in for the request while it runs, so two cannot overlap. */
  private last: Promise<unknown> = Promise.resolve();

  /** `asker` is never called for an entity, since it may be the one that needs it. */
  constructor(
    private readonly exchange: Exchange,
    private readonly asker: QueryHandler | null = exchange.handler,
  ) {}

  /** The handler that reads a path, if the service has one. */
  readerOf(path: readonly Segment[]): FoundRoute | undefined {
    const view = destinationOf(this.exchange.request)?.view;
    return view && findReader(view, path, this.asker ?? undefined);
  }

  /** Whether to look: a handler reads the path, or a policy must be applied to it, which without one is refused. */
  mustFind(path: readonly Segment[]): boolean {
    return this.readerOf(path) !== undefined || isRestricted(this.exchange, path);
  }

  /** Undefined for an entity that is missing or hidden. Throws 501 if no handler reads the path. */
  async find(path: readonly Segment[]): Promise<Found | undefined> {
    const reading = await this.read(path, NO_OPTIONS, FOR_APP);
    return reading && foundIn(reading);
  }

  /** Undefined where a GET would answer 404. */
  read(
    path: readonly Segment[],
    options: QueryOptionsSyntax,
    how: How = { paged: false },
  ): Promise<Reading | undefined> {
    const reading = this.last.then(() => this.readNow(path, options, how)).catch(unlessMissing);
    this.last = reading.catch(() => undefined);
    return reading;
  }

  private async readNow(whole: readonly Segment[], options: QueryOptionsSyntax, how: How): Promise<Reading> {
    const { exchange } = this;
    const reader = this.readerOf(whole);
    if (!reader) {
      const message = 'This request needs the entity that it addresses, and no handler reads that.';
      throw new ODataError('NotImplemented', message);
    }
    const { route, path } = reader;
    const resource = resourceOf(route, path);
    const params = paramsOf(route, path);
    const entrance = await exchange.entrances.to(route, exchange.request);
    return exchange.standingIn(route, params, async () => {
      const seen = this.passed.get(route) ?? new Set<string>();
      const keys = Object.values(params).map(String).join('\0');
      if (!seen.has(keys)) await entrance.passGuards(...exchange.args);
      this.passed.set(route, seen.add(keys));

      let result: Result = { kind: 'single', items: [] };
      const answer = await read(exchange, { resource, options, ...how }, async () => {
        const value = await withEntity(exchange, route, { resource, options }, () =>
          entrance.callHandler(...exchange.args),
        );
        result = await resultOf(value, route.result, exchange);
        return result.kind === 'items' ? result.items : value;
      });
      return { answer: answer as Answer, resource, result };
    });
  }
}

const takesEntity = memoized(({ controller, methodName }: QueryHandler): boolean =>
  Boolean(entityParameterOf(controller.type, methodName)),
);

/** Calls a read's handler, after finding the entity that it takes with `@ODataEntity()`. */
export async function withEntity(
  exchange: Exchange,
  route: Route,
  { resource, options }: Pick<Asked, 'resource' | 'options'>,
  callHandler: () => Promise<unknown>,
): Promise<unknown> {
  const { handled } = resource;
  if (handled.some(isCall))
    return callFunction({ exchange, lookup: new Lookup(exchange), route, resource, options }, callHandler);
  const path =
    takesEntity(exchange.handler) &&
    (handled.at(-1)?.kind === 'property' ? ownerIn(handled) : entityIn(handled));
  if (path) exchange.entity = (await required(exchange, path)).entity();
  else if (exchange.view.policies.size > 0) {
    // The handler gives a part of an entity, or what that leads to, and no engine would see the entity itself.
    const owner = resource.result.type.kind === 'entity' ? ownerIn(handled) : entityIn(handled);
    if (owner && isRestricted(exchange, owner)) await required(exchange, owner);
  }
  return callHandler();
}

async function required(exchange: Exchange, path: readonly Segment[]): Promise<Found> {
  const found = await new Lookup(exchange).find(path);
  if (!found) throw entityNotFound();
  return found;
}

function isRestricted({ rules }: Exchange, path: readonly Segment[]): boolean {
  return path.some(({ target }) => rules.restricts(target.type));
}

function unlessMissing(error: unknown): undefined {
  const status =
    error instanceof HttpException ? error.getStatus() : error instanceof ODataError && error.status;
  if (status !== 404) throw error;
  return undefined;
}

export function foundIn({ answer: { shape, rows }, resource, result }: Reading): Found | undefined {
  const [row] = rows.rows;
  const { item, type: declared } = shape;
  if (!row || item.kind !== 'object' || declared.kind !== 'entity') return undefined;
  const id = item.identity && idOf(item.identity, row);
  return (
    id && {
      id,
      type: (typeIn(item, row) ?? declared) as EntityType,
      etag: etagIn(item, row),
      source: result.kind === 'query' ? result.source : undefined,
      entity: () =>
        (result.kind === 'query' ? undefined : objectAt(result.items, resource)) ??
        (toObjects(shape, rows, AS_INSTANCES)[0] as object),
    }
  );
}

import { sqlSourceOf } from '../../bridges/index.js';
import type { EntitySet } from '../../edm/index.js';
import {
  type BoundRequest,
  type Origin,
  PATH,
  type Read,
  type Resource,
  type Rows,
  runInMemory,
} from '../../query/index.js';
import { runSql, sameConnection, type SqlSource } from '../../sql/index.js';
import { type Doors, unusable } from '../access/doors.js';
import { type Result, resultOf } from './result.js';

/** Where a plan runs, with every set that it needs opened. */
export interface Engine {
  isOrdered(origin: Origin): boolean;
  /** A set whose door must also let the handler's result through. */
  readonly resultWithin?: EntitySet;
  run(read: Read): Rows | Promise<Rows>;
}

export function openEngine(
  result: Result,
  resource: Resource,
  request: BoundRequest,
  doors: Doors,
): Promise<Engine> {
  return result.kind === 'query'
    ? inDatabase(result.source, resource, request, doors)
    : inMemory(result.items, resource, request, doors);
}

async function inMemory(
  result: readonly unknown[],
  { handled }: Resource,
  { sets, wholeSets }: BoundRequest,
  doors: Doors,
): Promise<Engine> {
  const rows = new Map<EntitySet, readonly unknown[]>();
  for (const [set, place] of sets) {
    if (!wholeSets.has(set)) continue;
    const own = await resultOf(doors.isOwn(set) ? result : await doors.enter(set, place), {
      ...set,
      isCollection: true,
    });
    if (own.kind === 'query' || (own.kind === 'single' && set.kind !== 'singleton'))
      throw unusable(set, place, 'its rows are not in memory, as those of this request are');
    rows.set(
      set,
      own.kind === 'single' ? own.items.filter((item) => item !== undefined && item !== null) : own.items,
    );
  }
  return {
    // The order of an operation's result is part of what it means.
    isOrdered: ({ kind }) => kind === 'result' && handled.at(-1)?.kind === 'operation',
    run: (read) => runInMemory(read, { result, of: (set) => opened(rows, set) }),
  };
}

async function inDatabase(
  result: SqlSource,
  resource: Resource,
  { sets }: BoundRequest,
  doors: Doors,
): Promise<Engine> {
  const sources = new Map<EntitySet, SqlSource>();
  const within = doors.setBehind(resource);
  const needed = within ? new Map([[within, { source: PATH, position: 0 }], ...sets]) : sets;
  for (const [set, place] of needed) {
    const source = doors.isOwn(set) ? result : sqlSourceOf(await doors.enter(set, place));
    if (!source) throw unusable(set, place, 'its handler returns no query that the database could join');
    if (!sameConnection(result, source)) throw unusable(set, place, 'it is on another connection');
    sources.set(set, source);
  }
  return {
    isOrdered: (origin) =>
      (origin.kind === 'result' ? result : origin.set && sources.get(origin.set))?.isOrdered ?? false,
    resultWithin: within,
    run: (read) => runSql(read, { result, of: (set) => opened(sources, set) }),
  };
}

function opened<T>(all: ReadonlyMap<EntitySet, T>, set: EntitySet): T {
  const one = all.get(set);
  if (!one) throw new Error(`The plan reads ${set.name}, whose door was not passed.`);
  return one;
}

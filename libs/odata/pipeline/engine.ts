import type { EntitySet, EntityType, Place } from '../../edm/index.js';
import type { WantedJson } from '../../formats/index.js';
import {
  PATH,
  runInMemory,
  type BoundRequest,
  type MemorySources,
  type Origin,
  type Read,
  type Resource,
  type RowBudget,
  type RowRules,
  type Rows,
} from '../../query/index.js';
import { type SqlLimits, runSql, sameConnection, storedClassOf, type SqlSource } from '../../sql/index.js';
import { unusable, type Doors } from '../access/doors.js';
import type { Exchange } from './exchange.js';
import { resultOf, type Result } from './result.js';
import { sourceOf } from './source.js';

const IN_PATH = { source: PATH, position: 0 };

/** Where a plan runs, with every set that it needs opened, and under the row rules of each. */
export interface Engine {
  isOrdered(origin: Origin): boolean;
  /** A set whose door must also let the handler's result through. */
  readonly resultWithin?: EntitySet;
  /** Whether it can still be run once the request has passed back through the app's interceptors. */
  readonly lasts?: boolean;
  run(read: Read, budget: RowBudget | undefined, json?: WantedJson): Rows | Promise<Rows>;
}

export async function openEngine(
  result: Result,
  resource: Resource,
  request: BoundRequest,
  doors: Doors,
  exchange: Exchange,
): Promise<Engine> {
  if (result.kind === 'query') return inDatabase(result.source, resource, request, doors, exchange);
  const sources = await memorySources(result.items, resource, request, doors, exchange);
  return {
    // The order of an operation's result is part of what it means.
    isOrdered: ({ kind }) => kind === 'result' && resource.handled.at(-1)?.kind === 'operation',
    run: (read, rows) => runInMemory(read, { ...sources, rows }),
  };
}

function rowRules({ rules }: Exchange, { result }: Resource): RowRules {
  return (type, set) => rules.ruleOf(type, set ?? result.set);
}

async function memorySources(
  result: readonly unknown[],
  resource: Resource,
  { sets, wholeSets }: Pick<BoundRequest, 'sets' | 'wholeSets'>,
  doors: Doors,
  exchange: Exchange,
): Promise<MemorySources> {
  const { rules, view } = exchange;
  const rows = new Map<EntitySet, readonly unknown[]>();
  for (const [set, place] of sets) {
    doors.requireConfined(set, place);
    if (!wholeSets.has(set)) continue;
    const own = await resultOf(
      doors.isOwn(set) ? result : await doors.enter(set, place),
      { type: set.type, set, isCollection: true },
      exchange,
    );
    if (own.kind === 'query' || (own.kind === 'single' && set.kind !== 'singleton'))
      throw unusable(set, place, 'its rows are not in memory, as those of this request are');
    rows.set(
      set,
      own.kind === 'single' ? own.items.filter((item) => item !== undefined && item !== null) : own.items,
    );
  }
  const of = (set: EntitySet): readonly unknown[] => {
    if (set.isUnguarded) throw new Error(`A policy reads $root/${set.name}, which works only in a database.`);
    return opened(rows, set);
  };
  if (view.policies.size === 0) return { result, of };
  const isVouchedFor = (item: object): boolean =>
    rules.isVouchedFor(resource.result.type as EntityType, item);
  return { result, of, ruleOf: rowRules(exchange, resource), isVouchedFor };
}

async function inDatabase(
  result: SqlSource,
  resource: Resource,
  { sets }: BoundRequest,
  doors: Doors,
  exchange: Exchange,
): Promise<Engine> {
  const sources = new Map<EntitySet, SqlSource>();
  const within = doors.setBehind(resource);
  const needed: ReadonlyMap<EntitySet, Place> = within ? new Map([[within, IN_PATH], ...sets]) : sets;
  for (const [set, place] of needed) {
    const source = doors.isOwn(set)
      ? result
      : await sourceOf(await doors.enter(set, place), { type: set.type, set }, exchange);
    if (!source) throw unusable(set, place, 'its handler returns no query that the database could join');
    if (!sameConnection(result, source)) throw unusable(set, place, 'it is on another connection');
    sources.set(set, source);
  }
  const of = (set: EntitySet): SqlSource =>
    set.isUnguarded ? tableBeside(result, set) : opened(sources, set);
  const limitsWith = (rows: RowBudget | undefined): SqlLimits => ({
    rows,
    statementTimeout: exchange.view.limits.statementTimeout,
    onStatement: exchange.onStatement,
    onAbandoned: (stop) => exchange.onAbandoned(stop),
  });
  return {
    isOrdered: (origin) =>
      (origin.kind === 'result' ? result : origin.set && sources.get(origin.set))?.isOrdered ?? false,
    resultWithin: within,
    lasts: [result, ...sources.values()].every(({ connection }) => !connection.session),
    run: (read, rows, json) =>
      runSql(read, { result, of, ruleOf: rowRules(exchange, resource) }, limitsWith(rows), json),
  };
}

/** A row rule reads other sets as they are stored, whatever this caller may see of them. */
function tableBeside(result: SqlSource, { name, type }: EntitySet): SqlSource {
  const source = result.sibling?.(storedClassOf(type), type);
  if (!source) throw new Error(`A policy reads ${name}, which is not in the database of this query.`);
  return source;
}

function opened<T>(all: ReadonlyMap<EntitySet, T>, set: EntitySet): T {
  const one = all.get(set);
  if (!one) throw new Error(`The plan reads ${set.name}, whose door was not passed.`);
  return one;
}

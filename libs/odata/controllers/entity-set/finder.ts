import type { EntitySet, EntityType } from '../../../edm/index.js';
import { encodePart } from '../../../formats/index.js';
import { PATH, type KeyPart, type Segment } from '../../../query/index.js';
import { parseQueryOptions, splitQuery, type QueryOptionsSyntax } from '../../../uri/index.js';
import type { Found } from '../../../writes/index.js';
import type { Doors } from '../../access/doors.js';
import type { Exchange } from '../../pipeline/exchange.js';
import { FOR_APP, foundIn, Lookup, NO_OPTIONS, type Reading } from '../../pipeline/lookup.js';
import { RequestQuery } from '../../pipeline/request-query.js';
import { resultOf } from '../../pipeline/result.js';
import { sourceOf } from '../../pipeline/source.js';
import { storedClassOf } from '../../../sql/index.js';

type Path = readonly Segment[];

const PLACE = { source: PATH, position: 0 };

/** Finds the entities at a path for the writer, as far as the caller may see them. */
export class Finder {
  private readonly lookup: Lookup;

  constructor(
    private readonly exchange: Exchange,
    private readonly doors: Doors,
  ) {
    this.lookup = new Lookup(exchange);
  }

  /** As a GET would, so that a handler for just this path has its say. */
  async asRead(path: Path): Promise<Found[]> {
    const reader = this.lookup.readerOf(path)?.route;
    const isDoor = !reader || reader === this.doorAt(path)?.handler;
    return isDoor ? this.inSets(path) : entitiesIn(await this.lookup.read(path, NO_OPTIONS, FOR_APP));
  }

  /** In the queries of the sets' doors, which run in the transaction and so see what it has written. */
  async inSets(path: Path): Promise<Found[]> {
    const door = this.doorAt(path);
    const isUsable = door ? door.givesSource && path[0]?.target.isCollection : !this.lookup.readerOf(path);
    return entitiesIn(
      await (isUsable ? this.throughDoor(path) : this.lookup.read(path, NO_OPTIONS, FOR_APP)),
    );
  }

  async showsAll(set: EntitySet): Promise<boolean> {
    const { exchange, doors } = this;
    const { type } = set;
    if (set.kind !== 'set' || !exchange.view.doors.get(set)?.givesSource) return false;
    await doors.admit(set, PLACE);
    const source = await sourceOf(await doors.enter(set, PLACE), { type, set }, exchange);
    if (!source || source.where || exchange.rules.restricts(type)) return false;
    const isWrittenTable = source.connection.session && source.mapping.entityClass === storedClassOf(type);
    return Boolean(isWrittenTable) && 'table' in source.rows;
  }

  private doorAt([first]: Path): ReturnType<Exchange['view']['doors']['get']> {
    return first?.target.set && this.exchange.view.doors.get(first.target.set);
  }

  private async throughDoor(path: Path): Promise<Reading | undefined> {
    const { exchange, doors } = this;
    const [first, ...rest] = path as [Segment & { kind: 'entitySet' }, ...Segment[]];
    const resource = { handled: [first], result: first.target, rest };
    const options = onlyKeyOf(path.at(-1)?.target.type as EntityType);
    await doors.learnSets(new Map([[first.set, PLACE]]));
    const query = await RequestQuery.screened(exchange, { resource, options, ...FOR_APP }, doors);
    await doors.authorize(resource, {
      ...query.bound,
      sets: new Map([[first.set, PLACE], ...query.bound.sets]),
    });
    const result = await resultOf(await doors.enter(first.set, PLACE), first.target, exchange);
    try {
      return { answer: await query.run(result, doors), resource, result };
    } catch (error) {
      if ((error as { code?: unknown }).code === 'EntityNotFound') return undefined;
      throw error;
    }
  }
}

function onlyKeyOf({ key }: EntityType): QueryOptionsSyntax {
  const names = key.map(({ name }) => encodePart(name)).join();
  return names ? parseQueryOptions(splitQuery(`$select=${names}`), { maxDepth: 10 }) : NO_OPTIONS;
}

function entitiesIn(reading: Reading | undefined): Found[] {
  return (reading?.answer.rows.rows ?? []).flatMap((row) => {
    const { answer } = reading as Reading;
    const found = foundIn({ ...(reading as Reading), answer: { ...answer, rows: { rows: [row] } } });
    if (!found) return [];
    const { id, type, etag } = found;
    return [{ id, type, etag, key: id.key.length > 0 ? id.key : keyOf(type, found.entity()) }];
  });
}

function keyOf(type: EntityType, entity: object): KeyPart[] {
  return type.key.flatMap((property) => {
    const value = property.type.fromJs(Reflect.get(entity, property.field));
    return value === undefined ? [] : [{ property, value }];
  });
}

import { ODataError, type ClassConvention } from '../../edm/index.js';
import type { ServiceData, TenantOptions } from '../service-data.js';
import type { Database, EntityTable } from './database.js';
import { Layout } from './layout.js';
import { OpenTables } from './open-tables.js';

export interface Bridge<Entry extends EntityTable<unknown>> {
  /** Of the function that the app calls. */
  readonly name: string;
  /** What an entry may have beside `entity`, `table` and `junctions`. */
  readonly options?: readonly string[];
  /** What `table` must be. */
  readonly table: { readonly expected: string; readonly accepts: (table: unknown) => boolean };
  /** Spells out an entry that is a shorthand. */
  entryOf?(given: unknown): unknown;
  /** What stands for the database that the app has given. */
  identify?(given: object): object;
  open(given: object): Database<Entry>;
  conventions?(entries: readonly Entry[]): ClassConvention[];
}

export const TABLE_NAME: Bridge<never>['table'] = {
  expected: 'the name of a table',
  accepts: (table) => typeof table === 'string' && table !== '',
};

/** A service's `data`, from a database and its entities, or from `TenantOptions`. */
export function tableData<Entry extends EntityTable<unknown>>(
  bridge: Bridge<Entry>,
  first: unknown,
  list: readonly unknown[] | undefined,
): ServiceData {
  const tenants = list ? undefined : checkedTenants(first, bridge.name);
  const entries = checkedEntries(bridge, tenants?.entities ?? list);
  const known = new WeakMap<object, OpenTables>();
  function opened(given: unknown): OpenTables {
    if (typeof given !== 'object' || given === null)
      throw new TypeError(`${bridge.name} was given no database.`);
    const key = bridge.identify?.(given) ?? given;
    let data = known.get(key);
    if (!data) {
      const database = bridge.open(given);
      known.set(key, (data = new OpenTables(key, database, new Layout(database, entries))));
    }
    return data;
  }
  const only = tenants ? undefined : opened(first);
  return {
    conventions: bridge.conventions?.(entries) ?? [],
    readOnlyBridge: bridge.name,
    async open(context) {
      if (only) return only;
      const given = await tenants?.resolve(context);
      if (!given) throw new ODataError('ResourceNotFound', 'There is no database for this request.');
      return opened(given);
    },
  };
}

function checkedTenants(given: unknown, name: string): TenantOptions<object, unknown> {
  if (typeof (given as { resolve?: unknown } | undefined)?.resolve !== 'function') {
    throw new TypeError(
      `${name} takes a database and the list of its entities, or an object with the list 'entities' and the function 'resolve'.`,
    );
  }
  checkKeys(given as object, ['entities', 'resolve'], name);
  return given as TenantOptions<object, unknown>;
}

function checkedEntries<Entry extends EntityTable<unknown>>(bridge: Bridge<Entry>, given: unknown): Entry[] {
  const { name, options = [], table } = bridge;
  if (!Array.isArray(given)) throw new TypeError(`${name} needs a list of entities.`);
  const seen = new Set<unknown>();
  return given.map((item: unknown, index) => {
    const entry = (bridge.entryOf?.(item) ?? item ?? {}) as Entry;
    if (typeof entry.entity !== 'function')
      throw new TypeError(`Item ${index + 1} of the entities of ${name} needs 'entity', a class.`);
    const place = `${entry.entity.name} in ${name}`;
    if (seen.has(entry.entity)) throw new TypeError(`${place} is listed twice.`);
    seen.add(entry.entity);
    checkKeys(entry, ['entity', 'table', 'junctions', ...options], place);
    if (!table.accepts(entry.table)) throw new TypeError(`${place} needs 'table', ${table.expected}.`);
    for (const [field, junction] of Object.entries(entry.junctions ?? {})) {
      const where = `The junction '${field}' of ${place}`;
      checkKeys(junction, ['table', 'from', 'to'], where);
      const names: unknown[] = [junction.from, junction.to].flat();
      if (!table.accepts(junction.table) || names.some((each) => typeof each !== 'string'))
        throw new TypeError(`${where} needs 'table', ${table.expected}, and the names 'from' and 'to'.`);
    }
    return entry;
  });
}

export function checkKeys(given: object, known: readonly string[], place: string): void {
  const unknown = Object.keys(given).find((key) => !known.includes(key));
  if (unknown !== undefined)
    throw new TypeError(
      `${place} has no option '${unknown}', only ${known.map((key) => `'${key}'`).join(', ')}.`,
    );
}

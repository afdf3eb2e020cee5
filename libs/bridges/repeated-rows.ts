import type { SqlOrder } from '../sql/index.js';

// Two ways to get each entity once from a handler's query whose joins repeat it. Names come quoted where they need it.

/** A SELECT that may give an entity in several rows. */
export interface Repeating {
  readonly sql: string;
  /** Its columns that tell the entities apart. */
  readonly key: readonly string[];
  readonly order: readonly SqlOrder[];
}

export function directionOf({ descending, nulls }: SqlOrder): string {
  return (descending ? 'DESC' : 'ASC') + (nulls ? ` NULLS ${nulls.toUpperCase()}` : '');
}

export function orderByOf({ order, key }: Repeating): string {
  return `ORDER BY ${[...order.map((item) => `${item.column} ${directionOf(item)}`), ...key].join(', ')}`;
}

/** The rows of the table whose keys the query gives. This leaves the table's indexes in use. */
export function rowsByKey(
  { sql, key }: Repeating,
  table: { readonly from: string; readonly key: readonly string[]; readonly items: readonly string[] },
): string {
  const keys = `SELECT ${key.join(', ')} FROM (${sql}\n) joined`;
  return `SELECT ${table.items.join(', ')} FROM ${table.from} WHERE (${table.key.join(', ')}) IN (${keys})`;
}

/** An entity stands where its first row does. An outer join may give rows that have none. */
export function firstRows(query: Repeating, items: readonly string[]): string {
  const { sql, key } = query;
  const place = `ROW_NUMBER() OVER (PARTITION BY ${key.join(', ')} ${orderByOf(query)})`;
  const numbered = `(SELECT joined.*, ${place} AS odata_place FROM (${sql}\n) joined) numbered`;
  const isThere = key.map((column) => `${column} IS NOT NULL`).join(' OR ');
  return `SELECT ${items.join(', ')} FROM ${numbered} WHERE odata_place = 1 AND (${isThere})`;
}

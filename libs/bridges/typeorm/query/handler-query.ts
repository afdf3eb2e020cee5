import type { EntityMetadata } from 'typeorm';
import type { SqlQuery } from '../../../sql/index.js';
import { directionOf, firstRows, orderByOf, rowsByKey } from '../../repeated-rows.js';
import { type Builder, dataSourceOf } from '../recognition.js';
import { orderOf, type OrderItem } from './handler-order.js';
import { tableColumns } from './selection.js';
import type { ColumnMetadata } from './sql-column.js';

/** For an OFFSET, which MariaDB takes only after a LIMIT. */
const NO_LIMIT = Number.MAX_SAFE_INTEGER;

interface Parts {
  readonly builder: Builder;
  readonly alias: string;
  readonly metadata: EntityMetadata;
  readonly columns: readonly ColumnMetadata[];
  readonly order: readonly OrderItem[];
  readonly quote: (name: string) => string;
}

/** The builder's query as one that gives each of its entities once, with all the columns of their table. */
export function handlerQuery(builder: Builder, alias: string, metadata: EntityMetadata): SqlQuery {
  const { driver } = dataSourceOf(builder);
  const quote = (name: string): string => driver.escape(name);
  const parts = { builder, alias, metadata, columns: tableColumns(metadata), order: orderOf(builder), quote };
  const repeats = mayRepeat(builder);
  const [sql, parameters] = reselected(parts, repeats).getQueryAndParameters() as [string, unknown[]];
  return { sql: repeats ? withoutRepeats(sql, parts) : sql, parameters, order: parts.order };
}

function mayRepeat({ expressionMap: { aliases, joinAttributes } }: Builder): boolean {
  const isToOne = joinAttributes.every(({ relation }) => relation?.isManyToOne || relation?.isOneToOne);
  return !isToOne || aliases.filter(({ type }) => type === 'from').length > 1;
}

function columnIn({ alias, quote }: Parts, column: ColumnMetadata): string {
  return column.isVirtualProperty && column.query
    ? `(${column.query(quote(alias))})`
    : `${quote(alias)}.${quote(column.databaseName)}`;
}

/** `take` and `skip` count entities, so where rows repeat they have to wait. */
function reselected(parts: Parts, repeats: boolean): Builder {
  const { builder, columns, order } = parts;
  const copy = builder.clone();
  const map = copy.expressionMap;
  const names = new Set(columns.map(({ databaseName }) => databaseName.toLowerCase()));
  map.selects = [
    ...columns.map((column) => ({ selection: columnIn(parts, column), aliasName: column.databaseName })),
    // In brackets, TypeORM does not take it for a column of an entity and select that entity's key too.
    ...order.map(({ expression, column }) => ({ selection: `(${expression})`, aliasName: column })),
    // The handler's HAVING or GROUP BY may use what it has named.
    ...map.selects.filter(({ aliasName }) => aliasName !== undefined && !names.has(aliasName.toLowerCase())),
  ];
  if (!repeats) [map.limit, map.offset] = [map.limit ?? map.take, map.offset ?? map.skip];
  [map.take, map.skip, map.subQuery] = [undefined, undefined, false];
  if (map.offset) map.limit ??= NO_LIMIT;

  const orderPicksRows = typeof map.limit === 'number' || map.selectDistinctOn.length > 0;
  // TypeORM writes a direction that is text as it is.
  const directions = order.map((item) => [item.column, directionOf(item) as 'ASC' | 'DESC'] as const);
  map.orderBys = Object.fromEntries(orderPicksRows ? directions : []);
  map.options = [...map.options, 'disable-global-order'];
  return copy;
}

function withoutRepeats(sql: string, parts: Parts): string {
  const { builder, alias, metadata, columns, order, quote } = parts;
  const { take, skip } = builder.expressionMap;
  const keys = (metadata.primaryColumns.length > 0 ? metadata.primaryColumns : columns).map(
    ({ databaseName }) => quote(databaseName),
  );
  const query = { sql, key: keys, order };
  const isWindowed = typeof take === 'number' || Boolean(skip);
  const sortedBy = order.map(({ expression }) =>
    columns.find((column) => expression === `${alias}.${column.propertyPath}`),
  );

  if (!isWindowed && metadata.tableType !== 'view' && sortedBy.every((column) => column !== undefined)) {
    const items = [
      ...columns.map((column) => `${columnIn(parts, column)} AS ${quote(column.databaseName)}`),
      ...sortedBy.map(
        (column, index) => `${columnIn(parts, column)} AS ${(order[index] as OrderItem).column}`,
      ),
    ];
    const from = `${metadata.tablePath.split('.').map(quote).join('.')} ${quote(alias)}`;
    return rowsByKey(query, { from, key: keys.map((key) => `${quote(alias)}.${key}`), items });
  }
  const window = isWindowed ? ` ${orderByOf(query)} LIMIT ${take ?? NO_LIMIT} OFFSET ${skip ?? 0}` : '';
  return firstRows(query, ['*']) + window;
}

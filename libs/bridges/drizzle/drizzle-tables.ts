import {
  Column,
  getTableColumns,
  getViewSelectedFields,
  is,
  normalizeRelation,
  Table,
  type View,
  ViewBaseConfig,
} from 'drizzle-orm';
import type * as bridge from '../tables/database.js';
import type { Db } from './internals.js';

export type Source = Table | View;

interface ForeignKey {
  reference(): { columns: Column[]; foreignColumns: Column[]; foreignTable: Table };
}

/** The parts of a table's third argument that matter here. */
interface Extra {
  readonly columns?: Column[];
  readonly reference?: ForeignKey['reference'];
}

const slot = (table: object, name: string): unknown => Reflect.get(table, Symbol.for(`drizzle:${name}`));

/** The name in the database, and the one that a query knows it by. */
export function namesOf(source: Source): { name: string[]; alias: string } {
  const { schema, originalName, name } = is(source, Table)
    ? {
        schema: slot(source, 'Schema'),
        originalName: slot(source, 'OriginalName'),
        name: slot(source, 'Name'),
      }
    : (Reflect.get(source, ViewBaseConfig) as Record<string, unknown>);
  return { name: [schema ?? [], originalName].flat() as string[], alias: name as string };
}

/** By field. A view may have expressions among them. */
export function fieldsOf(source: Source): Record<string, unknown> {
  return is(source, Table) ? getTableColumns(source) : getViewSelectedFields(source);
}

function extrasOf(source: Source): Extra[] {
  const build = slot(source, 'ExtraConfigBuilder') as ((columns: unknown) => object) | undefined;
  return Object.values(build?.(slot(source, 'ExtraConfigColumns')) ?? {}).flat() as Extra[];
}

/** The fields of the primary key. */
export function keyOf(source: Source): string[] {
  const columns = Object.entries(fieldsOf(source)).filter((entry): entry is [string, Column] =>
    is(entry[1], Column),
  );
  const composite = extrasOf(source).find((extra) => extra.constructor.name === 'PrimaryKeyBuilder')?.columns;
  const parts = composite ?? columns.flatMap(([, column]) => (column.primary ? column : []));
  return parts.flatMap(({ name }) => columns.find(([, column]) => column.name === name)?.[0] ?? []);
}

/** How Drizzle keeps values that the column's type does not explain. */
export function hintOf(column: Column): Omit<bridge.ColumnHint, 'name'> {
  const { columnType, mode, mapFrom, mapTo } = column as Column &
    Record<'mode' | 'mapFrom' | 'mapTo', unknown>;
  if (columnType === 'SQLiteTimestamp') return { epoch: mode === 'timestamp' ? 'seconds' : 'milliseconds' };
  const isCoded = ['SQLiteBigInt', 'SQLiteBlobJson'].includes(columnType) || Boolean(mapFrom ?? mapTo);
  if (!isCoded) return {};
  return {
    transformer: {
      from: (stored) => (stored === null ? null : column.mapFromDriverValue(stored)),
      to: (value) => (value === null ? null : column.mapToDriverValue(value)),
    },
  };
}

export function tableOf(source: Source, { dialect, _: { schema, tableNamesMap } }: Db): bridge.Table {
  const { name } = namesOf(source);
  const fields = fieldsOf(source);
  const pairsOf = (from: readonly Column[], to: readonly Column[]): bridge.Pair[] =>
    from.map((column, at) => [
      dialect.casing.getColumnCasing(column),
      dialect.casing.getColumnCasing(to[at] as Column),
    ]);
  return {
    name,
    column(path) {
      const field = Object.hasOwn(fields, path) ? fields[path] : undefined;
      if (is(field, Column)) return { name: dialect.casing.getColumnCasing(field), ...hintOf(field) };
      const { fieldAlias } = (field ?? {}) as { fieldAlias?: string };
      return fieldAlias === undefined ? undefined : { name: fieldAlias };
    },
    relation(field) {
      const known = schema?.[tableNamesMap[`${name.at(-2) ?? 'public'}.${name.at(-1) ?? ''}`] ?? ''];
      const relation = known && Object.hasOwn(known.relations, field) ? known.relations[field] : undefined;
      if (!schema || !relation) return undefined;
      const { fields: from, references } = normalizeRelation(schema, tableNamesMap, relation);
      return { join: pairsOf(from, references), target: namesOf(relation.referencedTable).name };
    },
    foreignKeyTo(target) {
      const inline = ['Pg', 'MySql', 'SQLite'].flatMap(
        (core) => (slot(source, `${core}InlineForeignKeys`) ?? []) as ForeignKey[],
      );
      const keys = [...inline, ...extrasOf(source)]
        .flatMap((each) => each.reference?.() ?? [])
        .filter(({ foreignTable }) => namesOf(foreignTable).name.join() === target.name.join());
      const [only] = keys;
      return only && keys.length === 1 ? pairsOf(only.columns, only.foreignColumns) : undefined;
    },
  };
}

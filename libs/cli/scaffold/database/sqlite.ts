import { quoted } from '../../../sql/index.js';
import {
  type Catalog,
  type Column,
  type ForeignKey,
  grouped,
  type Query,
  type Structure,
} from './catalog.js';
import { kindsOfValues, sqliteType } from './sqlite-types.js';

interface ColumnRow {
  readonly name: string;
  readonly type: string;
  readonly notnull: number;
  readonly dflt_value: string | null;
  readonly pk: number;
  readonly hidden: number;
}

interface ForeignKeyRow {
  readonly id: number;
  readonly target: string;
  readonly source: string;
  readonly referenced: string | null;
  readonly on_delete: string;
}

const TABLES = `
  SELECT name, type FROM pragma_table_list
  WHERE schema = 'main' AND name NOT LIKE 'sqlite!_%' ESCAPE '!'`;

const INDEXES = `
  SELECT i.name AS "index", i.origin, c.name FROM pragma_index_list(?) i, pragma_index_info(i.name) c
  WHERE i."unique" AND NOT i.partial ORDER BY i.seq DESC, c.seqno`;

// A foreign key may spell its target in another case, and names no columns if it means the primary key.
const FOREIGN_KEYS = `
  SELECT f.id, f."from" AS source, f.on_delete,
    coalesce((SELECT name FROM sqlite_schema WHERE type = 'table' AND name = f."table" COLLATE NOCASE), f."table") AS target,
    (SELECT name FROM pragma_table_xinfo(f."table") WHERE coalesce(name = f."to" COLLATE NOCASE, pk = f.seq + 1)) AS referenced
  FROM pragma_foreign_key_list(?) f ORDER BY f.id DESC, f.seq`;

export function sqliteCatalog(query: Query): Catalog {
  return {
    defaultSchema: 'main',
    quote: (name) => quoted('sqlite', name),
    probe: query,
    async list() {
      return (await query<{ name: string; type: string }>(TABLES)).map(({ name, type }) => ({
        name,
        isView: type === 'view',
        internal: type === 'shadow' ? 'it holds the data of a virtual table' : undefined,
      }));
    },
    // A view may name what is gone, and a virtual table a module that is not loaded.
    describe: ({ name }) =>
      describe(query, name).catch((error: unknown) => `it cannot be read (${(error as Error).message})`),
  };
}

async function describe(query: Query, table: string): Promise<Structure> {
  const rows = await query<ColumnRow>('SELECT * FROM pragma_table_xinfo(?) WHERE hidden <> 1', [table]);
  const indexes = await query<{ index: string; origin: string; name: string | null }>(INDEXES, [table]);
  const key = rows.filter(({ pk }) => pk > 0).sort((a, b) => a.pk - b.pk);
  // Only the rowid is a primary key without an index.
  const rowid = indexes.some(({ origin }) => origin === 'pk') ? undefined : key[0];
  const kinds = await kindsOfValues(
    query,
    table,
    rows.map(({ name }) => name),
  );
  const columns = rows.map((row, i): Column => ({
    name: row.name,
    ...sqliteType(row.type, kinds[i] ?? []),
    isNullable: row.notnull === 0 && row.pk === 0,
    generation: row.hidden > 1 ? 'computed' : row === rowid ? 'identity' : undefined,
    default: row.dflt_value ?? undefined,
  }));
  return {
    columns,
    primaryKey: key.map(({ name }) => name),
    uniqueKeys: grouped(indexes, ({ index }) => index)
      .map((parts) => parts.map(({ name }) => name))
      .filter((names): names is string[] => !names.includes(null)),
    foreignKeys: grouped(await query<ForeignKeyRow>(FOREIGN_KEYS, [table]), ({ id }) => id).map(
      (parts): ForeignKey => ({
        columns: parts.map(({ source }) => source),
        target: { name: parts[0].target },
        references: parts.map(({ referenced }) => referenced ?? ''),
        onDelete: parts[0].on_delete,
      }),
    ),
  };
}

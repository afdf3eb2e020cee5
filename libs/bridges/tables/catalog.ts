import { quoted, type DocumentKind, type SqlColumn, type SqlConnection } from '../../sql/index.js';
import type { Rows } from './database.js';

/** A table or view as the database has it. */
export interface StoredTable {
  readonly columns: readonly SqlColumn[];
  readonly key: readonly SqlColumn[];
  column(name: string): SqlColumn | undefined;
}

type Statement = (table: string, schema: string | undefined) => [sql: string, parameters: unknown[]];

/** Each gives text only, which every driver passes on as it is. */
const STATEMENTS: Readonly<Record<SqlConnection['dialect'], Statement>> = {
  sqlite: (table, schema) => [
    `SELECT name, type, iif("notnull" OR (pk AND upper(type) = 'INTEGER'), 'NO', 'YES') AS nullable,
       iif(pk, 'PRI', '') AS role
     FROM pragma_table_xinfo(${schema === undefined ? '?' : '?, ?'}) WHERE hidden <> 1`,
    schema === undefined ? [table] : [table, schema],
  ],
  postgres: (table, schema) => [
    `SELECT a.attname::text AS name,
       CASE t.typcategory WHEN 'A' THEN 'array' WHEN 'E' THEN 'enum' WHEN 'U' THEN b.typname::text
         ELSE format_type(b.oid, greatest(a.atttypmod, t.typtypmod)) END AS type,
       CASE WHEN a.attnotnull THEN 'NO' ELSE 'YES' END AS nullable,
       (SELECT 'PRI' FROM pg_index WHERE indrelid = a.attrelid AND indisprimary AND a.attnum = ANY(indkey)) AS role,
       (SELECT json_agg(enumlabel)::text FROM pg_enum WHERE enumtypid = t.oid) AS labels
     FROM pg_attribute a JOIN pg_type t ON t.oid = a.atttypid
       JOIN pg_type b ON b.oid = coalesce(nullif(t.typbasetype, 0), t.oid)
     WHERE a.attrelid = to_regclass($1::text) AND a.attnum > 0 AND NOT a.attisdropped ORDER BY a.attnum`,
    [quoted('postgres', ...[schema ?? [], table].flat())],
  ],
  mariadb: (table, schema) => [
    `SELECT column_name AS name, CAST(column_type AS CHAR(200)) AS type, is_nullable AS nullable,
       column_key AS role, collation_name AS collation, VERSION() AS version
     FROM information_schema.columns
     WHERE table_schema = ${schema === undefined ? 'DATABASE()' : '?'} AND table_name = ? ORDER BY ordinal_position`,
    schema === undefined ? [table] : [schema, table],
  ],
};

const DOCUMENTS = new Map<unknown, DocumentKind>([
  ['json', 'json'],
  ['jsonb', 'json'],
  ['set', 'list'],
  ['array', 'array'],
]);

const SHAPE = /^(?:geometry(?:collection)?|geography|(?:multi)?(?:point|linestring|polygon))$/;

const catalogs = new WeakMap<object, Catalog>();

export function catalogOf(database: object): Catalog {
  const catalog = catalogs.get(database) ?? new Catalog();
  catalogs.set(database, catalog);
  return catalog;
}

/** The tables of one database. Each is read once. */
export class Catalog {
  private readonly tables = new Map<string, StoredTable>();

  /** No request waits for the reading of another, whose connection may be waiting for this one's transaction. */
  async load(name: readonly string[], connection: SqlConnection): Promise<void> {
    if (this.tables.has(name.join('\0'))) return;
    const { dialect } = connection;
    const rows = await connection.execute(...STATEMENTS[dialect](name.at(-1) ?? '', name.at(-2)));
    if (rows.length === 0)
      throw new Error(`The service's 'data' names the table '${name.join('.')}', which the database lacks.`);
    const version = rows[0]?.version;
    if (typeof version === 'string' && !version.includes('MariaDB'))
      throw new Error(`The database is MySQL ${version}. Queries run on SQLite, PostgreSQL and MariaDB.`);
    this.tables.set(name.join('\0'), tableFrom(rows, dialect));
  }

  /** For one that has been loaded. */
  get(name: readonly string[]): StoredTable {
    return this.tables.get(name.join('\0')) as StoredTable;
  }
}

function tableFrom(rows: Rows, dialect: SqlConnection['dialect']): StoredTable {
  const columns = rows.map((row) => columnFrom(row as Readonly<Record<string, string | null>>, dialect));
  const folded = (name: string): string => (dialect === 'postgres' ? name : name.toLowerCase());
  const byName = new Map(columns.map((column) => [folded(column.name), column]));
  return {
    columns,
    key: columns.filter((_, index) => rows[index]?.role === 'PRI'),
    column: (name) => byName.get(folded(name)),
  };
}

function columnFrom(
  { name, type: declared, nullable, collation, labels }: Readonly<Record<string, string | null>>,
  dialect: SqlConnection['dialect'],
): SqlColumn {
  const text = (declared ?? '').toLowerCase();
  const type = text.replace(dialect === 'postgres' ? /\(.*\)/ : / ?\(.*| unsigned.*/s, '') || undefined;
  const [, precision, scale = 0] = /^(?:decimal|numeric) ?\((\d+)(?:, ?(\d+))?\)/.exec(text) ?? [];
  // PostgreSQL has types of these names that are not spatial.
  const isShape = dialect === 'postgres' ? type === 'geometry' || type === 'geography' : SHAPE.test(text);
  return {
    name: name ?? '',
    type,
    nullable: nullable === 'YES',
    collation: collation ?? undefined,
    ...(precision && { precision: Number(precision), scale: Number(scale) }),
    labels: labels ? (JSON.parse(labels) as string[]) : undefined,
    document: isShape && dialect !== 'sqlite' ? 'spatial' : DOCUMENTS.get(type),
  };
}

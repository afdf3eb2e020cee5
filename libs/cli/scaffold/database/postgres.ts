import { quoted } from '../../../sql/index.js';
import {
  type Catalog,
  type Column,
  type ColumnType,
  PROBE_SECONDS,
  type Query,
  type Structure,
  unknownType,
  withFacets,
} from './catalog.js';

/** These are served as the text that PostgreSQL writes for them. */
const AS_TEXT = [
  ...['inet', 'cidr', 'macaddr', 'macaddr8', 'xml', 'money', 'timetz', 'bit', 'varbit', 'ltree'],
  ...['int4range', 'int8range', 'numrange', 'daterange', 'tsrange', 'tstzrange'],
];

const TYPES = new Map<string, ColumnType>([
  ['bool', { name: 'boolean', loadedAs: 'boolean' }],
  ['int2', { name: 'smallint', loadedAs: 'number' }],
  ['int4', { name: 'int', loadedAs: 'number' }],
  ['int8', { name: 'bigint', loadedAs: 'string' }],
  ['float4', { name: 'real', loadedAs: 'number' }],
  ['float8', { name: 'double precision', loadedAs: 'number' }],
  ['bpchar', { name: 'char', loadedAs: 'string' }],
  ['bytea', { name: 'bytea', loadedAs: 'Buffer' }],
  ['interval', { name: 'interval', loadedAs: 'object', edmType: 'Edm.Duration' }],
  ...alike(['numeric', 'varchar', 'text', 'citext', 'uuid', 'date', 'time'], { loadedAs: 'string' }),
  ...alike(['timestamp', 'timestamptz'], { loadedAs: 'Date' }),
  ...alike(['json', 'jsonb'], { loadedAs: 'string', edmType: 'Edm.String', isJson: true }),
  ...alike(AS_TEXT, { loadedAs: 'string', edmType: 'Edm.String' }),
]);

function alike(names: readonly string[], type: Omit<ColumnType, 'name'>): [string, ColumnType][] {
  return names.map((name) => [name, { name, ...type }]);
}

interface ColumnRow {
  readonly name: string;
  readonly declared: string;
  readonly base: string;
  readonly facets: string;
  readonly dimensions: number;
  readonly labels: string[] | null;
  readonly required: boolean;
  readonly identity: boolean;
  readonly computed: boolean;
  readonly readable: boolean;
  readonly expression: string | null;
}

interface ForeignKeyRow {
  readonly columns: string[];
  readonly schema: string;
  readonly name: string;
  readonly references: string[];
  readonly action: string;
}

const TABLES = `
  SELECT n.nspname AS schema, c.relname AS name, c.relkind IN ('v', 'm') AS "isView",
    CASE WHEN c.relispartition THEN 'it is a partition of another table'
      WHEN EXISTS (SELECT FROM pg_depend WHERE classid = 'pg_class'::regclass AND objid = c.oid AND deptype = 'e')
      THEN 'it belongs to an extension' END AS internal
  FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
  WHERE c.relkind IN ('r', 'p', 'f', 'v', 'm') AND n.nspname !~ '^(pg_|information_schema$)'
    AND has_schema_privilege(n.oid, 'USAGE')`;

// Domains and arrays are unwrapped, however they are nested.
const COLUMNS = `
  SELECT a.attname AS name, format_type(a.atttypid, a.atttypmod) AS declared, b.typname AS base,
    format_type(b.oid, u.modifier) AS facets, greatest(u.depth, a.attndims) AS dimensions,
    (SELECT array_agg(enumlabel::text ORDER BY enumsortorder) FROM pg_enum WHERE enumtypid = b.oid) AS labels,
    a.attnotnull AS required, a.attidentity <> '' AS identity, a.attgenerated <> '' AS computed,
    has_column_privilege(a.attrelid, a.attnum, 'SELECT') AS readable, pg_get_expr(d.adbin, d.adrelid) AS expression
  FROM pg_attribute a
  CROSS JOIN LATERAL (
    WITH RECURSIVE steps(type, modifier, depth, step) AS (
      SELECT a.atttypid, a.atttypmod, 0, 0
      UNION ALL
      SELECT CASE t.typtype WHEN 'd' THEN t.typbasetype ELSE t.typelem END, greatest(s.modifier, t.typtypmod),
        s.depth + (t.typtype <> 'd')::int, s.step + 1
      FROM steps s JOIN pg_type t ON t.oid = s.type
      WHERE t.typtype = 'd' OR EXISTS (SELECT FROM pg_type e WHERE e.oid = t.typelem AND e.typarray = t.oid)
    ) SELECT * FROM steps ORDER BY step DESC LIMIT 1
  ) u
  JOIN pg_type b ON b.oid = u.type
  LEFT JOIN pg_attrdef d ON d.adrelid = a.attrelid AND d.adnum = a.attnum
  WHERE a.attrelid = $1::regclass AND a.attnum > 0 AND NOT a.attisdropped ORDER BY a.attnum`;

const namesOf = (table: string, numbers: string): string => `ARRAY(
  SELECT attname::text FROM unnest(${numbers}) WITH ORDINALITY k(number, place)
  JOIN pg_attribute ON attrelid = ${table} AND attnum = number ORDER BY place)`;

const KEYS = `
  SELECT indisprimary AS "isPrimary", ${namesOf('indrelid', '(indkey::int2[])[0:indnkeyatts - 1]')} AS columns
  FROM pg_index
  WHERE indrelid = $1::regclass AND indisunique AND indisvalid AND indpred IS NULL AND indexprs IS NULL
  ORDER BY indexrelid`;

// A foreign key to a partitioned table has a child for each partition.
const FOREIGN_KEYS = `
  SELECT ${namesOf('conrelid', 'conkey')} AS columns, n.nspname AS schema, t.relname AS name,
    ${namesOf('confrelid', 'confkey')} AS "references",
    CASE confdeltype WHEN 'c' THEN 'CASCADE' WHEN 'n' THEN 'SET NULL' ELSE '' END AS action
  FROM pg_constraint f JOIN pg_class t ON t.oid = confrelid JOIN pg_namespace n ON n.oid = t.relnamespace
  WHERE conrelid = $1::regclass AND contype = 'f' AND conparentid = 0 ORDER BY f.oid`;

export async function postgresCatalog(query: Query): Promise<Catalog> {
  const [current] = await query<{ name: string | null }>('SELECT current_schema() AS name');
  const defaultSchema = current?.name ?? '';
  const ifOther = (schema: string): string | undefined => (schema === defaultSchema ? undefined : schema);
  return {
    defaultSchema,
    quote: (name) => quoted('postgres', name),
    async list() {
      const rows = await query<{ schema: string; name: string; isView: boolean; internal: string | null }>(
        TABLES,
      );
      return rows.map((row) => ({
        ...row,
        schema: ifOther(row.schema),
        internal: row.internal ?? undefined,
      }));
    },
    async describe({ schema = defaultSchema, name }): Promise<Structure | string> {
      const table = [quoted('postgres', schema, name)];
      const columns = await query<ColumnRow>(COLUMNS, table);
      if (columns.length > 0 && !columns.some(({ readable }) => readable)) return 'this user may not read it';
      const keys = await query<{ isPrimary: boolean; columns: string[] }>(KEYS, table);
      return {
        columns: columns.map(columnOf),
        primaryKey: keys.find(({ isPrimary }) => isPrimary)?.columns ?? [],
        uniqueKeys: keys.map((key) => key.columns),
        foreignKeys: (await query<ForeignKeyRow>(FOREIGN_KEYS, table)).map((row) => ({
          columns: row.columns,
          target: { schema: ifOther(row.schema), name: row.name },
          references: row.references,
          onDelete: row.action,
        })),
      };
    },
    async probe<Row>(sql: string) {
      await query(`BEGIN READ ONLY; SET LOCAL statement_timeout = '${PROBE_SECONDS}s'`);
      return query<Row>(sql).finally(() => query('ROLLBACK'));
    },
  };
}

function columnOf(row: ColumnRow): Column {
  const isSerial = row.identity || row.expression?.startsWith('nextval(');
  return {
    name: row.name,
    type: row.readable ? typeOf(row) : { fault: 'this user may not read it' },
    isNullable: !row.required,
    generation: row.computed ? 'computed' : isSerial ? 'identity' : undefined,
    default: row.expression ?? undefined,
  };
}

function typeOf({ declared, base, facets, dimensions, labels }: ColumnRow): Column['type'] {
  const type: ColumnType | undefined = labels
    ? { name: 'enum', loadedAs: 'string', labels }
    : TYPES.get(base);
  if (!type || (dimensions > 0 && (type.isJson || base === 'interval'))) return unknownType(declared);
  if (dimensions > 1) return { fault: 'it is an array of arrays' };
  return { ...withFacets(type, facets), isList: dimensions > 0 };
}

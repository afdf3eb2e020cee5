import { quoted } from '../../../sql/index.js';
import {
  type Catalog,
  type Column,
  type ColumnType,
  grouped,
  PROBE_SECONDS,
  type Query,
  type Structure,
  unknownType,
  withFacets,
} from './catalog.js';

/** TypeORM calls each of these what MariaDB does. JSON is `longtext` to both. */
const TYPES: readonly (readonly [RegExp, Omit<ColumnType, 'name'>])[] = [
  [/^((tiny|small|medium)?int|year|float|double)$/, { loadedAs: 'number' }],
  [/^(bigint|decimal|(var)?char|(tiny|medium|long)?text|date|time|uuid|enum)$/, { loadedAs: 'string' }],
  [/^set$/, { loadedAs: 'string', isList: true }],
  [/^(datetime|timestamp)$/, { loadedAs: 'Date' }],
  [/^((var)?binary|(tiny|medium|long)?blob)$/, { loadedAs: 'Buffer' }],
  [/^inet[46]$/, { loadedAs: 'string', edmType: 'Edm.String' }],
];

const BOOLEANS = new Map<string, ColumnType>([
  ['tinyint(1)', { name: 'boolean', loadedAs: 'boolean' }],
  ['bit(1)', { name: 'bit', loadedAs: 'Buffer', edmType: 'Edm.Boolean' }],
]);

const ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r', '0': '\0' };

interface ColumnRow {
  readonly name: string;
  readonly base: string;
  readonly declared: string;
  readonly nullable: string;
  readonly extra: string;
  readonly formula: string | null;
  readonly expression: string | null;
  readonly privileges: string;
}

interface ForeignKeyRow {
  readonly id: string;
  readonly source: string;
  readonly home: string;
  readonly target: string;
  readonly referenced: string;
}

const TABLES = `
  SELECT table_name AS name, table_type AS type FROM information_schema.tables
  WHERE table_schema = DATABASE() AND table_type <> 'SEQUENCE'`;

const OF_TABLE = 'table_schema = DATABASE() AND table_name = ?';

const COLUMNS = `
  SELECT column_name AS name, data_type AS base, column_type AS declared, is_nullable AS nullable,
    extra AS extra, generation_expression AS formula, column_default AS expression, privileges AS privileges
  FROM information_schema.columns WHERE ${OF_TABLE} ORDER BY ordinal_position`;

const KEYS = `
  SELECT index_name AS id, column_name AS name FROM information_schema.statistics
  WHERE ${OF_TABLE} AND non_unique = 0 ORDER BY index_name, seq_in_index`;

const FOREIGN_KEYS = `
  SELECT constraint_name AS id, column_name AS source, referenced_table_schema AS home,
    referenced_table_name AS target, referenced_column_name AS referenced
  FROM information_schema.key_column_usage
  WHERE ${OF_TABLE} AND referenced_table_name IS NOT NULL ORDER BY constraint_name, ordinal_position`;

const DELETE_RULES = `
  SELECT constraint_name AS id, delete_rule AS action FROM information_schema.referential_constraints
  WHERE constraint_schema = DATABASE() AND table_name = ?`;

export async function mariadbCatalog(query: Query): Promise<Catalog> {
  const [server] = await query<{ version: string; name: string }>(
    'SELECT VERSION() AS version, DATABASE() AS name',
  );
  if (!server?.version.includes('MariaDB'))
    throw new Error('The server is MySQL, which is not supported. MariaDB is.');
  return {
    defaultSchema: server.name,
    quote: (name) => quoted('mariadb', name),
    async list() {
      const rows = await query<{ name: string; type: string }>(TABLES);
      return rows.map(({ name, type }) => ({ name, isView: type === 'VIEW' }));
    },
    describe: ({ name }) => describe(query, server.name, name),
    async probe<Row>(sql: string) {
      await query('START TRANSACTION READ ONLY');
      return query<Row>(`SET STATEMENT max_statement_time = ${PROBE_SECONDS} FOR ${sql}`).finally(() =>
        query('ROLLBACK'),
      );
    },
  };
}

async function describe(query: Query, database: string, table: string): Promise<Structure | string> {
  const columns = await query<ColumnRow>(COLUMNS, [table]);
  if (columns.length === 0) return 'it cannot be read';
  // The keys of a system-versioned table end in a column that has one value in all current rows.
  const rowEnd = columns.find(({ formula }) => formula === 'ROW END')?.name;
  const parts = (await query<{ id: string; name: string }>(KEYS, [table])).filter(
    ({ name }) => name !== rowEnd,
  );
  const rules = await query<{ id: string; action: string }>(DELETE_RULES, [table]);
  return {
    columns: columns.map(columnOf),
    primaryKey: parts.filter(({ id }) => id === 'PRIMARY').map(({ name }) => name),
    uniqueKeys: grouped(parts, ({ id }) => id).map((key) => key.map(({ name }) => name)),
    foreignKeys: grouped(await query<ForeignKeyRow>(FOREIGN_KEYS, [table]), ({ id }) => id).map((key) => ({
      columns: key.map(({ source }) => source),
      target: { schema: key[0].home === database ? undefined : key[0].home, name: key[0].target },
      references: key.map(({ referenced }) => referenced),
      onDelete: rules.find(({ id }) => id === key[0].id)?.action ?? '',
    })),
  };
}

function columnOf(row: ColumnRow): Column {
  return {
    name: row.name,
    type: row.privileges.includes('select') ? typeOf(row) : { fault: 'this user may not read it' },
    isNullable: row.nullable === 'YES',
    generation: row.formula ? 'computed' : row.extra.includes('auto_increment') ? 'identity' : undefined,
    default: row.expression ?? undefined,
  };
}

function typeOf({ base, declared }: ColumnRow): Column['type'] {
  const boolean = BOOLEANS.get(declared);
  if (boolean) return boolean;
  const [, kind] = TYPES.find(([pattern]) => pattern.test(base)) ?? [];
  if (!kind) return unknownType(declared);
  const type = { name: base, ...kind };
  if (base === 'enum' || base === 'set') return { ...type, labels: labelsIn(declared) };
  return { ...withFacets(type, declared), unsigned: declared.includes('unsigned') };
}

function labelsIn(declared: string): string[] {
  return [...declared.matchAll(/'((?:[^'\\]|''|\\.)*)'/gs)].map(([, label = '']) =>
    label.replace(/''|\\(.)/gs, (_, escaped: string = "'") => ESCAPES[escaped] ?? escaped),
  );
}

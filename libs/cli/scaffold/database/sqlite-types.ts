import { quoted } from '../../../sql/index.js';
import { type Column, type ColumnType, type Query, withFacets } from './catalog.js';

/** SQLite takes any text as a type. The first row that matches decides. */
const TYPES: readonly (readonly [RegExp, ColumnType['name'], ColumnType['loadedAs']])[] = [
  [/^(bool|boolean|bit|tinyint ?\(1\))$/, 'boolean', 'boolean'],
  // Whatever its name, an integer has 64 bits.
  [/\b(tiny|small|medium|big)?int(eger|\d+)?\b/, 'bigint', 'number'],
  [/char/, 'varchar', 'string'],
  [/text|clob|^(string|json|uuid|guid)$/, 'text', 'string'],
  [/blob|binary|bytea/, 'blob', 'Buffer'],
  [/real|floa|doub/, 'real', 'number'],
  [/^(numeric|number|dec|decimal|money)\b/, 'decimal', 'number'],
  [/^(datetime|timestamp)/, 'datetime', 'Date'],
  [/^date$/, 'date', 'string'],
  [/^time\b/, 'time', 'string'],
];

const TEXTS = ['text', 'date', 'datetime', 'time'];
const NUMBERS = ['integer', 'real'];

/** The kinds of value that can be served as each type. A column with no type takes the first that fits. */
const HOLDS = new Map([
  ['decimal', NUMBERS],
  ['text', TEXTS],
  ['blob', ['blob']],
  ['varchar', TEXTS],
  ['bigint', ['integer']],
  ['real', NUMBERS],
  ['boolean', NUMBERS],
  ['date', ['date']],
  ['datetime', ['date', 'datetime']],
  ['time', ['time']],
]);

const kindOf = (column: string): string => `CASE
  WHEN typeof(${column}) <> 'text' THEN nullif(typeof(${column}), 'null')
  WHEN ${column} GLOB '????-??-??' THEN 'date'
  WHEN ${column} GLOB '????-??-??[ T]??:??*' THEN 'datetime'
  WHEN ${column} GLOB '??:??*' THEN 'time' ELSE 'text' END`;

/** What each column holds in the first rows. */
export async function kindsOfValues(
  query: Query,
  table: string,
  columns: readonly string[],
): Promise<string[][]> {
  const items = columns.map((name, i) => `group_concat(DISTINCT ${kindOf(quoted('sqlite', name))}) AS c${i}`);
  const [row] = await query<Record<string, string | null>>(
    `SELECT ${items.join(', ')} FROM (SELECT * FROM ${quoted('sqlite', table)} LIMIT 1000)`,
  );
  return columns.map((_, i) => row?.[`c${i}`]?.split(',') ?? []);
}

/** SQLite enforces no type: old Rails apps keep 't' and 'f' in a boolean, and Prisma a number in a datetime. */
export function sqliteType(declared: string, kinds: readonly string[]): Pick<Column, 'type' | 'isRetyped'> {
  const fits = (name: string): boolean => kinds.every((kind) => HOLDS.get(name)?.includes(kind));
  const type = typeNamed(declared);
  if (type && fits(type.name)) return { type };
  if (kinds.length === 0) return { type: { fault: 'neither a known type nor a value says what it holds' } };
  const candidates = [...(type?.name === 'date' ? ['datetime'] : []), ...HOLDS.keys()];
  return {
    type: typeNamed(candidates.find(fits) ?? '') ?? { fault: 'its values are of several types' },
    isRetyped: type !== undefined,
  };
}

function typeNamed(declared: string): ColumnType | undefined {
  const row = TYPES.find(([pattern]) => pattern.test(declared.toLowerCase()));
  return row && withFacets({ name: row[1], loadedAs: row[2] }, declared);
}

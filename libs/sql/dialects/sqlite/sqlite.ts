import { Edm } from '../../../edm/index.js';
import { OPERATIONS, type OperationId } from '../../../query/index.js';
import type { SqliteDatabase } from '../../source.js';
import { renamed, valueIn, type Form, type Term } from '../../terms/term.js';
import { tooLarge } from '../../text/refusals.js';
import { doubleQuoted, naming, storageTable } from '../common.js';
import type { Dialect } from '../dialect.js';
import { COLUMNS } from './columns.js';
import { DOCUMENTS } from './documents.js';
import {
  ANY,
  BLOB,
  COMPUTED_FLOAT,
  computedForm,
  FLOAT,
  INTEGER,
  literalForm,
  NUMERIC,
  REAL,
  SMALL_INTEGER,
  SORTABLE,
} from './forms.js';
import { registerFunctions, typeArgument } from './functions.js';
import { JSON_IN_SQLITE, registerJsonFunction } from './json/json.js';
import { sumOfAmounts } from './amounts.js';

const field = (start: number, length: number) => (text: string) =>
  `CAST(substr(${text}, ${start}, ${length}) AS INTEGER)`;

/** Where SQLite's own answer is the right one. Its `length` and `substr` stop at a NUL, so they are not here. */
const NATIVE: Partial<Record<OperationId, (a: string, b: string) => string>> = {
  addInt32: (a, b) => `(${a} + ${b})`,
  subInt32: (a, b) => `(${a} - ${b})`,
  mulInt32: (a, b) => `(${a} * ${b})`,
  divInt32: (a, b) => `(CAST(${a} AS INTEGER) / CAST(${b} AS INTEGER))`,
  modInt32: (a, b) => `(${a} % ${b})`,
  negateInt32: (a) => `(0 - ${a})`,
  contains: (text, part) => `(instr(${text}, ${part}) > 0)`,
  startsWith: (text, part) => `(instr(${text}, ${part}) = 1)`,
  indexOf: (text, part) => `(instr(${text}, ${part}) - 1)`,
  concat: (a, b) => `(${a} || ${b})`,
  yearOfDate: field(1, 4),
  year: field(1, 4),
  monthOfDate: field(6, 2),
  month: field(6, 2),
  dayOfDate: field(9, 2),
  day: field(9, 2),
  hour: field(12, 2),
  minute: field(15, 2),
  second: field(18, 2),
  date: (stamp) => `substr(${stamp}, 1, 10)`,
};

const EXACT_FORMS: readonly Form[] = [SMALL_INTEGER, INTEGER, NUMERIC, REAL, SORTABLE];

const LIMITS: readonly (readonly [RegExp, string])[] = [
  [/tables in a join|too many FROM clause terms|too many references/, 'it joins too many tables'],
  [/Expression tree is too large|parser stack overflow|Recursion limit/i, 'it is nested too deeply'],
  [
    /too many (?:columns|terms|SQL variables|arguments)|more than \d+ aggregate terms/,
    'it has too many parts',
  ],
  [/string or blob too big|statement too long/, 'a value in it is too long'],
];

function unify(terms: readonly Term[]): readonly Term[] {
  const forms = new Set(terms.map(({ form }) => form));
  if (forms.size === 1) return terms;
  if (forms.has(FLOAT)) return terms.map((term) => ({ ...term, form: COMPUTED_FLOAT }));
  if (!EXACT_FORMS.some((form) => forms.has(form))) return terms;
  if (!forms.has(SORTABLE) && !forms.has(REAL)) {
    return terms.map((term) => ({ ...term, form: forms.has(NUMERIC) ? NUMERIC : INTEGER }));
  }
  return terms.map((term) => {
    const sql = term.form === SORTABLE ? term.sql : `odata_normal(${term.sql}, ${typeArgument(Edm.Decimal)})`;
    return { ...renamed(term, sql), form: SORTABLE };
  });
}

const prepared = new WeakSet<SqliteDatabase>();

export const SQLITE: Dialect = {
  maxParameters: 32_766,
  maxParameterBytes: 250_000_000,
  // It runs on the process's one thread, so every other request waits.
  statementTimeout: 5000,
  inTime: (deadline, column) => `odata_in_time(${deadline}, ${column})`,
  // Its arithmetic is that of our own functions, which no value makes fail.
  fence: '',
  nullsLast: false,
  perParent: 'keys',
  storages: storageTable({
    text: 'text, varchar, character, char, varying character, nchar, native character, nvarchar, clob, uuid',
    integer: 'integer, int, int2, int8, tinyint, smallint, mediumint, bigint, unsigned big int',
    decimal: 'decimal, numeric',
    double: 'real, double, double precision, float',
    boolean: 'boolean',
    date: 'date',
    timestamp: 'datetime, timestamp',
    time: 'time',
    binary: 'blob',
  }),

  prepare({ sqlite }) {
    if (!sqlite) throw new TypeError("A connection to SQLite needs 'sqlite', its better-sqlite3 database.");
    if (prepared.has(sqlite)) return;
    registerFunctions(sqlite);
    registerJsonFunction(sqlite);
    prepared.add(sqlite);
  },
  quote: doubleQuoted,
  placeholder: () => '?',
  // A column of text would be compared with '2.0'.
  asInteger: SMALL_INTEGER.cast,
  // With a bare parameter there, SQLite plans the statement anew each time it runs.
  rowCount: SMALL_INTEGER.cast,
  explain({ message }) {
    const [, limit] = LIMITS.find(([pattern]) => pattern.test(String(message))) ?? [];
    return limit === undefined ? undefined : tooLarge(limit);
  },
  tuples: (alias) => ({
    table: (json) => `json_each(${json}) ${alias}`,
    ordinal: `(${alias}.key + 1)`,
    item: (index) => `(${alias}.value ->> ${index})`,
  }),
  once: naming(''),
  documents: DOCUMENTS,
  json: JSON_IN_SQLITE,

  column: (reference) => COLUMNS[reference.type.family as keyof typeof COLUMNS](reference),
  stored: (sql, storage) => ({ sql, form: storage === 'binary' ? BLOB : ANY }),
  literal(value, type) {
    const form = literalForm(value, type);
    return { sql: valueIn(form, value), form, type, nullable: value === null, constant: value };
  },
  unify,
  call(operation, args) {
    const { returns } = OPERATIONS[operation];
    const operands = args.map(({ sql }) => sql);
    const native = NATIVE[operation]?.(...(operands as [string, string]));
    if (native === undefined)
      return { sql: `odata_${operation}(${operands.join(', ')})`, form: computedForm(returns) };
    return { sql: native, form: returns === Edm.Int64 ? INTEGER : computedForm(returns) };
  },
  convert: ({ sql, type }, to) => ({
    sql: `odata_convert(${sql}, ${typeArgument(type)}, ${typeArgument(to)})`,
    form: computedForm(to),
  }),
  sum({ sql, form, type, column }, over) {
    if (type.family === 'float') return { sql: `odata_total(${sql})${over}`, form: COMPUTED_FLOAT };
    if (form === SMALL_INTEGER) return { sql: `SUM(${sql})${over}`, form: INTEGER };
    const isStoredAmount = sql === column && (form === NUMERIC || form === REAL);
    return { sql: isStoredAmount && !over ? sumOfAmounts(sql) : `odata_sum(${sql})${over}`, form: SORTABLE };
  },
  extreme: (method, { sql }) => `${method}(${sql})`,
};

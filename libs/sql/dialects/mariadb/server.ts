import { Edm, type Scalar } from '../../../edm/index.js';
import { WHITE_SPACE } from '../../../query/index.js';
import { guidCases } from '../../terms/forms.js';
import { type Hint, valueIn } from '../../terms/term.js';
import { repeating } from '../common.js';
import type { ColumnReference, ColumnTerm, Storage } from '../dialect.js';
import { UNIX_EPOCH } from '../servers/numbers.js';
import type { Server } from '../servers/server.js';
import {
  BINARY_COLLATION,
  binaryText,
  BOOLEAN,
  BYTES,
  decimalCast,
  decimalForm,
  FLOAT,
  INTEGER,
  STORED,
  TEXT,
  YIELDING_TEXT,
} from './forms.js';

/** MariaDB counts from the year 0. */
const [FIRST_DAY, FIRST_SECOND] = [366, 31_622_400];

const SECONDS: Partial<Record<Storage, (sql: string) => string>> = {
  date: (sql) => `(TO_SECONDS(${sql}) - ${FIRST_SECOND})`,
  timestamp: (sql) => `(TO_SECONDS(${sql}) - ${FIRST_SECOND} + MICROSECOND(${sql}) * 0.000001)`,
  // Of a TIMESTAMP column, this reads what is stored, and not what the session's zone makes of it.
  instant: (sql) => `(UNIX_TIMESTAMP(${sql}) + ${UNIX_EPOCH})`,
  time: (sql) => `TIME_TO_SEC(${sql})`,
};

/** Only the newest collations know the case of all letters. */
const mapCase = (name: string) => (text: string) =>
  binaryText(`${name}(${text} COLLATE utf8mb4_uca1400_as_cs)`);

const EDGES = `\\A[${WHITE_SPACE}]++|(?<![${WHITE_SPACE}])[${WHITE_SPACE}]++\\z`;

function textColumn({ sql, storage, column }: ColumnReference): ColumnTerm {
  if (storage === 'text' && column.collation === BINARY_COLLATION) {
    return { sql: binaryText(sql), form: TEXT, indexed: { sql, form: TEXT } };
  }
  const only =
    (isHeld: (value: Scalar) => boolean, otherwise?: []): Hint['equal'] =>
    (value) =>
      isHeld(value) ? [value] : otherwise;
  const { labels } = column;
  const hints: Partial<Record<Storage, Hint[]>> = {
    // Comparing with a character that the column's character set lacks is an error, unless a collation is named.
    text: [
      { sql, form: YIELDING_TEXT, equal: only((value) => /^[ -~]*$/.test(String(value))) },
      { sql, form: TEXT, equal: (value) => [value] },
    ],
    other: labels
      ? [{ sql, form: YIELDING_TEXT, equal: only((value) => labels.includes(String(value)), []) }]
      : [{ sql, form: TEXT, equal: (value) => [value] }],
    uuid: [{ sql, form: YIELDING_TEXT, equal: only((value) => Edm.Guid.fromJs(value) !== undefined) }],
  };
  return { sql: binaryText(sql), form: TEXT, hints: hints[storage] };
}

export const SERVER: Server = {
  name: 'MariaDB',
  // A derived table cannot see the query around it here.
  once: repeating,
  forms: { text: TEXT, boolean: BOOLEAN, integer: INTEGER, float: FLOAT, binary: BYTES },
  decimal: decimalForm,

  asText: binaryText,
  asInteger: INTEGER.cast,
  asDecimal: (sql, fraction) => decimalCast(fraction)(sql),
  asFloat: FLOAT.cast,
  floatAsDecimal: (sql, fraction) => decimalCast(fraction)(sql),
  decimalAsText: (sql) => `TRIM(TRAILING '.' FROM TRIM(TRAILING '0' FROM ${binaryText(`${sql} + 0.0`)}))`,
  // A quotient has as many places as its dividend, and a few more.
  quotient: (a, b, places) =>
    `TRUNCATE(${places === 0 ? a : `${a} * 1.${'0'.repeat(places)}`} / ${b}, ${places})`,
  concat: (...texts) => `CONCAT(${texts.join(', ')})`,
  position: (text, part) => `LOCATE(${part}, ${text})`,
  matches: (text, pattern) => `(${text} REGEXP ${valueIn(TEXT, `\\A${pattern}\\z`)})`,
  matched: (text, pattern) => `NULLIF(REGEXP_SUBSTR(${text}, ${valueIn(TEXT, pattern)}), '')`,
  dayAt: (days) => `FROM_DAYS(${days} + ${FIRST_DAY})`,
  dayAsText: (day) => `DATE_FORMAT(${day}, '%Y-%m-%d')`,

  seconds: (sql, storage) => SECONDS[storage]?.(sql) ?? sql,
  temporalForms: { date: STORED.date, timestamp: STORED.timestamp, time: STORED.time },
  textColumn,
  // The type UUID has an order of its own.
  guidIndex: ({ sql, storage }) =>
    storage === 'other' ? {} : { hints: [{ sql, form: YIELDING_TEXT, equal: guidCases }] },

  operations: {
    toLower: mapCase('LOWER'),
    toUpper: mapCase('UPPER'),
    trim: (text) => `REGEXP_REPLACE(${text}, ${valueIn(TEXT, EDGES)}, '')`,
    modDouble: (a, b) => `MOD(${a}, NULLIF(${b}, 0))`,
  },
  conversions: {},
};

import { Edm, type Scalar } from '../../../edm/index.js';
import { WHITE_SPACE } from '../../../query/index.js';
import { guidCases } from '../../terms/forms.js';
import type { Hint } from '../../terms/term.js';
import { parameter } from '../../text/marks.js';
import { naming } from '../common.js';
import type { ColumnReference } from '../dialect.js';
import { UNIX_EPOCH } from '../servers/numbers.js';
import type { Server } from '../servers/server.js';
import {
  binaryText,
  BOOLEAN,
  BYTES,
  castTo,
  FLOAT,
  TIMESTAMP,
  INTEGER,
  NUMERIC,
  STORED,
  TEXT,
  UNTYPED,
} from './forms.js';
import { toLower, toUpper } from './letter-case.js';

const once = naming(' OFFSET 0');
const numeric = NUMERIC.cast;
const matches: Server['matches'] = (text, pattern) => `(${text} ~ ${parameter(`^${pattern}$`)})`;

/** A direct cast would keep 15 digits only. */
const floatAsDecimal = (sql: string): string =>
  `NULLIF(NULLIF(NULLIF(${numeric(`CAST(${sql} AS text)`)}, 'NaN'), 'Infinity'), '-Infinity')`;

const DECIMAL = '[+-]?[0-9]+([.][0-9]+)?([eE][+-]?[0-9]{1,3})?';

/** An index has the column's own collation and type, in which more may be equal than in OData, but never less. */
function equalityHints({ sql, storage, column: { labels } }: ColumnReference): Hint[] {
  const among =
    (isHeld: (value: Scalar) => boolean): Hint['equal'] =>
    (value) =>
      isHeld(value) ? [value] : [];
  if (labels) return [{ sql, form: UNTYPED, equal: among((value) => labels.includes(String(value))) }];
  if (storage === 'uuid')
    return [{ sql, form: STORED.uuid, equal: among((value) => Edm.Guid.fromJs(value) === value) }];
  const isText = storage === 'text' || storage === 'char' || storage === 'citext';
  const column = isText ? { sql, form: STORED[storage] } : { sql: STORED.text.cast(sql), form: STORED.text };
  return [{ ...column, equal: (value) => [value] }];
}

/** As JavaScript prints it, which has an exponent only below 1e-6 and from 1e21. */
function floatAsText(x: string): string {
  const printed = `replace(replace(CAST(${x} AS text), 'Infinity', 'INF'), 'e-0', 'e-')`;
  const isPlain = `${x} = 0 OR (abs(${x}) >= 1e-6 AND abs(${x}) < 1e21)`;
  return binaryText(`CASE WHEN ${isPlain} THEN CAST(${floatAsDecimal(x)} AS text) ELSE ${printed} END`);
}

function textAsDecimal(text: string): string {
  const isSized = `CASE WHEN abs(${numeric(text)}) < 1e201 AND (${numeric(text)} = 0 OR abs(${numeric(text)}) >= 1e-200)`;
  return `CASE WHEN char_length(${text}) <= 200 AND ${matches(text, DECIMAL)} THEN ${isSized} THEN ${numeric(text)} END END`;
}

function textAsFloat(text: string): string {
  const size = `abs(${numeric(text)})`;
  const number = `CASE WHEN ${size} < 2.5e-324 THEN 0 WHEN ${size} < 1.7976931348623158e308 THEN ${FLOAT.cast(text)} END`;
  return `CASE WHEN ${text} IN ('INF', '-INF', 'NaN') THEN ${FLOAT.cast(text)} WHEN ${matches(text, DECIMAL)} THEN ${number} END`;
}

export const SERVER: Server = {
  name: 'PostgreSQL',
  once,
  forms: { text: TEXT, boolean: BOOLEAN, integer: INTEGER, float: FLOAT, binary: BYTES },
  decimal: () => NUMERIC,

  asText: binaryText,
  asInteger: INTEGER.cast,
  asDecimal: numeric,
  asFloat: FLOAT.cast,
  floatAsDecimal,
  decimalAsText: (sql) => binaryText(`trim_scale(${numeric(sql)})`),
  // The operator `/` keeps about 16 digits.
  quotient: (a, b, places) =>
    places === 0 ? `div(${a}, ${b})` : `(div(${a} * 1e${places}, ${b}) * 1e-${places})`,
  concat: (...texts) => `(${texts.join(' || ')})`,
  position: (text, part) => `strpos(${text}, ${part})`,
  matches,
  matched: (text, pattern) => `substring(${text} FROM ${TEXT.cast(parameter(pattern))})`,
  dayAt: (days) => `(DATE '0001-01-01' + ${castTo('integer')(days)})`,
  dayAsText: (day) => `to_char(CAST(${day} AS timestamp), 'YYYY-MM-DD')`,

  seconds: (sql, storage) =>
    storage === 'time' || storage === 'interval'
      ? `EXTRACT(EPOCH FROM ${sql})`
      : `(EXTRACT(EPOCH FROM ${sql}) + ${UNIX_EPOCH})`,
  temporalForms: { date: STORED.date, timestamp: TIMESTAMP, instant: TIMESTAMP, time: STORED.time },
  textColumn(reference) {
    const term = { sql: binaryText(reference.sql), form: TEXT };
    return { ...term, indexed: term, hints: equalityHints(reference) };
  },
  guidIndex({ sql, storage }) {
    if (storage === 'uuid') return { indexed: { sql, form: STORED.uuid } };
    return storage === 'other' ? {} : { hints: [{ sql, form: STORED[storage], equal: guidCases }] };
  },

  operations: {
    toLower: (text) => toLower(text, once),
    toUpper: (text) => toUpper(text, once),
    trim: (text) => `btrim(${text}, ${parameter(WHITE_SPACE)})`,
    modDouble: undefined,
  },
  conversions: {
    'float>decimal': ({ sql }) => ({ sql: floatAsDecimal(sql), form: NUMERIC }),
    'float>string': ({ sql }) => ({ sql: once([sql], floatAsText), form: TEXT }),
    'string>decimal': ({ sql }) => ({ sql: once([sql], textAsDecimal), form: NUMERIC }),
    'string>float': ({ sql }) => ({ sql: once([sql], textAsFloat), form: FLOAT }),
  },
};

import { Edm, primitiveTypeNamed, type ScalarType } from '../../../../edm/index.js';
import { scalarWriter } from '../../../../formats/index.js';
import type { BuiltMember, JsonText, Spelling } from '../../../json/json-text.js';
import type { SqliteDatabase } from '../../../source.js';
import type { Form } from '../../../terms/term.js';
import { isScaledExactly, scaled } from '../amounts.js';
import {
  BOOLEAN,
  computedForm,
  FLOAT,
  INTEGER,
  NUMERIC,
  REAL,
  SMALL_INTEGER,
  TEXT,
  TIMESTAMP,
} from '../forms.js';
import { typeArgument } from '../functions.js';
import { objectsFromArrays } from './objects.js';
import { amount, date, guid, quoted, ready, text, timestamp, whole } from './spellings.js';

// Each function or operator on a value costs SQLite about as much as to write it. So it only lists a row's values,
// with one `json_array`, and they get their names and their spelling on the way out.

/** SQLite's functions take 127. */
const MAX_ARGUMENTS = 100;

/** No spelling takes a fraction. */
const UNWRITABLE = '0.5';

/** A column can hold anything. `odata_json` writes what is unusual for a number, and that comes in a string. */
type Listed = (x: string, unusual: string) => string;

/** SQLite would take some blobs for JSON of its own. They sort after all else. */
const unlessBlob: Listed = (x) => `CASE WHEN ${x} >= x'' THEN ${UNWRITABLE} ELSE ${x} END`;

const usually =
  (cases: (x: string) => string): Listed =>
  (x, unusual) =>
    `CASE ${cases(x)} WHEN ${x} IS NOT NULL THEN ${unusual} END`;

// `+x` keeps a column from converting what it is compared with.
const asWhole = usually((x) => `WHEN +${x} = ${x} | 0 THEN ${x} | 0`);
/** By itself, SQLite prints a double with too many digits or too few. */
const asAmount = usually((x) => `WHEN ${isScaledExactly(x)} THEN ${scaled(x)}`);

const FORMS: readonly (readonly [Form, Listed, Spelling])[] = [
  [TEXT, unlessBlob, text],
  [BOOLEAN, usually((x) => `WHEN +${x} = 0 THEN 'false' WHEN +${x} = 1 THEN 'true'`), ready],
  [SMALL_INTEGER, asWhole, whole],
  [INTEGER, usually((x) => `WHEN typeof(${x}) = 'integer' THEN ${x}`), whole],
  [NUMERIC, asAmount, amount],
  [REAL, asAmount, amount],
  [FLOAT, asAmount, amount],
  [TIMESTAMP, unlessBlob, timestamp],
  [computedForm(Edm.Date), unlessBlob, date],
  [computedForm(Edm.Guid), unlessBlob, guid],
];

export const JSON_IN_SQLITE: JsonText = {
  mark: (byte) => `char(${byte})`,
  unwritable: UNWRITABLE,
  // As text it would be decoded, only to be encoded again.
  select: (all) => `CAST(${all} AS BLOB)`,

  value(term, lift, isQuoted) {
    const { sql, form } = term.plain ?? term;
    const index = FORMS.findIndex(([known]) => known === form);
    const [, listed, spelling] = FORMS[index] ?? [];
    if (!listed || !spelling) return undefined;

    const x = lift(sql);
    const unusual = `odata_json(${form.select(x)}, ${index}, ${typeArgument(term.type)})`;
    return { kind: 'value', sql: listed(x, unusual), spelling: isQuoted ? quoted(spelling) : spelling };
  },

  object: arraysOf,
  finish: objectsFromArrays,
};

/** An array for each run of values, and each expansion between two. The first may be empty. */
function arraysOf(members: readonly BuiltMember[]): string {
  const parts: (string | string[])[] = [[]];
  for (const { kind, sql } of members) {
    const run = parts.at(-1);
    if (kind !== 'value') parts.push(sql);
    else if (Array.isArray(run) && run.length < MAX_ARGUMENTS) run.push(sql);
    else parts.push([sql]);
  }
  return parts.map((part) => (Array.isArray(part) ? `json_array(${part.join(', ')})` : part)).join(' || ');
}

export function registerJsonFunction(database: SqliteDatabase): void {
  database.function('odata_json', { deterministic: true }, (selected, index, name) => {
    const value = FORMS[index as number]?.[0].decode(selected);
    const type = primitiveTypeNamed(name as string) as ScalarType;
    return value === undefined ? Number(UNWRITABLE) : scalarWriter(type, { ieee754Compatible: false })(value);
  });
}

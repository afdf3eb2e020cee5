import { Edm, primitiveTypeNamed, type ScalarType } from '../../../edm/index.js';
import { scalarWriter } from '../../../formats/index.js';
import { MARKS } from '../../json/json-rows.js';
import type { SqliteDatabase } from '../../source.js';
import type { Form } from '../../terms/term.js';
import type { JsonText } from '../dialect.js';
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
} from './forms.js';
import { typeArgument } from './functions.js';
import { finishTimestamps, TIMESTAMP_LENGTH } from './json-timestamps.js';

// A column can hold anything. What is usual for its type is written by SQLite, and the rest by `odata_json`.
// Operators cost a fraction of what functions do, and `+x` keeps a column from converting what it is compared with.

type Usual = (x: string) => string;

/** Numbers sort before all texts, and blobs after them. */
const isText = (x: string): string => `+${x} >= '' AND +${x} < x''`;

const whole: Usual = (x) => `WHEN +${x} = ${x} | 0 THEN ${x} | 0`;

/** A double that is the nearest to a decimal of four places stands for that. By itself, SQLite may print 17 digits. */
const amount: Usual = (x) =>
  `WHEN +${x} = ${x} | 0 AND +${x} BETWEEN -1e15 AND 1e15 THEN ${x} | 0 ` +
  `WHEN +${x} BETWEEN -1e10 AND 1e10 AND ((${x} * 10000 + iif(${x} < 0, -0.5, 0.5)) | 0) / 10000.0 = ${x} ` +
  `THEN format('%.15g', ${x})`;

const GUID = [8, 4, 4, 4, 12].map((digits) => '[0-9a-f]'.repeat(digits)).join('-');

const FORMS: readonly (readonly [Form, Usual])[] = [
  [TEXT, (x) => `WHEN ${isText(x)} THEN json_quote(${x})`],
  [BOOLEAN, (x) => `WHEN +${x} = 0 THEN 'false' WHEN +${x} = 1 THEN 'true'`],
  [SMALL_INTEGER, whole],
  [INTEGER, (x) => `WHEN typeof(${x}) = 'integer' THEN ${x}`],
  [NUMERIC, amount],
  [REAL, amount],
  [FLOAT, amount],
  [
    TIMESTAMP,
    (x) =>
      `WHEN ${isText(x)} AND octet_length(${x}) = ${TIMESTAMP_LENGTH} THEN char(${MARKS.unfinished}) || json_quote(${x})`,
  ],
  // Only in adding to it does SQLite make another day of February 30.
  [
    computedForm(Edm.Date),
    (x) => `WHEN ${x} = date(${x}, '+0 days') AND ${x} > '0001-' THEN json_quote(${x})`,
  ],
  [computedForm(Edm.Guid), (x) => `WHEN ${x} GLOB '${GUID}' THEN json_quote(${x})`],
];

export const JSON_IN_SQLITE: JsonText = {
  mark: (byte) => `char(${byte})`,
  // As text it would be decoded, only to be encoded again.
  select: (text) => `CAST(${text} AS BLOB)`,

  value(term, lift, isQuoted) {
    const { sql, form } = term.plain ?? term;
    const index = FORMS.findIndex(([known]) => known === form);
    const usual = FORMS[index]?.[1];
    if (!usual) return undefined;

    const x = lift(sql);
    const unusual = `odata_json(${form.select(x)}, ${index}, ${typeArgument(term.type)})`;
    if (!isQuoted) return `CASE ${usual(x)} WHEN ${x} IS NULL THEN 'null' ELSE ${unusual} END`;
    return `iif(${x} IS NULL, 'null', concat('"', CASE ${usual(x)} ELSE ${unusual} END, '"'))`;
  },

  finish: finishTimestamps,
};

export function registerJsonFunction(database: SqliteDatabase): void {
  database.function('odata_json', { deterministic: true }, (selected, index, name) => {
    const value = FORMS[index as number]?.[0].decode(selected);
    if (value === undefined) return String.fromCharCode(MARKS.givenUp);
    return scalarWriter(primitiveTypeNamed(name as string) as ScalarType, { ieee754Compatible: false })(
      value,
    );
  });
}

import { Edm, primitiveTypeNamed, type ScalarType } from '../../../edm/index.js';
import { scalarWriter } from '../../../formats/index.js';
import { GIVEN_UP } from '../../json/json-rows.js';
import type { SqliteDatabase } from '../../source.js';
import type { Form } from '../../terms/term.js';
import type { JsonText } from '../dialect.js';
import {
  BOOLEAN,
  computedForm,
  FLOAT,
  fromUsualTimestamp,
  INTEGER,
  NUMERIC,
  REAL,
  SMALL_INTEGER,
  TEXT,
  TIMESTAMP,
  USUAL_TIMESTAMP,
} from './forms.js';
import { typeArgument } from './functions.js';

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
  // To check and respell a timestamp here would cost more than the rest of a row. It is marked for `finish`.
  [TIMESTAMP, (x) => `WHEN ${isText(x)} THEN char(2) || json_quote(${x})`],
  // Only in adding to it does SQLite make another day of February 30.
  [
    computedForm(Edm.Date),
    (x) => `WHEN ${x} = date(${x}, '+0 days') AND ${x} > '0001-' THEN json_quote(${x})`,
  ],
  [computedForm(Edm.Guid), (x) => `WHEN ${x} GLOB '${GUID}' THEN json_quote(${x})`],
];

const MARK = '\x02';
const USUAL_STRING = new RegExp(`"${USUAL_TIMESTAMP}"`, 'y');
const ANY_STRING = /"(?:[^"\\]|\\.)*"/y;

export const JSON_IN_SQLITE: JsonText = {
  giveUp: 'char(1)',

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

  finish(text) {
    let [done, end] = ['', 0];
    for (let mark = text.indexOf(MARK); mark >= 0; mark = text.indexOf(MARK, end)) {
      const start = (USUAL_STRING.lastIndex = ANY_STRING.lastIndex = mark + 1);
      done += text.slice(end, mark);
      if (USUAL_STRING.test(text)) {
        end = USUAL_STRING.lastIndex;
        done += `"${fromUsualTimestamp(text.slice(start + 1, end - 1))}Z"`;
      } else {
        end = ANY_STRING.test(text) ? ANY_STRING.lastIndex : text.length;
        done += written(JSON.parse(text.slice(start, end)), TIMESTAMP, Edm.DateTimeOffset);
      }
    }
    return done + text.slice(end);
  },
};

function written(selected: unknown, form: Form | undefined, type: ScalarType): string {
  const value = form?.decode(selected);
  return value === undefined ? GIVEN_UP : scalarWriter(type, { ieee754Compatible: false })(value);
}

export function registerJsonFunction(database: SqliteDatabase): void {
  database.function('odata_json', { deterministic: true }, (selected, index, name) =>
    written(selected, FORMS[index as number]?.[0], primitiveTypeNamed(name as string) as ScalarType),
  );
}

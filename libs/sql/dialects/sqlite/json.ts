import { Edm, primitiveTypeNamed, type ScalarType } from '../../../edm/index.js';
import { scalarWriter } from '../../../formats/index.js';
import { GIVEN_UP } from '../../json/json-rows.js';
import type { SqliteDatabase } from '../../source.js';
import type { Form } from '../../terms/term.js';
import type { JsonText } from '../dialect.js';
import {
  BOOLEAN,
  FLOAT,
  INTEGER,
  NUMERIC,
  REAL,
  SMALL_INTEGER,
  TEXT,
  TIMESTAMP,
  computedForm,
} from './forms.js';
import { typeArgument } from './functions.js';

// A column can hold anything. What is usual for its type is written by SQLite, and the rest by `odata_json`.

type Usual = (x: string) => string;

const whole: Usual = (x) => `WHEN typeof(${x}) = 'integer' THEN ${x}`;

/** A double that is the nearest to a decimal of four places prints as that decimal. */
const amount: Usual = (x) =>
  `WHEN ${x} = 0 THEN 0 WHEN abs(${x} + 0.0) < 1e10 AND round(${x} * 10000) / 10000 IS +${x} ` +
  `THEN iif(typeof(${x}) = 'integer', ${x}, format('%.15g', ${x}))`;

const GUID = [8, 4, 4, 4, 12].map((digits) => '[0-9a-f]'.repeat(digits)).join('-');

// Only in adding to it does SQLite make another day of February 30.
const FORMS: readonly (readonly [Form, Usual])[] = [
  [TEXT, (x) => `WHEN typeof(${x}) = 'text' THEN json_quote(${x})`],
  [BOOLEAN, (x) => `WHEN ${x} = 0 THEN 'false' WHEN ${x} = 1 THEN 'true'`],
  [SMALL_INTEGER, whole],
  [INTEGER, whole],
  [NUMERIC, amount],
  [REAL, amount],
  [FLOAT, amount],
  [
    TIMESTAMP,
    (x) =>
      `WHEN ${x} = datetime(${x}, '+0 days', 'subsec') AND ${x} > '0001-' ` +
      `THEN concat('"', replace(rtrim(rtrim(${x}, '0'), '.'), ' ', 'T'), 'Z"')`,
  ],
  [computedForm(Edm.Date), (x) => `WHEN ${x} = date(${x}, '+0 days') AND ${x} > '0001-' THEN concat('"', ${x}, '"')`],
  [computedForm(Edm.Guid), (x) => `WHEN ${x} GLOB '${GUID}' THEN concat('"', ${x}, '"')`],
];

export const JSON_IN_SQLITE: JsonText = {
  giveUp: 'char(1)',

  value(term, lift, isQuoted) {
    const { sql, form } = term.plain ?? term;
    const index = FORMS.findIndex(([known]) => known === form);
    const usual = FORMS[index]?.[1];
    if (!usual) return undefined;

    const x = lift(sql);
    const unusual = `odata_json(${form.select(x)}, ${index}, ${typeArgument(term.type)})`;
    if (!isQuoted) return `CASE WHEN ${x} IS NULL THEN 'null' ${usual(x)} ELSE ${unusual} END`;
    return `iif(${x} IS NULL, 'null', concat('"', CASE ${usual(x)} ELSE ${unusual} END, '"'))`;
  },
};

export function registerJsonFunction(database: SqliteDatabase): void {
  database.function('odata_json', { deterministic: true }, (selected, index, name) => {
    const value = FORMS[index as number]?.[0].decode(selected);
    const type = primitiveTypeNamed(name as string) as ScalarType;
    return value === undefined ? GIVEN_UP : scalarWriter(type, { ieee754Compatible: false })(value);
  });
}

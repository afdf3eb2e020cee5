import { Edm, SECONDS_PER_DAY, type Family } from '../../../edm/index.js';
import { daysAround, guidCases, nearby } from '../../terms/forms.js';
import type { Form, Fragment, Hint } from '../../terms/term.js';
import type { ColumnReference, ColumnTerm } from '../dialect.js';
import {
  BLOB,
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

const direct = (sql: string, form: Form): ColumnTerm => ({ sql, form, indexed: { sql, form } });

/** For a value that can be written in several ways. `usual` tests for the way that needs no function. */
function normalised({ sql, type }: ColumnReference, usual?: string): Fragment {
  const normal = `odata_normal(${sql}, ${typeArgument(type)})`;
  return {
    sql: usual ? `CASE WHEN ${usual} THEN ${sql} ELSE ${normal} END` : normal,
    form: computedForm(type),
  };
}

function exactColumn(reference: ColumnReference): ColumnTerm {
  const { sql, storage, type } = reference;
  if (storage === 'text') return { ...normalised(reference), plain: { sql, form: NUMERIC } };
  if (type !== Edm.Int64 && type !== Edm.Decimal) return direct(sql, SMALL_INTEGER);
  return direct(sql, storage === 'double' ? REAL : type === Edm.Int64 ? INTEGER : NUMERIC);
}

function timestampColumn(reference: ColumnReference): ColumnTerm {
  const { sql, column } = reference;
  if (column.epoch) return epochColumn(reference, column.epoch === 'seconds' ? 1 : 1000);
  return {
    ...normalised({ ...reference, type: Edm.DateTimeOffset }, `${sql} GLOB '?????????? ??:??:??.??[0-9]'`),
    hints: [{ sql, form: TEXT, range: daysAround }],
    plain: { sql, form: TIMESTAMP },
  };
}

/** Only a column of integers is sure to hold no text, and so has an index that helps. */
function epochColumn(reference: ColumnReference, perSecond: number): ColumnTerm {
  const { sql, column, storage } = reference;
  const text = `iif(typeof(${sql}) = 'text', ${sql}, datetime(${sql} / ${perSecond}.0, 'unixepoch', 'subsec'))`;
  const range: Hint['range'] = (value) => {
    const day = Date.parse(String(value).slice(0, 10)) / 1000;
    return [day * perSecond, (day + SECONDS_PER_DAY) * perSecond];
  };
  return {
    ...timestampColumn({ ...reference, sql: text, column: { ...column, epoch: undefined } }),
    hints: storage === 'integer' ? [{ sql, form: SMALL_INTEGER, range }] : [],
  };
}

export const COLUMNS: Readonly<Record<Exclude<Family, 'enum'>, (reference: ColumnReference) => ColumnTerm>> =
  {
    string: ({ sql, storage }) => {
      if (storage !== 'text' && storage !== 'other')
        return { sql: `(CAST(${sql} AS TEXT) COLLATE BINARY)`, form: TEXT };
      // The hint serves a column that is declared NOCASE, whose index is so too.
      return {
        ...direct(`(${sql} COLLATE BINARY)`, TEXT),
        hints: [{ sql, form: TEXT, equal: (value) => [value] }],
      };
    },
    json: ({ sql, type }) => ({ sql, form: { ...TEXT, decode: (selected) => type.fromJs(selected) } }),
    boolean: ({ sql }) => ({
      sql: `(${sql} < 0 OR ${sql} > 0)`,
      form: BOOLEAN,
      hints: [{ sql, form: BOOLEAN, equal: (value) => (value ? undefined : [false]) }],
      plain: { sql, form: BOOLEAN },
    }),
    integer: exactColumn,
    decimal: exactColumn,
    float: (reference) => {
      const { sql, storage } = reference;
      if (storage === 'text') return normalised(reference);
      if (storage === 'double') return direct(sql, FLOAT);
      return {
        sql: `CAST(${sql} AS REAL)`,
        form: FLOAT,
        hints: [{ sql, form: FLOAT, range: nearby('float', 1e-12) }],
      };
    },
    date: (reference) => {
      if (reference.storage !== 'timestamp' && !reference.column.epoch)
        return direct(reference.sql, computedForm(Edm.Date));
      const { sql, hints } = timestampColumn(reference);
      return { sql: `substr(${sql}, 1, 10)`, form: computedForm(Edm.Date), hints };
    },
    dateTimeOffset: timestampColumn,
    timeOfDay: (reference) => {
      const { sql } = reference;
      const range: Hint['range'] = (value) => [String(value).slice(0, 5), `${String(value).slice(0, 5)};`];
      return { ...normalised(reference, `length(${sql}) = 8`), hints: [{ sql, form: TEXT, range }] };
    },
    duration: (reference) => normalised(reference),
    guid: ({ sql }) => ({
      sql: `lower(${sql})`,
      form: computedForm(Edm.Guid),
      hints: [{ sql, form: TEXT, equal: guidCases, range: guidCases }],
    }),
    binary: ({ sql }) => direct(sql, BLOB),
  };

import { Edm, type EnumType, type Family, type ScalarType } from '../../edm/index.js';
import type { Dialect, Storage } from '../dialects/dialect.js';
import type { SqlColumn } from '../source.js';
import { parameter } from '../text/marks.js';
import { asIs, type Hint, type Term } from './term.js';

/** What a column of unknown type, as in a view, is taken to be. */
const USUAL_STORAGE: Readonly<Record<Family, Storage>> = {
  string: 'other',
  boolean: 'boolean',
  integer: 'integer',
  decimal: 'decimal',
  float: 'decimal',
  date: 'date',
  dateTimeOffset: 'timestamp',
  timeOfDay: 'time',
  duration: 'other',
  guid: 'other',
  binary: 'binary',
  json: 'other',
  enum: 'other',
};

export function storageOf(dialect: Dialect, column: SqlColumn, fallback: Storage = 'other'): Storage {
  return column.type === undefined ? fallback : (dialect.storages.get(column.type) ?? 'other');
}

/** The column `sql` as a value of the type. */
export function columnTerm(dialect: Dialect, sql: string, column: SqlColumn, type: ScalarType): Term {
  const storage = storageOf(dialect, column, USUAL_STORAGE[type.family]);
  if (type.kind === 'enum') return enumTerm(dialect, sql, column, type, storage);
  return { ...dialect.column({ sql, column, storage, type }), type, nullable: column.nullable, column: sql };
}

/** The column as the database holds it, for a join. */
export function storedTerm(dialect: Dialect, sql: string, column: SqlColumn): Term {
  return { ...dialect.stored(sql, storageOf(dialect, column)), type: Edm.String, nullable: column.nullable };
}

/** An enum is its member's number, whether the column holds that or a text. */
function enumTerm(dialect: Dialect, sql: string, column: SqlColumn, type: EnumType, storage: Storage): Term {
  const isNumeric = type.members.every(({ stored, value }) => stored === value);
  if (isNumeric && storage === 'integer') return { ...columnTerm(dialect, sql, column, Edm.Int32), type };

  const text = columnTerm(dialect, sql, column, Edm.String);
  const { form } = dialect.literal(0, type);
  const numbers = type.members.map(
    ({ stored, value }) =>
      `WHEN ${text.form.cast(parameter(String(stored)))} THEN ${form.cast(parameter(value))}`,
  );
  const labelOf = (value: unknown): string =>
    String(type.members.find((member) => member.value === value)?.stored ?? Number(value));
  const hints = (text.hints ?? [{ ...text, equal: (value) => [value] }]).map((hint): Hint => ({
    sql: hint.sql,
    form: hint.form,
    equal: (value) => hint.equal?.(labelOf(value)),
  }));
  const decode = (label: unknown): unknown => (isNumeric ? Number(label) : String(label));
  return {
    sql: type.isFlags ? dialect.convert(text, Edm.Int32).sql : `CASE ${text.sql} ${numbers.join(' ')} END`,
    form,
    type,
    nullable: column.nullable,
    column: sql,
    hints,
    plain: { sql: text.sql, form: { ...form, select: asIs, decode: (label) => type.fromJs(decode(label)) } },
  };
}

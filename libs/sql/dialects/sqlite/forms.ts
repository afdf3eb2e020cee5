import {
  compareExact,
  Edm,
  fromNumber,
  type Exact,
  type Family,
  type Scalar,
  type ScalarType,
} from '../../../edm/index.js';
import {
  decodeExact,
  exact,
  fitsInt64,
  floorToInt64,
  hexadecimal,
  logical,
  textual,
} from '../../terms/forms.js';
import { asIs, type Form } from '../../terms/term.js';
import { fromSortable, isSortable, toSortable } from './sortable-number.js';

/** The driver rounds an integer beyond 2^53, so that comes as text. */
const selectNumber = (sql: string): string =>
  `CASE WHEN ${sql} NOT BETWEEN -9007199254740991 AND 9007199254740991 AND typeof(${sql}) = 'integer' ` +
  `THEN CAST(${sql} AS TEXT) ELSE ${sql} END`;

/** SQLite's own reading of a number from text may be off in the last bit. */
const castNumber = (sql: string): string => `odata_number(${sql})`;

export const TEXT: Form = { ...textual, cast: asIs };

/** The driver binds every number as a double. */
export const SMALL_INTEGER: Form = {
  encode: (value) => (typeof value === 'number' ? value : String(value)),
  cast: (sql) => `CAST(${sql} AS INTEGER)`,
  select: asIs,
  decode: decodeExact,
  floor: floorToInt64,
};

export const INTEGER: Form = { ...SMALL_INTEGER, select: (sql) => `CAST(${sql} AS TEXT)` };

export const BOOLEAN: Form = { ...logical, cast: SMALL_INTEGER.cast };

/** A double that stands for the decimal that it prints as. */
export const REAL: Form = { ...exact, cast: (sql) => `odata_real(${sql})`, select: asIs, floor: floorToReal };

/** That, or a 64-bit integer, as a column of NUMERIC affinity holds them. */
export const NUMERIC: Form = {
  ...exact,
  cast: castNumber,
  select: selectNumber,
  floor: (value) => {
    const whole = floorToInt64(value) as Exact | undefined;
    const real = floorToReal(value) as Exact | undefined;
    return real === undefined || (whole !== undefined && compareExact(whole, real) >= 0) ? whole : real;
  },
};

export const SORTABLE: Form = {
  encode: (value) => toSortable(value as Exact),
  cast: asIs,
  select: asIs,
  decode: (selected) =>
    typeof selected === 'string' && isSortable(selected) ? fromSortable(selected) : decodeExact(selected),
};

export const FLOAT: Form = {
  encode: String,
  cast: REAL.cast,
  select: asIs,
  decode: (selected) =>
    typeof selected === 'string' ? Edm.Double.parse(selected) : Edm.Double.fromJs(selected),
};

/** SQLite makes null of NaN. As text it survives, and sorts after all numbers. */
export const COMPUTED_FLOAT: Form = { ...FLOAT, nan: "'NaN'" };

const STORED_TIMESTAMP = /^(\d{4}-\d\d-\d\d)(?:[ T](\d\d:\d\d[\d:.]*) ?(Z|[+-]\d\d(?::?\d\d)?)?)?$/i;

/** In UTC, on a day that every month has. */
const USUAL_TIMESTAMP =
  /^[1-9]\d{3}-(?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8]) (?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d\.\d{3}$/;

/** As TypeORM writes it, `2024-01-31 09:30:00.500`, with more digits only where they are not 0. */
export const TIMESTAMP: Form = {
  ...TEXT,
  encode: (value) =>
    `${String(value).slice(0, 10)} ${String(value).slice(11, 19)}.${String(value).slice(20).padEnd(3, '0')}`,
  decode: (selected) => {
    if (typeof selected === 'string' && USUAL_TIMESTAMP.test(selected))
      return `${selected.slice(0, 10)}T${selected.slice(11, 19)}${selected.slice(19).replace(/\.?0+$/, '')}`;
    const [, day, time = '00:00', zone = 'Z'] = STORED_TIMESTAMP.exec(String(selected)) ?? [];
    const offset =
      zone.length === 1 ? zone : `${zone.slice(0, 3)}:${zone.length > 3 ? zone.slice(-2) : '00'}`;
    return day === undefined ? undefined : Edm.DateTimeOffset.parse(`${day}T${time}${offset}`);
  },
};

export const BLOB: Form = {
  ...hexadecimal,
  cast: (sql) => `unhex(${sql})`,
  select: asIs,
  decode: (selected) => (typeof selected === 'string' ? undefined : Edm.Binary.fromJs(selected)),
};

/** A join column: its affinity turns the text of a long integer back into one. */
export const ANY: Form = {
  encode: (value) => (typeof value === 'number' ? value : String(value)),
  cast: asIs,
  select: selectNumber,
  decode: (selected) => (typeof selected === 'object' ? undefined : (selected as Scalar)),
};

const parsed = (type: ScalarType): Form => ({ ...TEXT, decode: (selected) => type.fromJs(selected) });

const COMPUTED: Readonly<Record<Family, Form>> = {
  string: TEXT,
  boolean: BOOLEAN,
  integer: SMALL_INTEGER,
  enum: SMALL_INTEGER,
  decimal: SORTABLE,
  duration: SORTABLE,
  float: COMPUTED_FLOAT,
  date: parsed(Edm.Date),
  dateTimeOffset: TIMESTAMP,
  timeOfDay: parsed(Edm.TimeOfDay),
  guid: parsed(Edm.Guid),
  binary: BLOB,
  json: TEXT,
};

/** The form that holds every value of a type, in which the registered functions give their results. */
export function computedForm(type: ScalarType): Form {
  return type === Edm.Int64 ? SORTABLE : COMPUTED[type.family];
}

export function literalForm(value: Scalar | null, type: ScalarType): Form {
  if (type.family === 'float') return Number.isNaN(value) ? COMPUTED_FLOAT : FLOAT;
  if (type !== Edm.Int64 && type !== Edm.Decimal) return computedForm(type);
  if (value === null || fitsInt64(value as Exact)) return INTEGER;
  return typeof value === 'number' ? NUMERIC : SORTABLE;
}

function floorToReal(value: Scalar): Scalar | undefined {
  if (typeof value === 'number') return value;
  const nearest = Math.min(Number(value), Number.MAX_VALUE);
  const printed = fromNumber(nearest);
  const order = printed === undefined ? -1 : compareExact(printed, value as Exact);
  if (order <= 0) return order === 0 ? value : printed;
  if (nearest === 0) return -Number.MIN_VALUE;
  const bits = new BigInt64Array(new Float64Array([nearest]).buffer);
  return fromNumber(
    new Float64Array(bits.map((each) => each + (nearest > 0 ? -1n : 1n)).buffer)[0] as number,
  );
}

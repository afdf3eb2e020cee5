import {
  Edm,
  parseExact,
  primitiveTypeNamed,
  type EnumType,
  type Exact,
  type Scalar,
  type ScalarType,
  type Value,
} from '../../../edm/index.js';
import { convertValue, OPERATIONS } from '../../../query/index.js';
import { scalarIn } from '../../documents/document-values.js';
import { parseDocument } from '../../documents/parse-document.js';
import type { SqliteDatabase } from '../../source.js';
import { decodeExact, fitsInt64 } from '../../terms/forms.js';
import { parameter } from '../../text/marks.js';
import { OUT_OF_TIME } from '../../text/refusals.js';
import { BLOB, BOOLEAN, COMPUTED_FLOAT, computedForm, SMALL_INTEGER, SORTABLE } from './forms.js';

// Wherever SQLite's own answer would differ, it calls the very functions that the in-memory engine does.

const OPTIONS = { deterministic: true, safeIntegers: true, varargs: true };

/** Two models may each have an enum of one name, so an enum goes by a number. An entry ends with its type. */
const enumNumbers = new WeakMap<EnumType, number>();
const enums = new Map<number, WeakRef<EnumType>>();
const forgetEnum = new FinalizationRegistry<number>((number) => enums.delete(number));
let enumCount = 0;

/** The SQL by which a function's argument names a type. */
export function typeArgument(type: ScalarType): string {
  if (type.kind === 'primitive') return `'${type.qualifiedName}'`;
  if (!enumNumbers.has(type)) {
    enumNumbers.set(type, ++enumCount);
    enums.set(enumCount, new WeakRef(type));
    forgetEnum.register(type, enumCount);
  }
  return parameter(enumNumbers.get(type) ?? null);
}

function typeNamed(name: unknown): ScalarType {
  return (
    typeof name === 'string' ? primitiveTypeNamed(name) : enums.get(Number(name))?.deref()
  ) as ScalarType;
}

function fromSql(value: unknown, type: ScalarType): Scalar {
  const form = type.family === 'integer' ? SORTABLE : computedForm(type);
  // A duration may be kept as its payload text.
  const scalar = form.decode(value) ?? type.fromJs(value);
  if (scalar === undefined)
    throw new TypeError(`The database holds a value that is no ${type.qualifiedName}.`);
  return scalar;
}

function toSql(value: Value, type: ScalarType): unknown {
  if (value === null) return null;
  const form = computedForm(type);
  if (form === SMALL_INTEGER || form === BOOLEAN) return BigInt(value as number);
  if (form === COMPUTED_FLOAT) return Number.isNaN(value) ? 'NaN' : value;
  return form === BLOB ? type.toJs(value) : form.encode(value);
}

export function registerFunctions(database: SqliteDatabase): void {
  const define = (name: string, body: (...values: unknown[]) => unknown): void => {
    database.function(`odata_${name}`, OPTIONS, (...values) =>
      values.includes(null) ? null : body(...values),
    );
  };

  for (const [id, { parameters, returns, evaluate }] of Object.entries(OPERATIONS)) {
    define(id, (...values) =>
      toSql(evaluate(...parameters.map((type, at) => fromSql(values[at], type))), returns),
    );
  }
  define('convert', (value, source, target) => {
    const [from, to] = [typeNamed(source), typeNamed(target)];
    return toSql(convertValue(fromSql(value, from), from, to), to);
  });
  define('normal', (value, name) => toSql(fromSql(value, typeNamed(name)), typeNamed(name)));
  define('scalar', (document, name) => {
    const type = typeNamed(name);
    return toSql(scalarIn(parseDocument(String(document)), type, 'a member of a document'), type);
  });
  define('real', (text) => toSql(Number(text), Edm.Double));
  define('number', (text) => {
    const value = decodeExact(text) as Exact;
    return fitsInt64(value) ? BigInt(value as number | bigint) : Number(value);
  });

  database.function('odata_in_time', { varargs: true }, (deadline) => {
    if (Date.now() > Number(deadline)) throw new Error(OUT_OF_TIME);
    return 1;
  });

  defineSumOfAmounts(database);
  defineSum(database, 'odata_sum', Edm.Decimal, addExactly);
  defineSum(database, 'odata_total', Edm.Double, OPERATIONS.addDouble.evaluate);
}

/** The halves of `sumOfAmounts` that SQLite cannot do. */
function defineSumOfAmounts(database: SqliteDatabase): void {
  type Unusual = [sum: Scalar, takenFor: bigint] | null;
  database.aggregate('odata_unusual', {
    ...OPTIONS,
    start: null,
    step: (sums: Unusual, value: unknown, scaled: bigint) => [
      addExactly(sums?.[0] ?? 0, fromSql(value, Edm.Decimal)),
      (sums?.[1] ?? 0n) + scaled,
    ],
    result: (sums: Unusual) => sums && `${SORTABLE.encode(sums[0])} ${sums[1]}`,
  });
  database.function('odata_join_sums', OPTIONS, (all, unusual) => {
    if (typeof all !== 'bigint') return null;
    const [rest, takenFor = 0] = typeof unusual === 'string' ? unusual.split(' ') : [];
    const scaled = all - BigInt(takenFor);
    const sum =
      scaled > -1e15 && scaled < 1e15 ? Number(scaled) / 1e4 : (parseExact(`${scaled}e-4`) as Exact);
    return toSql(rest === undefined ? sum : addExactly(sum, fromSql(rest, Edm.Decimal)), Edm.Decimal);
  });
}

/** Most amounts have a few decimal places, and adding those as whole numbers is many times faster. */
function addExactly(a: Scalar, b: Scalar): Value {
  if (typeof a === 'number' && typeof b === 'number' && Math.abs(a) < 1e10 && Math.abs(b) < 1e10) {
    const [x, y] = [Math.round(a * 1e4), Math.round(b * 1e4)];
    if (x / 1e4 === a && y / 1e4 === b) return (x + y) / 1e4 + 0;
  }
  return OPERATIONS.addDecimal.evaluate(a, b);
}

function defineSum(
  database: SqliteDatabase,
  name: string,
  type: ScalarType,
  add: (a: Scalar, b: Scalar) => Value,
): void {
  database.aggregate(name, {
    ...OPTIONS,
    start: null,
    step: (sum: Value, value: unknown) => (value === null ? sum : add(sum ?? 0, fromSql(value, type))),
    // Only with this can it be used over a window, though no window of ours ever drops a row.
    inverse: () => {
      throw new Error(`${name} cannot take a value out again.`);
    },
    result: (sum: Value) => toSql(sum, type),
  });
}

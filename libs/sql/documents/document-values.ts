import {
  Edm,
  type Family,
  isScalarType,
  type Property,
  type Scalar,
  type ScalarType,
  storedPath,
  type StructuredType,
} from '../../edm/index.js';
import { actualType } from '../../query/index.js';
import { LongNumber } from './parse-document.js';

/** A scalar as a document keeps it: what JSON holds exactly is itself, and the rest is its payload text. */
export function documentValue(value: Scalar, type: ScalarType): unknown {
  if (type.kind === 'enum' || type.family === 'json') return type.toJs(value);
  const isBare = typeof value === 'boolean' || (typeof value === 'number' && Number.isFinite(value));
  return isBare && type.json !== 'string' ? value : type.format(value);
}

const inUtc = (value: unknown): string => `${String(value)}${String(value).includes('T') ? '' : 'T00:00'}Z`;

/** What else `JSON.stringify` or a database makes of a value. */
const OTHER_FORMS: Partial<Record<Family, (value: unknown) => unknown>> = {
  string: (value) => (value instanceof LongNumber ? value.text : JSON.stringify(value)),
  integer: (value) => (value instanceof LongNumber ? value.text.replace(/\.0+$/, '') : undefined),
  decimal: (value) => (value instanceof LongNumber ? value.text : undefined),
  float: (value) =>
    value instanceof LongNumber || /^-?Infinity$/.test(String(value)) ? Number(value) : undefined,
  enum: (value) => (value instanceof LongNumber ? Number(value) : undefined),
  dateTimeOffset: inUtc,
  date: (value) =>
    String(Edm.DateTimeOffset.fromJs(value) ?? Edm.DateTimeOffset.parse(inUtc(value))).slice(0, 10),
  json: (value) => JSON.stringify(value),
  binary(value) {
    if (typeof value === 'string')
      return value.startsWith('\\x') ? Buffer.from(value.slice(2), 'hex') : undefined;
    const data = memberAt(value, ['data']);
    return Array.isArray(data) ? Buffer.from(data as number[]) : undefined;
  },
};

/** The data is at fault and not the request, so a misfit is no `ODataError`. `place` names it in the message. */
export function scalarIn(value: unknown, type: ScalarType, place: string): Scalar {
  const scalar = type.fromJs(value) ?? type.fromJs(OTHER_FORMS[type.family]?.(value));
  if (scalar !== undefined) return scalar;
  throw new TypeError(`The database gives a value for ${place} that is no ${type.qualifiedName}.`);
}

/** Null where there is none. */
export function memberAt(document: unknown, names: readonly string[]): unknown {
  let value = document;
  for (const name of names) {
    if (typeof value !== 'object' || value === null) return null;
    value = Object.hasOwn(value, name) || !(name in Object.prototype) ? Reflect.get(value, name) : null;
  }
  return value ?? null;
}

export const placeOfField = ({ declaringType, field }: Property): string =>
  `${declaringType.class.name}.${field}`;

/** What a property holds, as the objects that the in-memory engine reads. */
export function objectsIn(value: unknown, property: Property): unknown {
  if (value === null || !property.isCollection) return itemIn(value, property);
  if (Array.isArray(value)) return value.map((item) => itemIn(item ?? null, property));
  throw new TypeError(`The database gives a value for ${placeOfField(property)} that is no collection.`);
}

function itemIn(value: unknown, property: Property): unknown {
  const { type } = property;
  if (value === null) return null;
  if (isScalarType(type)) return documentValue(scalarIn(value, type, placeOfField(property)), type);
  const actual = typeIn(value, type);
  const streams = [...actual.streams.values()].flatMap(({ bytes, contentType }) => [bytes, contentType]);
  const fields = [...actual.properties.values(), actual.dynamic, ...streams].flatMap((each) =>
    each?.kind === 'structural'
      ? [[each.field, { value: objectsIn(memberAt(value, storedPath(each)), each) }]]
      : [],
  );
  return Object.create(actual.class.prototype as object, Object.fromEntries(fields) as PropertyDescriptorMap);
}

export function typeIn(value: unknown, declared: StructuredType): StructuredType {
  return declared.derivedTypes.length > 0 ? actualType(declared)(Object(value) as object) : declared;
}

import { isScalarType, type ScalarType, type TypeUse } from '../model/model.js';
import { Edm } from '../primitives/primitive-types.js';
import type { Family, Scalar } from '../primitives/scalar-type.js';
import { fromInstant } from '../primitives/temporal.js';

/** How OData 2 and 3 have the values of a family that they lack or spell otherwise. */
interface OldForm {
  readonly name?: string;
  /** From today's payload text to theirs, and back. */
  readonly write?: (text: string) => string;
  readonly read?: (text: string) => string;
  readonly literal?: (text: string) => string;
}

const quoted = (prefix: string) => (text: string) => `${prefix}'${text.replaceAll("'", "''")}'`;

/** Verbose JSON has the milliseconds since 1970. An offset after them is only for display. */
const TICKS = /^\\?\/Date\((-?\d{1,15})(?:[+-]\d{1,4})?\)\\?\/$/;

function readTimestamp(text: string): string {
  const ticks = TICKS.exec(text)?.[1];
  const local = ticks === undefined ? text : (fromInstant(Number(ticks)) ?? text);
  return /^[\d-]{10}T[\d:.]+$/.test(local) ? `${local}Z` : local;
}

function readClock(text: string): string {
  const [whole, hours = '0', minutes = '0', seconds = '0', fraction = ''] =
    /^P(?:0+D)?T(?=\d)(?:(\d\d?)H)?(?:(\d\d?)M)?(?:(\d\d?)(\.\d+)?S)?$/i.exec(text) ?? [];
  return whole ? [hours, minutes, seconds].map((part) => part.padStart(2, '0')).join(':') + fraction : text;
}

const OLD_FORMS: Partial<Record<Family, OldForm>> = {
  dateTimeOffset: {
    name: 'Edm.DateTime',
    write: (text) => text.slice(0, -1),
    read: readTimestamp,
    literal: quoted('datetime'),
  },
  date: {
    name: 'Edm.DateTime',
    write: (text) => `${text}T00:00:00`,
    read: (text) => /^(.{10})T00:00(?::00(?:\.0+)?)?(?:Z|[+-]00:00)$/.exec(readTimestamp(text))?.[1] ?? text,
    literal: quoted('datetime'),
  },
  timeOfDay: {
    name: 'Edm.Time',
    write: (text) => text.replace(/^(\d+):(\d+):(.+)$/, 'PT$1H$2M$3S'),
    read: readClock,
    literal: quoted('time'),
  },
  duration: { name: 'Edm.Time', literal: quoted('time') },
  enum: { name: 'Edm.String', literal: quoted('') },
  json: { name: 'Edm.String', literal: quoted('') },
  guid: { literal: quoted('guid') },
  decimal: { literal: (text) => `${text}M` },
  binary: {
    write: (text) => Buffer.from(text, 'base64url').toString('base64'),
    literal: (text) => `X'${Buffer.from(text, 'base64').toString('hex')}'`,
  },
};

/** JSON Format 2.0, section 4, has these types in their "literal form as used in URIs". */
const LITERAL_FORMS: Partial<Record<Family, RegExp>> = {
  integer: /^(-?\d+)L$/i,
  decimal: /^(-?[\d.]+)M$/i,
  float: /^(-?[\d.]+(?:e[+-]?\d+)?)[DF]$/i,
  guid: /^guid'(.*)'$/i,
  timeOfDay: /^time'(.*)'$/i,
  duration: /^time'(.*)'$/i,
};

export function oldTypeName({ type, isCollection }: Pick<TypeUse, 'type' | 'isCollection'>): string {
  const name = (isScalarType(type) ? OLD_FORMS[type.family]?.name : undefined) ?? type.qualifiedName;
  return isCollection ? `Collection(${name})` : name;
}

/** A value as XML and `$value` have it. */
export function oldText(type: ScalarType, value: Scalar): string {
  const text = type.format(value);
  return OLD_FORMS[type.family]?.write?.(text) ?? text;
}

/** Today's payload text. What is in no old form is left for the type to judge. */
export function fromOldText(type: ScalarType, text: string): string {
  const bare = LITERAL_FORMS[type.family]?.exec(text)?.[1] ?? text;
  return OLD_FORMS[type.family]?.read?.(bare) ?? bare;
}

/** The URL form, not yet percent-encoded. */
export function oldLiteral(type: ScalarType, value: Scalar): string {
  if (type === Edm.Int64) return `${type.format(value)}L`;
  return OLD_FORMS[type.family]?.literal?.(oldText(type, value)) ?? type.literal(value);
}

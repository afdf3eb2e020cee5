import {
  Edm,
  type Exact,
  type Family,
  formatExact,
  fromDecimal,
  fromInstant,
  type Scalar,
  type ScalarType,
  SECONDS_PER_DAY,
  toDecimal,
  toEpochSeconds,
} from '../../../edm/index.js';
import type { Digits, Form, Fragment } from '../../terms/term.js';
import type { Server } from './server.js';

/** From 0001-01-01, where our seconds start, to 1970-01-01 and to 10000-01-01. */
export const UNIX_EPOCH = 62_135_596_800;
export const END_OF_TIME = 315_537_897_600;
export const DAY = String(SECONDS_PER_DAY);

export const INT64_DIGITS: Digits = [20, 0];

export function digitsOf({ form }: Fragment): Digits {
  return form.digits ?? INT64_DIGITS;
}

export function digitsIn(number: string): Digits {
  const [whole = '', fraction = ''] = number.replace('-', '').split('.');
  return [whole.length, fraction.length];
}

export function widest(fragments: readonly Fragment[]): Digits {
  return fragments.map(digitsOf).reduce((a, b) => [Math.max(a[0], b[0]), Math.max(a[1], b[1])]);
}

const secondsOf = (timestamp: string): string =>
  formatExact(fromDecimal(toDecimal(toEpochSeconds(timestamp)).plus(UNIX_EPOCH)));

function timestampAt(seconds: unknown): string | undefined {
  const [whole, fraction = ''] = String(seconds).split('.');
  const digits = fraction.replace(/0+$/, '');
  const start = fromInstant((Number(whole) - UNIX_EPOCH) * 1000);
  return start === undefined || digits === '' ? start : `${start}.${digits}`;
}

/** How the families that are not numbers by themselves are written as seconds. */
const SECONDS: Partial<Record<Family, Pick<Form, 'encode' | 'decode'>>> = {
  dateTimeOffset: { encode: (value) => secondsOf(String(value)), decode: timestampAt },
  date: {
    encode: (value) => secondsOf(`${String(value)}T00:00:00`),
    decode: (selected) => timestampAt(selected)?.slice(0, 10),
  },
  timeOfDay: {
    encode: (value) => secondsOf(`0001-01-01T${String(value)}`),
    decode: (selected) => (Number(selected) < SECONDS_PER_DAY ? timestampAt(selected)?.slice(11) : undefined),
  },
};

/** The form of a value that is kept as an exact number of so many digits. */
export function exactForm(server: Server, type: ScalarType, digits: Digits): Form {
  const form = server.decimal(digits);
  const seconds = SECONDS[type.family];
  if (!seconds) return form;
  const { floor } = form;
  const floorSeconds = (value: Scalar): Scalar | undefined => {
    const number = Edm.Decimal.parse(String(seconds.encode(value))) as Exact;
    const held = floor?.(number) as Exact;
    return held === number ? value : seconds.decode(formatExact(held));
  };
  return { ...form, ...seconds, floor: floor && floorSeconds };
}

/** The text of an exact value in that form. */
export function exactText(type: ScalarType, value: Scalar): string {
  return String(SECONDS[type.family]?.encode(value) ?? formatExact(value as Exact));
}

/** For the databases' own timestamps and times, which end at microseconds. */
export function floorToMicroseconds(value: Scalar): Scalar {
  const [whole = '', fraction = ''] = String(value).split('.');
  return fraction.length <= 6 ? value : `${whole}.${fraction.slice(0, 6)}`;
}

import { formatExact, fromDecimal, parseExact, toDecimal, type Exact } from './exact.js';
import type { Family } from './scalar-type.js';

const DATE = /^\d{4}-\d\d-\d\d$/;
const TIME = /^([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d|60)(?:\.(\d{1,12}))?)?$/;
const TIMESTAMP = /^(.{10})T([\d:.]+)(Z|[+-](?:[01]\d|2[0-3]):[0-5]\d)$/i;
const DURATION = /^(-?)P(?:(\d+)D)?(?:T(?=\d)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d{1,12})?)S)?)?$/i;

export const SECONDS_PER_DAY = 86_400;

/** The families whose values have fractions of a second, and the most decimal places that CSDL allows them. */
export const TEMPORAL_FAMILIES: readonly Family[] = ['dateTimeOffset', 'timeOfDay', 'duration'];
export const MAX_TEMPORAL_PRECISION = 12;

/** Years run from 1 to 9999, which every database holds and which sort as text. */
export function parseDate(text: string): string | undefined {
  return DATE.test(text) && fromInstant(Date.parse(text))?.startsWith(text) ? text : undefined;
}

export function parseTimeOfDay(text: string): string | undefined {
  const [, hour, minute, second = '00', fraction = ''] = TIME.exec(text) ?? [];
  if (hour === undefined || minute === undefined) return undefined;
  // Nothing that stores times knows leap seconds.
  return `${hour}:${minute}:${second === '60' ? '59' : second}${trimFraction(fraction)}`;
}

export function parseTimestamp(text: string): string | undefined {
  const [, day = '', clock = '', zone = ''] = TIMESTAMP.exec(text) ?? [];
  const time = parseTimeOfDay(clock);
  if (time === undefined || parseDate(day) === undefined) return undefined;
  const whole = fromInstant(Date.parse(`${day}T${time.slice(0, 8)}${zone.toUpperCase()}`));
  return whole === undefined ? undefined : whole + time.slice(8);
}

/** The timestamp for milliseconds since 1970. */
export function fromInstant(milliseconds: number): string | undefined {
  if (!(milliseconds >= -62_135_596_800_000 && milliseconds < 253_402_300_800_000)) return undefined;
  const text = new Date(milliseconds).toISOString();
  return text.slice(0, 19) + trimFraction(text.slice(20, 23));
}

/** A timestamp as seconds since 1970. */
export function toEpochSeconds(timestamp: string): Exact {
  const whole = Date.parse(`${timestamp.slice(0, 19)}Z`) / 1000;
  return timestamp.length === 19 ? whole : fromDecimal(toDecimal(whole).plus(`0${timestamp.slice(19)}`));
}

export function fromEpochSeconds(seconds: Exact): string | undefined {
  const exact = toDecimal(seconds);
  const whole = fromInstant(exact.floor().toNumber() * 1000);
  return whole === undefined ? undefined : whole + exact.minus(exact.floor()).toFixed().slice(1);
}

export function parseDuration(text: string): Exact | undefined {
  const [matched, sign, days = '0', hours = '0', minutes = '0', seconds = '0'] = DURATION.exec(text) ?? [];
  if (matched === undefined || !/\d/.test(text) || text.length > 100) return undefined;
  const whole = (BigInt(days) * 24n + BigInt(hours)) * 3600n + BigInt(minutes) * 60n;
  return parseExact(`${sign ?? ''}${toDecimal(whole).plus(seconds).toFixed()}`);
}

export function formatDuration(seconds: Exact): string {
  const total = toDecimal(seconds).abs();
  const part = (amount: Exact, unit: string): string => (amount === 0 ? '' : formatExact(amount) + unit);
  const days = part(fromDecimal(total.divToInt(SECONDS_PER_DAY)), 'D');
  const time =
    part(fromDecimal(total.mod(SECONDS_PER_DAY).divToInt(3600)), 'H') +
    part(fromDecimal(total.mod(3600).divToInt(60)), 'M') +
    part(fromDecimal(total.mod(60)), 'S');
  if (!days && !time) return 'PT0S';
  return `${toDecimal(seconds).isNegative() ? '-' : ''}P${days}${time && `T${time}`}`;
}

function trimFraction(digits: string): string {
  let end = digits.length;
  while (digits[end - 1] === '0') end--;
  return end === 0 ? '' : `.${digits.slice(0, end)}`;
}

import {
  Edm,
  type Exact,
  fromDecimal,
  fromEpochSeconds,
  MAX_TEMPORAL_PRECISION,
  toDecimal,
  toEpochSeconds,
} from '../../edm/index.js';
import { minus, negated, plus, times } from './number-operations.js';
import { partial, total } from './operation.js';

const { Date: Day, DateTimeOffset: Stamp, TimeOfDay: Time, Duration, Int32, Decimal } = Edm;

const digits =
  (from: number, to?: number) =>
  (text: string): number =>
    Number(text.slice(from, to));

const midnight = (day: string): string => `${day}T00:00:00`;
const between = (a: string, b: string): Exact => minus(toEpochSeconds(a), toEpochSeconds(b));
const later = (stamp: string, by: Exact): string | null =>
  fromEpochSeconds(plus(toEpochSeconds(stamp), by)) ?? null;
const earlier = (stamp: string, by: Exact): string | null => later(stamp, negated(by));

/** Rounded half away from zero, since no payload or paging token could hold a finer duration. */
const rounded = (seconds: Exact): Exact =>
  fromDecimal(toDecimal(seconds).toDecimalPlaces(MAX_TEMPORAL_PRECISION));
const scaled = (a: Exact, b: Exact): Exact => rounded(times(a, b));
const divided = (a: Exact, b: Exact): Exact | null =>
  b === 0 ? null : rounded(toDecimal(a).div(toDecimal(b)));

/** Timestamps are in UTC. One that arithmetic takes outside the years 1 to 9999 is null. */
export const TIME_OPERATIONS = {
  yearOfDate: total('year', [Day], Int32, digits(0, 4)),
  year: total('year', [Stamp], Int32, digits(0, 4)),
  monthOfDate: total('month', [Day], Int32, digits(5, 7)),
  month: total('month', [Stamp], Int32, digits(5, 7)),
  dayOfDate: total('day', [Day], Int32, digits(8, 10)),
  day: total('day', [Stamp], Int32, digits(8, 10)),
  hour: total('hour', [Stamp], Int32, digits(11, 13)),
  hourOfTime: total('hour', [Time], Int32, digits(0, 2)),
  minute: total('minute', [Stamp], Int32, digits(14, 16)),
  minuteOfTime: total('minute', [Time], Int32, digits(3, 5)),
  second: total('second', [Stamp], Int32, digits(17, 19)),
  secondOfTime: total('second', [Time], Int32, digits(6, 8)),
  fraction: total('fractionalseconds', [Stamp], Decimal, digits(19)),
  fractionOfTime: total('fractionalseconds', [Time], Decimal, digits(8)),
  date: total('date', [Stamp], Day, (stamp: string) => stamp.slice(0, 10)),
  time: total('time', [Stamp], Time, (stamp: string) => stamp.slice(11)),
  offsetMinutes: total('totaloffsetminutes', [Stamp], Int32, () => 0),
  totalSeconds: total('totalseconds', [Duration], Decimal, (seconds: Exact) => seconds),

  addDurations: total('add', [Duration, Duration], Duration, plus),
  addToDate: partial(
    'add',
    [Day, Duration],
    Day,
    (day: string, by: Exact) => later(midnight(day), by)?.slice(0, 10) ?? null,
  ),
  addToTimestamp: partial('add', [Stamp, Duration], Stamp, later),
  subDurations: total('sub', [Duration, Duration], Duration, minus),
  subFromDate: partial(
    'sub',
    [Day, Duration],
    Day,
    (day: string, by: Exact) => earlier(midnight(day), by)?.slice(0, 10) ?? null,
  ),
  subFromTimestamp: partial('sub', [Stamp, Duration], Stamp, earlier),
  subDates: total('sub', [Day, Day], Duration, (a: string, b: string) => between(midnight(a), midnight(b))),
  subTimestamps: total('sub', [Stamp, Stamp], Duration, between),
  negateDuration: total('negate', [Duration], Duration, negated),
  mulDuration: total('mul', [Duration, Decimal], Duration, scaled),
  mulByDuration: total('mul', [Decimal, Duration], Duration, scaled),
  divDuration: partial('div', [Duration, Decimal], Duration, divided),
};

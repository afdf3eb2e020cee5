import fc from 'fast-check';
import { formatExact } from './exact.js';
import { fromEpochSeconds, fromInstant, toEpochSeconds } from './temporal.js';

describe('a timestamp as seconds since 1970', () => {
  it.each([
    ['1970-01-01T00:00:00', '0'],
    ['1969-12-31T23:59:59.25', '-0.75'],
    ['2001-09-09T01:46:40.123456789012', '1000000000.123456789012'],
  ])('%s is %s', (timestamp, seconds) => {
    expect(formatExact(toEpochSeconds(timestamp))).toBe(seconds);
    expect(fromEpochSeconds(toEpochSeconds(timestamp))).toBe(timestamp);
  });

  it('comes back unchanged in every year from 1 to 9999', () => {
    const dates = fc.date({ min: new Date('0001-01-01'), max: new Date('9999-12-31'), noInvalidDate: true });
    const roundTrips = fc.property(dates, (date) => {
      const timestamp = fromInstant(date.getTime())!;
      expect(new Date(`${timestamp}Z`)).toEqual(date);
      expect(fromEpochSeconds(toEpochSeconds(timestamp))).toBe(timestamp);
    });
    fc.assert(roundTrips, { seed: 1 });
  });

  it('is none outside those years', () => {
    expect([fromEpochSeconds(-62_135_596_801), fromEpochSeconds(253_402_300_800)]).toEqual([
      undefined,
      undefined,
    ]);
  });
});

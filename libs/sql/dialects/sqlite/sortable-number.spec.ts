import fc from 'fast-check';
import { compareExact, type Exact, parseExact } from '../../../edm/index.js';
import { fromSortable, isSortable, toSortable } from './sortable-number.js';

const numbers = fc
  .tuple(fc.bigInt(-(10n ** 30n), 10n ** 30n), fc.integer({ min: -40, max: 40 }))
  .map(([digits, exponent]) => parseExact(`${digits}e${exponent}`) as Exact);

describe('a number as sortable text', () => {
  it('sorts as the number does', () => {
    const order = (a: string, b: string) => Number(a > b) - Number(a < b);
    const property = fc.property(
      numbers,
      numbers,
      (a, b) => order(toSortable(a), toSortable(b)) === compareExact(a, b),
    );
    fc.assert(property, {
      seed: 1,
      numRuns: 1000,
      examples: [
        [-1, -1.5],
        [1, 1.5],
        [0, -1e-9],
        [9, 10],
      ],
    });
  });

  it('reads back in the canonical form', () => {
    const property = fc.property(numbers, (number) => {
      expect(isSortable(toSortable(number))).toBe(true);
      expect(fromSortable(toSortable(number))).toEqual(number);
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });
});

import { Edm } from '../../edm/index.js';
import { OPERATIONS } from './operations.js';

describe('arithmetic on durations', () => {
  it.each([
    ['divDuration', 2, 3, 'PT0.666666666667S'],
    ['divDuration', -2, 3, '-PT0.666666666667S'],
    ['mulDuration', 0.000001, 0.0000005, 'PT0.000000000001S'],
    ['mulByDuration', 0.0000004, 0.000001, 'PT0S'],
  ] as const)('rounds %s of %d and %d to a duration that can be read again', (operation, a, b, text) => {
    const seconds = OPERATIONS[operation].evaluate(a, b)!;
    expect(Edm.Duration.format(seconds)).toBe(text);
    expect(Edm.Duration.parse(text)).toEqual(seconds);
  });
});

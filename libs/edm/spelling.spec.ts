import { didYouMean, quote } from './spelling.js';

describe('didYouMean', () => {
  const known = ['Id', 'Name', 'UnitPrice', 'UnitPrices'];

  it.each([
    ['Nmae', 'Name'],
    ['name', 'Name'],
    ['UntPrce', 'UnitPrice'],
    ['unitprices', 'UnitPrices'],
  ])('takes %s for %s', (given, meant) => {
    expect(didYouMean(given, known)).toBe(`Did you mean '${meant}'?`);
  });

  it.each(['Note', 'Quantity', '', 'x'.repeat(100_000)])(
    'has no guess for what is not close (%#)',
    (given) => {
      expect(didYouMean(given, known)).toBeUndefined();
    },
  );
});

describe('quote', () => {
  it('cuts long text short', () => {
    expect(quote('abc')).toBe("'abc'");
    expect(quote('a'.repeat(61))).toBe(`'${'a'.repeat(60)}…'`);
  });

  it('never cuts a character in half', () => {
    expect(quote(`${'a'.repeat(59)}😀`)).toBe(`'${'a'.repeat(59)}…'`);
  });
});

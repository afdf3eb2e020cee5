import { errorOf, options, showSearch } from '../parser.fixture.js';

describe('$search', () => {
  it.each([
    ['brand-new', '<brand-new>'],
    ['"blue (OR) green"', '<blue (OR) green>'],
    ["'it''s \"op'", '<it\'s "op>'],
    ['a+b  AND c', '(<a> and <b> and <c>)'],
    ['a b OR NOT c d OR e', '((<a> and <b>) or ((not <c>) and <d>) or <e>)'],
    ['NOT ( a OR b ) c', '((not (<a> or <b>)) and <c>)'],
    ['a or ORE NOTE', '(<a> and <or> and <ORE> and <NOTE>)'],
    ['AND OR NOT', '(<AND> or <NOT>)'],
    ['(a OR )', '(<a> and <OR>)'],
    ['a%3Bb=c %3B', '(<a;b=c> and <;>)'],
  ])('reads %s as %s', (text, tree) => {
    expect(showSearch(options(`$search=${text}`).search!.value)).toBe(tree);
  });

  it.each([
    ['a($search=x;$top=1)', '<x>'],
    ['a($search=x%3By;$top=1)', '<x;y>'],
    [encodeURIComponent('a($search=x;$top=1)'), '<x>'],
  ])('finds where the nested search of %s ends', (text, tree) => {
    const nested = options(`$expand=${text}`).expand!.value[0]!.options!;
    expect([showSearch(nested.search!.value), nested.top?.value]).toEqual([tree, 1]);
  });

  it('gives each node its position', () => {
    expect(options('$search=a OR NOT b').search?.value).toMatchObject({
      position: 2,
      operands: [{ position: 0 }, { position: 5, operand: { position: 9 } }],
    });
  });

  it.each([
    ['"a', 2],
    ['""', 1],
    ['"a"b', 3],
    ['(a', 2],
    ['()', 1],
    ['a;b', 1],
  ])('refuses %s at position %i', (text, position) => {
    expect(errorOf(() => options(`$search=${text}`))).toMatchObject({
      code: 'InvalidSyntax',
      place: { source: '$search', position },
    });
  });
});

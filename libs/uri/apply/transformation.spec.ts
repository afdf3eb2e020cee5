import { expectError, expression, options } from '../parser.fixture.js';

const apply = (text: string) => options(`$apply=${text}`).apply!.value;
const path = (...names: string[]) => ({ kind: 'path', steps: names.map((name) => ({ kind: 'name', name })) });

describe('$apply', () => {
  it('reads a sequence, with the position of each transformation', () => {
    expect(
      apply('filter(a)/search(b c)/compute(a as b)/orderby(a desc)/skip(1)/top( 2 )/identity'),
    ).toMatchObject([
      { kind: 'filter', predicate: path('a'), position: 0 },
      { kind: 'search', search: { kind: 'and' }, position: 10 },
      { kind: 'compute', items: [{ expression: path('a'), alias: 'b' }] },
      { kind: 'orderby', items: [{ descending: true }] },
      { kind: 'skip', count: 1 },
      { kind: 'top', count: 2 },
      { kind: 'identity' },
    ]);
  });

  it('reads groups and their aggregates', () => {
    expect(apply('groupby((a/b, c),aggregate($count as n,d with sum as d,e/$count as m))')).toMatchObject([
      {
        kind: 'groupby',
        paths: [path('a', 'b'), path('c')],
        each: [
          {
            kind: 'aggregate',
            items: [
              { expression: { steps: [{ kind: 'count' }] }, alias: 'n' },
              { expression: path('d'), method: 'sum', alias: 'd' },
              { expression: { steps: [{ name: 'e' }, { kind: 'count' }] }, alias: 'm' },
            ],
          },
        ],
      },
    ]);
  });

  it('names a custom aggregate after itself, and gives it no method', () => {
    const [aggregate] = apply('aggregate(Sales/Forecast)');
    expect(aggregate).toMatchObject({
      items: [{ expression: path('Sales', 'Forecast'), alias: 'Forecast' }],
    });
    expect(aggregate).not.toHaveProperty('items.0.method');
  });

  it('reads concat, rankings and joins', () => {
    expect(apply('concat(bottomsum(2,a)/identity,outerjoin(a/N.T as b,identity))')).toMatchObject([
      {
        kind: 'concat',
        sequences: [
          [{ kind: 'bottomsum', limit: { text: '2' }, measure: path('a') }, { kind: 'identity' }],
          [{ kind: 'outerjoin', path: path('a', 'N.T'), alias: 'b', each: [{ kind: 'identity' }] }],
        ],
      },
    ]);
  });

  it.each([
    ['aggregate(a with sum as b,a with sum from c with max as d)', 'from'],
    ['groupby((a,rollup(b,c)))', 'rollup'],
    ['groupby((rolluprecursive($root/A,H,ID)))', 'rolluprecursive'],
    ['descendants($root/A,H,ID,identity,2,keep start)', 'descendants'],
    ['traverse($root/A,H,ID,postorder,filter(a),top desc)', 'traverse'],
    ['nest(identity as a)', 'nest'],
    ['N.Custom(a=1)', 'N.Custom'],
  ])('keeps only the name of what %s uses', (text, name) => {
    expect(apply(text)).toEqual([{ kind: 'other', name, position: 0 }]);
  });

  it('keeps the from clauses of an aggregate in an expression', () => {
    expect(expression('$these/aggregate(a with sum from b,c with max)')).toMatchObject({
      steps: [{}, { aggregate: { method: 'sum', from: [{ paths: [path('b'), path('c')], method: 'max' }] } }],
    });
  });

  it.each([
    [
      'gruopby((a))',
      "Expected a transformation but found 'gruopby' at position 0 of $apply. Did you mean 'groupby'?",
    ],
    ['groupby(a)', "Expected '(' but found 'a' at position 8 of $apply."],
    ['groupby((rollup(a/b)))', "Expected ',' and a second level"],
    ['aggregate(a with summ as b)', "at position 17 of $apply. Did you mean 'sum'?"],
    ['aggregate(a add 1 as b)', "Expected 'with' and an aggregation method but found 'as'"],
    ['aggregate($count)', "Expected 'as' and an alias but found ')'"],
    ['concat(identity)', "Expected ',' and a second sequence"],
    ['ancestors(A,H,ID,identity)', 'Expected a path from $root'],
    ['ancestors($root/A,H,ID,groupby((a)))', 'Expected a transformation that only picks or sorts'],
    ['traverse($root/A,H,ID,inorder)', "Expected 'preorder' or 'postorder'"],
    ['identity,identity', "Expected '/' or the end but found ','"],
  ])('explains what is wrong with %s', (text, message) => {
    expectError(() => apply(text), 'InvalidSyntax', message);
  });
});

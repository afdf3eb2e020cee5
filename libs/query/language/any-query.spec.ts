import fc from 'fast-check';
import { ODataError } from '../../edm/index.js';
import { errorOf, idsOf, type Setup, textOf } from '../../formats/serve.fixture.js';
import { allowanceFor } from '../memory/budget.js';
import { mutated, wellFormed } from './random-queries.fixture.js';

const SEED = Number(process.env.QUERY_SEED ?? 4);
const RUNS = Number(process.env.QUERY_RUNS ?? 2500);

/** The real allowance takes seconds to use up. */
const SMALL: Setup = { allowance: { steps: 500_000, bytes: 30_000_000 } };

/** Whether there was an answer. Any error but an `ODataError` is thrown on. */
function isAnswered(url: string, setup: Setup): boolean {
  let text;
  try {
    text = textOf(url, { ...SMALL, ...setup });
  } catch (error) {
    if (!(error instanceof ODataError)) throw error;
    expect(error.message).not.toMatch(/undefined|\[object/);
    return false;
  }
  if (text?.startsWith('{')) expect(JSON.parse(text)).toHaveProperty(['@odata.context']);
  return true;
}

describe('any query text', () => {
  const setups = fc.constantFrom<Setup>(
    {},
    { pageSize: 1, ignoreCase: true },
    { headers: { accept: 'application/json;metadata=full' } },
  );

  it.each([
    ['well-formed', wellFormed, 0.3],
    ['mutated', mutated, 0.02],
  ])('that is %s gets an answer or an ODataError', (_, urls, leastShare) => {
    let answered = 0;
    const property = fc.property(
      urls,
      setups,
      (url, setup) => void (answered += Number(isAnswered(url, setup))),
    );
    fc.assert(property, { seed: SEED, numRuns: RUNS });
    expect(answered / RUNS).toBeGreaterThan(leastShare);
  });
});

describe('a query that would grow without bound', () => {
  const times = (count: number, item: (n: number) => string, separator = ',') =>
    Array.from({ length: count }, (_, n) => item(n)).join(separator);
  const aliases = (count: number, value: (next: string) => string, last: string) =>
    `${times(count, (n) => `@a${n}=${value(`@a${n + 1}`)}`, '&')}&@a${count}=${last}`;
  const chain = (count: number, value: (before: string) => string, first: string) =>
    `$compute=${first} as c0,${times(count, (n) => `${value(`c${n}`)} as c${n + 1}`)}`;
  const nested = (count: number, wrap: (inner: string, n: number) => string, core: string) =>
    Array.from({ length: count }).reduce<string>((inner, _, n) => wrap(inner, n), core);

  it.each([
    ['aliases that double', `Sales?$filter=@a0 eq 1&${aliases(40, (a) => `${a} add ${a}`, 'id')}`],
    ['aliases that are deep', `Sales?$filter=@a0 eq 1&${aliases(50, (a) => '- '.repeat(90) + a, 'id')}`],
    ['a long chain of aliases', `Sales?$filter=@a0&${aliases(5000, (a) => a, 'true')}`],
    ['alias paths', `Customers?$filter=@a0 eq null&${aliases(50, (a) => a + '/referrer'.repeat(90), '$it')}`],
    ['arrays that double', `Sales?$filter=id in @a0&${aliases(40, (a) => `concat(${a},${a})`, '[1]')}`],
    [
      'lambdas over an array',
      `Sales?$filter=${nested(5, (inner) => `@l/any(x:${inner})`, 'x eq id')}&@l=[${times(50, String)}]`,
    ],
    ['a wide value in a long list', `Sales?$filter=@l/any(x:x in @l)&@l=[${times(400, String)}]`],
    [
      'a costly value in a long list',
      `Sales?$filter=@a0 in [${times(5000, () => 'id')}]&${aliases(11, (a) => `${a} add ${a}`, 'id')}`,
    ],
    [
      'a long text that doubles',
      `Sales?$compute=@a0 as x&${aliases(12, (a) => `concat(${a},${a})`, `'${'x'.repeat(200_000)}'`)}`,
    ],
    ['a number that squares', `Sales?${chain(10, (c) => `${c} mul ${c}`, '1e150 add id')}`],
    ['computed properties that double', `Sales?${chain(40, (c) => `${c} add ${c}`, 'id')}`],
    ['computed properties that are deep', `Sales?${chain(30, (c) => '- '.repeat(90) + c, 'id')}`],
    ['many computed properties', `Sales?$compute=${times(5000, (n) => `1 as c${n}`)}`],
    ['a long $select', `Sales?$select=${times(60_000, () => 'id')}`],
    ['$levels', 'Customers?$expand=referred($levels=1000000)'],
    ['* with $levels', 'Customers?$expand=*($levels=50)'],
    [
      'expansions that go in circles',
      `Products?$expand=${nested(12, (inner) => `sales($expand=product($expand=${inner}))`, 'sales')}`,
    ],
    [
      'lambdas over whole sets',
      `Sales?$filter=${nested(12, (inner, n) => `$root/Sales/any(s${n}:${inner})`, 'id eq 0')}`,
    ],
    ['a long $apply', `Sales?$apply=${times(5000, () => 'filter(id gt 0)', '/')}`],
    ['concat after concat', `Sales?$apply=${times(40, () => 'concat(identity,identity)', '/')}`],
    ['a wide concat', `Sales?$apply=concat(${times(5000, () => 'identity')})`],
    ['joins', `Products?$apply=${times(30, (n) => `join(sales as s${n})`, '/')}`],
    [
      'one filter under many aggregates',
      `Sales?$apply=groupby((id),filter(${times(2000, (n) => `id eq ${n}`, ' or ')})/aggregate(${times(400, (n) => `$count as n${n}`)}))`,
    ],
    ['many patterns', `Customers?$filter=${times(51, (n) => `matchesPattern(name,'${n}')`, ' or ')}`],
    ['a long path', `Sales${'/$filter(true)'.repeat(5000)}`],
  ])('by %s is refused', (_, url) => {
    expect(errorOf(url, SMALL)).toMatchObject({ status: 400, code: 'LimitExceeded' });
  });

  it('is answered just inside the limits of depth, without running out of stack', () => {
    const deep = aliases(3, (a) => `${'- '.repeat(96)}${a}`, 'id');
    const url = `Customers?$top=1&$expand=${nested(24, (inner) => `sales($top=1;$expand=customer($expand=${inner}))`, 'sales($filter=@a0 eq 1)')}&${deep}`;
    expect(idsOf(url)).toBe('A');
    expect(idsOf(`Sales?$apply=${times(45, () => 'orderby(id)/top(2)', '/')}`)).toBe('1,2');
  });

  it('does not include one pass over a large array', () => {
    const Sales = Array.from({ length: 20_000 }, (_, id) => ({ id, amount: id % 7 }));
    const [base, all] = [allowanceFor(0), allowanceFor(Sales.length)];
    const allowance = { steps: all.steps - base.steps, bytes: all.bytes - base.bytes };
    expect(
      textOf('Sales/$count?$apply=concat(identity,groupby((amount)))&$filter=amount lt 1', {
        data: { Sales },
        allowance,
      }),
    ).toBe('2859');
  });
});

import { errorOf, options, pathSteps, SETTINGS } from './parser.fixture.js';
import { Scanner } from './scanner/scanner.js';

/** A relative URL that grows with `n`. */
type Shape = (n: number) => string;

const nested =
  (start: string, open: string, core: string, close = '', end = ''): Shape =>
  (n) =>
    start + open.repeat(n) + core + close.repeat(n) + end;

function parseUrl(url: string, settings = SETTINGS): void {
  if (url.startsWith('?')) options(url.slice(1), settings);
  else pathSteps(url, settings);
}

const DEEP: Record<string, Shape> = {
  brackets: nested('?$filter=', '(', 'a', ')'),
  not: nested('?$filter=', 'not ', 'a'),
  negation: nested('?$filter=', '-', 'a'),
  calls: nested('?$filter=', 'trim(', 'a', ')'),
  casts: nested('?$filter=', 'cast(', 'a', ',N.T)'),
  cases: nested('?$filter=', 'case(', 'a', ' gt 10:20)'),
  'function parameters': nested('?$filter=', 'N.F(a=', '1', ')'),
  lambdas: nested('?$filter=', 'a/any(a:', 'a', ')'),
  'in lists': nested('?$filter=', 'a in (', 'a', ')'),
  'filter steps': nested('?$filter=', 'a/$filter(', 'a', ')'),
  'count options': nested('?$filter=', 'a/$count($filter=', 'a', ')'),
  'aggregate steps': nested('?$filter=', 'a/aggregate(', 'a', ' with sum)'),
  sums: nested('?$filter=', '1 add ', '1'),
  comparisons: nested('?$filter=', 'a eq ', 'a'),
  'member paths': nested('?$filter=', 'a/', 'a'),
  arrays: nested('?@p=', '[', '1', ']'),
  objects: nested('?@p=', '{"a":', '1', '}'),
  'geo collections': nested("?@p=geometry'SRID=0;", 'GeometryCollection(', 'Point(1 2)', ')', "'"),
  $expand: nested('?$expand=', 'a($expand=', 'a', ')'),
  $select: nested('?$select=', 'a($select=', 'a', ')'),
  '$select paths': nested('?$select=', 'a/', 'a'),
  '$search brackets': nested('?$search=', '(', 'a', ')'),
  '$search negations': nested('?$search=', 'NOT ', 'a'),
  '$apply groups': nested('?$apply=', 'groupby((a),', 'identity', ')'),
  '$apply sequences': nested('?$apply=', 'identity/', 'identity'),
  '$apply paths': nested('?$apply=groupby((', 'a/', 'a', '', '))'),
  '$apply from clauses': nested('?$apply=aggregate(a', ' from a', ' as a)'),
  'path segments': nested('', 'a/', 'a'),
  'a filter segment': nested('a/$filter', '(', '(a)', ')'),
};

const WIDE: Record<string, Shape> = {
  'or terms': nested('?$filter=', 'a/b eq 1 and not c or ', 'a'),
  'list items': nested('?$filter=a in (', "'a',", '1)'),
  'case branches': nested('?$filter=case(', 'a gt 10:20,', 'a:1)'),
  'quotes in a string': nested("?@p='", "''", "'"),
  'JSON escapes': nested('?@p=["', '\\n', '"]'),
  digits: nested('?@p=', '1', '1'),
  'namespace parts': nested('?@p=', 'a.', 'F()'),
  blanks: nested('?$filter=not not not', ' ', 'a', ' '),
  'search terms': nested('?$search=', 'a%3B OR b ', 'a'),
  'expand items': nested('?$expand=', 'a($top=1),', 'a'),
  'key values': nested('a(', "a='/',", 'a=1)'),
};

/** Counts the scanner's looks at the text, and the characters that its patterns pass over. */
function countWork(run: () => void): number {
  let work = 0;
  const { peek, sees, eat } = Scanner.prototype;
  const counting = <Argument, Result>(
    original: (argument: Argument) => Result,
    passed: (scanner: Scanner, argument: Argument, result: Result) => number = () => 0,
  ) =>
    function (this: Scanner, argument: Argument): Result {
      const result = original.call(this, argument);
      work += 1 + passed(this, argument, result);
      return result;
    };
  Object.assign(Scanner.prototype, {
    peek: counting(peek),
    eat: counting(eat),
    sees: counting(sees, (scanner, pattern, isMatch) =>
      isMatch ? pattern.lastIndex + (scanner.input.offset ?? 0) - scanner.position : 0,
    ),
  });
  try {
    run();
  } finally {
    Object.assign(Scanner.prototype, { peek, sees, eat });
  }
  return work;
}

describe('the depth limit', () => {
  it.each(Object.entries(DEEP))('holds for %s', (_, shape) => {
    expect(errorOf(() => parseUrl(shape(30)))).toBeUndefined();
    expect(errorOf(() => parseUrl(shape(101)))?.code).toBe('LimitExceeded');
    expect(errorOf(() => parseUrl(shape(5_000)))?.message).toContain('limits.maxSyntaxDepth (100)');
  });

  it.each(Object.entries(WIDE))('does not count %s', (_, shape) => {
    expect(errorOf(() => parseUrl(shape(1_000), { maxDepth: 5 }))).toBeUndefined();
  });

  it('allows just as many levels as it is set to, and says where they ran out', () => {
    expect(errorOf(() => parseUrl('?$filter=((a))', { maxDepth: 2 }))).toBeUndefined();
    expect(errorOf(() => parseUrl('?$filter=(((a)))', { maxDepth: 2 }))?.message).toBe(
      'The nesting is deeper than limits.maxSyntaxDepth (2) allows at position 2 of $filter. ' +
        'Use fewer brackets, chained operators or path steps.',
    );
  });

  it.each([
    ['operators', nested('?$filter=', '(', '1', `${' add 1'.repeat(40)})`)],
    ['steps before a bracket', nested('?$filter=', `${'a/'.repeat(40)}any(a:`, 'a', ')')],
    ['steps after a bracket', nested('?$filter=', 'N.F(a=', '1', `)${'/a'.repeat(40)}`)],
  ])('adds up chains of %s that stand inside each other', (_, shape) => {
    expect(errorOf(() => parseUrl(shape(2)))).toBeUndefined();
    expect(errorOf(() => parseUrl(shape(3)))?.code).toBe('LimitExceeded');
  });

  it('answers in the same way when it is set beyond the call stack', () => {
    expect(errorOf(() => parseUrl(DEEP.brackets!(100_000), { maxDepth: Infinity }))?.code).toBe(
      'LimitExceeded',
    );
  });
});

describe('the work of the parser', () => {
  it.each(Object.entries({ ...DEEP, ...WIDE }))('grows in step with %s', (_, shape) => {
    const work = (n: number): number => countWork(() => parseUrl(shape(n), { maxDepth: 1_000 }));
    const [small, medium, large] = [work(40), work(80), work(160)];
    expect(medium).toBeGreaterThan(small);
    expect(large - medium).toBeLessThanOrEqual(2.05 * (medium - small));
  });
});

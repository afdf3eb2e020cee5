import fc from 'fast-check';
import { ODataError } from '../edm/index.js';
import { parseResourcePath, parseRouteTemplate } from './index.js';
import { errorOf, options, SETTINGS } from './parser.fixture.js';

const RUNS = { seed: 20_240_131, numRuns: 3_000 };

const VALID_URLS = [
  'Orders(A=1,B=\'x/y\')/N.Fn(a=@p)/$filter(a/b gt 1.5m)/$count?@p=[1,{"a":"\\u0041"}]',
  "A?$filter=not a/any(x:x/b in ('a',null) or case(x gt 10:20,true:-INF) eq cast(b,'N.T'))",
  "A?$filter=a eq 2020-01-01T00:00+03:00 and b has N.E'x,1' and c eq time'PT1H' and d ne X'00'",
  "A?$filter=geo.length(geography'SRID=0;GeometryCollection(LineString(1 2,3 4))') gt a/$count($search=x)",
  'A?$expand=a($select=b,N.*;$expand=*/$ref;$levels=max;@p=1),b/$count&$top=1&$orderby=a desc',
  'A?$search=NOT (a OR "b c") d%3Be&$compute=a mul 2 as b&$inlinecount=allpages&$format=json',
  'A?$apply=groupby((a,rollup(b,c)),aggregate(d with sum from e with max as f))/concat(top(1),identity)',
  'A?$apply=ancestors($root/A,H,ID,filter(a),2,keep start)/join(a as b,nest(topsum(1,a) as c))',
];

const TOKENS = [...new Set(VALID_URLS.flatMap((url) => url.split(/\b/)))];

const token = fc.oneof(
  { weight: 5, arbitrary: fc.constantFrom(...TOKENS) },
  { weight: 2, arbitrary: fc.constantFrom(...'()[]{}\'"\\,;:/=&%+-.@$* ') },
  fc.constantFrom('', '__proto__', 'constructor', 'toString', '%00', '%FF', '%27', '%28', '\ud800', '𝒜'),
  fc.string({ unit: 'binary', maxLength: 3 }),
);

const randomUrl = fc
  .tuple(
    fc.constantFrom(
      '',
      'A(',
      ...['filter', 'expand', 'select', 'search', 'apply'].map((name) => `?$${name}=`),
    ),
    fc.array(token, { maxLength: 12 }),
  )
  .map(([start, tokens]) => start + tokens.join(''));

const mutatedUrl = fc
  .tuple(
    fc.constantFrom(...VALID_URLS),
    fc.array(fc.tuple(fc.nat(), fc.nat(5), token), { minLength: 1, maxLength: 3 }),
  )
  .map(([valid, edits]) =>
    edits.reduce((url, [seed, removed, added]) => {
      const at = seed % url.length;
      return url.slice(0, at) + added + url.slice(at + removed);
    }, valid),
  );

function errorsOf(url: string): ODataError[] {
  const [path = '', ...query] = url.split('?');
  return [
    ...parseResourcePath(path, SETTINGS).map(({ steps }) => steps),
    errorOf(() => options(query.join('?'))),
  ].filter((result) => result instanceof ODataError);
}

describe('the parser, on made-up input', () => {
  it.each(VALID_URLS)('accepts %s before it is mutated', (url) => {
    expect(errorsOf(url)).toEqual([]);
  });

  it.each([
    ['random', randomUrl],
    ['mutated', mutatedUrl],
  ])('gives %s URLs a tree, or a short client error that points into the text', (_, urls) => {
    fc.assert(
      fc.property(urls, (url) =>
        [...errorsOf(url), errorOf(() => parseRouteTemplate(url))]
          .filter((error) => error !== undefined)
          .every(({ status, code, message, place }) => {
            const position = place?.position ?? 0;
            const isInText = position >= 0 && position <= url.length;
            return status === 400 && code !== 'LimitExceeded' && message.length < 400 && isInText;
          }),
      ),
      RUNS,
    );
  });
});

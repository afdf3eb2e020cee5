import { splitQuery } from '../index.js';
import { expectError, options, show, showSteps } from '../parser.fixture.js';

describe('splitQuery', () => {
  it('decodes the names, finds the options and keeps each pair as it was sent', () => {
    expect(splitQuery('%24Filter=a+eq+1&&TOP=1&$inlinecount=none&my+x=%ZZ&%ZZ&constructor')).toEqual([
      { name: '$Filter', option: 'filter', raw: '%24Filter=a+eq+1' },
      { name: 'TOP', option: 'top', raw: 'TOP=1' },
      { name: '$inlinecount', option: 'count', raw: '$inlinecount=none' },
      { name: 'my x', raw: 'my+x=%ZZ' },
      { name: '%ZZ', raw: '%ZZ' },
      { name: 'constructor', raw: 'constructor' },
    ]);
  });
});

describe('query options', () => {
  it("leaves the application's options alone", () => {
    expect(options('api-version=1.0&x=%ZZ&x=(&__proto__=1')).toEqual({ aliases: new Map() });
  });

  it('decodes a value once, with a plus as a space', () => {
    expect(options("$filter=a+eq+'%2B%2541+'").filter).toMatchObject({
      text: "a eq '+%41 '",
      value: { right: { text: '+%41 ', position: 5 } },
    });
  });

  it.each([
    ['$top=007', 'top', 7],
    ['skip=9007199254740991', 'skip', Number.MAX_SAFE_INTEGER],
    ['$top=9223372036854775807', 'top', Number.MAX_SAFE_INTEGER],
    ['$count=TRUE', 'count', true],
    ['$inlinecount=none', 'count', false],
    ['$index=-2', 'index', -2],
    ['$format=application/atom+xml', 'format', 'application/atom+xml'],
    ['$format=application/json;+odata.metadata=none', 'format', 'application/json; odata.metadata=none'],
    ['$skiptoken=a=(b;', 'skiptoken', 'a=(b;'],
    ['$id=../Orders(1)', 'id', '../Orders(1)'],
    ['$schemaversion=*', 'schemaversion', '*'],
  ] as const)('reads %s', (query, name, value) => {
    expect(options(query)[name]?.value).toBe(value);
  });

  it('gives $inlinecount the text of $count, so that a next link can repeat it', () => {
    expect(options('$inlinecount=allpages').count).toEqual({ value: true, text: 'true', position: 0 });
  });

  it('reads the items of $orderby and $compute', () => {
    const { orderby, compute } = options(
      '$orderby=a DESC, desc,not desc,b add 1 asc&$compute=a mul 2 as a, not as b',
    );
    expect(orderby?.value.map((item) => [show(item.expression), item.descending, item.position])).toEqual([
      ['a', true, 0],
      ['desc', false, 8],
      ['not', true, 13],
      ['(b add 1)', false, 22],
    ]);
    expect(compute?.value.map((item) => [show(item.expression), item.alias])).toEqual([
      ['(a mul 2)', 'a'],
      ['not', 'b'],
    ]);
  });

  it('reads the paths of $select and $expand', () => {
    const { select, expand } = options(
      '$select=*, N.*,a/N.T/b,N.Fn(x,y),@N.Term&$expand=*/$ref,a/b/$count,$value,a/*',
    );
    expect(select?.value.map((item) => showSteps(item.steps))).toEqual([
      '*',
      'N.*',
      'a/N.T/b',
      'N.Fn/(x,y)',
      '@N.Term',
    ]);
    expect(expand?.value.map((item) => showSteps(item.steps))).toEqual([
      '*/$ref',
      'a/b/count!',
      '$value',
      'a/*',
    ]);
  });

  it('gives nested options their own text, and positions in the top-level value', () => {
    const [item] = options("$expand=a(FILTER=b eq ';)'; $expand=c($levels=max)%3B@p=1)").expand!.value;
    expect(item?.options).toMatchObject({
      filter: { text: "b eq ';)'", position: 2, value: { position: 11 } },
      expand: { text: 'c($levels=max)', value: [{ position: 28, options: { levels: { value: 'max' } } }] },
    });
    expect([...item!.options!.aliases.keys()]).toEqual(['@p']);
  });

  it('puts the options after an expanded $count on both the item and the step', () => {
    const [item] = options('$expand=a/$count($filter=b)').expand!.value;
    expect(item?.options?.filter?.text).toBe('b');
    expect(showSteps(item!.steps)).toBe('a/count!(b)');
  });

  it('parses aliases as expressions, whatever they are called', () => {
    const { aliases } = options('%40p=a eq 1&@__proto__={"a":[1]}');
    expect([...aliases].map(([name, { value }]) => [name, show(value)])).toEqual([
      ['@p', '(a eq 1)'],
      ['@__proto__', '{a:[1]}'],
    ]);
  });

  it.each([
    ['$fliter=%ZZ', "Unknown query option '$fliter'. Did you mean '$filter'?"],
    ['$expand=a(tpo=1)', "Unknown query option 'tpo' at position 2 of $expand. Did you mean '$top'?"],
    ['$__proto__=1', "Unknown query option '$__proto__'. Allowed here: $filter, $search,"],
    ['$expand=a(constructor=1)', "Unknown query option 'constructor' at position 2 of $expand."],
  ])('does not know the option in %s', (query, message) => {
    expectError(() => options(query), 'UnknownQueryOption', message);
  });

  it.each([
    ['$top=1&TOP=1', "'$top' is given more than once."],
    ['$count=true&$inlinecount=none', "'$count' is given more than once."],
    ['@p=1&%40p=2', "'@p' is given more than once."],
    ['$expand=a($top=1;top=2)', "'$top' is given more than once at position 9 of $expand."],
    ['$select=', "'$select' has no value."],
    ['$expand', "'$expand' has no value."],
    ['$filter=+', "'$filter' has no value."],
    ['$expand=a($select=)', "'$select' has no value at position 2 of $expand."],
    ['$top=-1', "for $top but found '-1' at position 0 of $top."],
    ['$skip=1.5', "for $skip but found '1.5'"],
    ['$skip=1,000', "for $skip but found '1,000'"],
    ['$top=9223372036854775808', 'Expected a whole number from 0 to 9223372036854775807'],
    ['$expand=a($skip=x)', "for $skip but found 'x' at position 8 of $expand."],
    ['$count=allpages', "Expected 'true' or 'false' for $count"],
    ['$inlinecount=true', "Expected 'allpages' or 'none' for $inlinecount"],
    ['$expand=a($levels=0)', "Expected a whole number from 1 or 'max'"],
    ['$levels=2', "'$levels' is not allowed outside $expand."],
    ['$expand=a($format=json)', "'$format' is not allowed inside $expand at position 2"],
    ['$expand=*($top=1)', "'$top' is not allowed after * at position 2 of $expand. Allowed here: $levels."],
    ['$expand=a/$ref(@p=1)', "'@p' is not allowed after $ref"],
    ['$select=a($expand=b)', "'$expand' is not allowed inside $select"],
    ['$filter=a/$count($top=1) eq 1', "'$top' is not allowed after $count at position 9 of $filter."],
  ])('refuses the option in %s', (query, message) => {
    expectError(() => options(query), 'InvalidQueryOption', message);
  });

  it.each([
    ["$filter='%C3%A9%ZZ'", "Expected percent-encoded UTF-8 but found '%ZZ' at position 2 of $filter."],
    ["$filter='%20%C3%28'", "Expected percent-encoded UTF-8 but found '%C3' at position 2 of $filter."],
    ['@p=%ED%A0%80', "Expected percent-encoded UTF-8 but found '%ED%A0%80' at position 0 of @p."],
    ['$search=a\ud800', 'at position 1 of $search.'],
    ['%24top%=1', "found '%' at position 4 of a query option's name."],
    ['@1=1', "Expected a name after '@' but found '1'"],
    ['@p=1 2', "Expected an operator or the end but found '2' at position 2 of @p."],
    ['$select=a,', "Expected a property or '*' but found the end at position 2 of $select."],
    ['$select=a b', "Expected ',' or the end but found 'b' at position 2 of $select."],
    ['$expand=*/a', "Expected ',' or the end but found '/a' at position 1 of $expand."],
    ['$expand=a()', "Expected a query option but found ')' at position 2 of $expand."],
    ['$expand=a($top=1 $skip=1)', "Expected ';' or ')' but found '$skip=1' at position 9 of $expand."],
    ['$orderby=a down', "Expected an operator, 'asc', 'desc', ',' or the end but found 'down'"],
    ['$compute=a', "Expected 'as' and an alias but found the end"],
  ])('finds the syntax of %j faulty', (query, message) => {
    expectError(() => options(query), 'InvalidSyntax', message);
  });
});

import { errorOf, idsOf, valueOf } from '../../formats/serve.fixture.js';

const gives = (cases: [string, string][], entity?: string) =>
  it.each(cases)('%s gives %s', (expression, value) => expect(valueOf(expression, entity)).toBe(value));

describe("string functions, on 'Añb😀 c'", () => {
  gives([
    ["concat(text,'!')", '"Añb😀 c!"'],
    ["contains(text,'ñb')", 'true'],
    ["contains(text,'a')", 'false'],
    ["contains(text,'')", 'true'],
    ["contains(text,'%25') or contains(text,'_')", 'false'],
    ["startswith(text,'Añ')", 'true'],
    ["startswith(text,'ñ')", 'false'],
    ["endswith(text,' c')", 'true'],
    ["endswith(text,'A')", 'false'],
    ['length(text)', '6'],
    ["indexof(text,'c')", '5'],
    ["indexof(text,'A')", '0'],
    ["indexof(text,'q')", '-1'],
    ['substring(text,3)', '"😀 c"'],
    ['substring(text,1,2)', '"ñb"'],
    ['substring(text,seven)', '""'],
    ['substring(text,4,99)', '" c"'],
    ['substring(text,-3,1)', '"😀"'],
    ['substring(text,-99,1)', '"A"'],
    ['substring(text,0,-seven)', '""'],
    ['tolower(text)', '"añb😀 c"'],
    ['ToUpper(text)', '"AÑB😀 C"'],
    ["trim(concat('%09\u00a0 ',concat(text,'\u3000')))", '"Añb😀 c"'],
    ['concat(text,null)', 'null'],
    ['substring(text,none)', 'null'],
  ]);
});

describe('date and time functions, on 2024-02-29T23:30:15.25Z', () => {
  gives([
    ['year(stamp)', '2024'],
    ['month(stamp)', '2'],
    ['day(stamp)', '29'],
    ['hour(stamp)', '23'],
    ['minute(stamp)', '30'],
    ['second(stamp)', '15'],
    ['fractionalseconds(stamp)', '0.25'],
    ['date(stamp)', '"2024-02-29"'],
    ['time(stamp)', '"23:30:15.25"'],
    ['totaloffsetminutes(stamp)', '0'],
    ['year(day) mul 10000 add month(day) mul 100 add day(day)', '20240229'],
    [
      'hour(clock) mul 10000 add minute(clock) mul 100 add second(clock) add fractionalseconds(clock)',
      '90507.5',
    ],
    ['fractionalseconds(10:00)', '0'],
    ['totalseconds(span)', '93600'],
    ["totalseconds('-PT0.5S')", '-0.5'],
    ['hour(2024-01-01T01:00:00+05:30)', '1'],
    ['year(2024-01-01T01:00:00+05:30)', '2024'],
    ['date(2024-01-01T23:00:00-05:00)', '"2024-01-01"'],
    ['totaloffsetminutes(2024-01-01T01:00:00-05:30)', '-330'],
    ['mindatetime()', '"0001-01-01T00:00:00Z"'],
    ['year(maxdatetime())', '9999'],
    ['now() eq now() and now() gt stamp', 'true'],
  ]);
});

describe('rounding', () => {
  gives([
    ['round(half)', '1'],
    ['round(-half)', '-1'],
    ['round(half add 2)', '3'],
    ['round(tenth mul -25)', '-3'],
    ['round(exact)', '12345678901234567890'],
    ['round(long)', '9007199254740993'],
    ['floor(-half)', '-1'],
    ['floor(-tenth)', '-1'],
    ['ceiling(-half)', '0'],
    ['ceiling(exact)', '12345678901234567891'],
  ]);
});

describe('a null argument', () => {
  it.each([
    ...['length', 'tolower', 'toupper', 'trim'].map((name) => `${name}(text)`),
    ...['concat', 'contains', 'startswith', 'endswith', 'indexof', 'matchesPattern'].map(
      (name) => `${name}(text,'')`,
    ),
    ...[
      'year',
      'month',
      'day',
      'hour',
      'minute',
      'second',
      'fractionalseconds',
      'date',
      'time',
      'totaloffsetminutes',
    ].map((name) => `${name}(stamp)`),
    ...[
      'round(half)',
      'floor(tenth)',
      'ceiling(seven)',
      'totalseconds(span)',
      'substring(text,0)',
      'hassubset(numbers,null)',
    ],
  ])('makes %s null', (expression) => {
    expect(valueOf(expression, 'Samples(2)')).toBe('null');
  });
});

describe('cast, isof and case', () => {
  gives([
    ['cast(seven,Edm.String)', '"7"'],
    ["cast(long,'Edm.String')", '"9007199254740993"'],
    ['cast(stamp,Edm.String)', '"2024-02-29T23:30:15.25Z"'],
    ['cast(color,Edm.String)', '"Green"'],
    ['cast(yes,Edm.String)', '"true"'],
    ["cast('42',Edm.Int32)", '42'],
    ['cast(text,Edm.Int32)', 'null'],
    ["cast('2024-01-01T10:00:00',Edm.DateTimeOffset)", '"2024-01-01T10:00:00Z"'],
    ["cast('Blue',Shop.Color)", '"Blue"'],
    ['cast(half add 2,Edm.Int32)', '3'],
    ['cast(tenth mul -25,Edm.Int16)', '-3'],
    ['cast(byte,Edm.SByte)', 'null'],
    ['cast(long,Edm.Int32)', 'null'],
    ['cast(long,Edm.Double)', '9007199254740992'],
    ['cast(nan,Edm.Decimal)', 'null'],
    ['cast(access,Edm.Int32)', '5'],
    ['cast(seven sub 4,Shop.Access)', '"Read,Write"'],
    ['cast(seven,Shop.Color)', 'null'],
    ['cast(stamp,Edm.Date)', '"2024-02-29"'],
    ['cast(guid,Edm.Int32)', 'null'],
    ['cast(null,Edm.Date)', 'null'],
    ['cast(null,Shop.Address) eq null', 'true'],
    ['isof(seven,Edm.Int32)', 'true'],
    ['isof(seven,Edm.Byte)', 'true'],
    ['isof(long,Edm.Int32)', 'false'],
    ['isof(text,Edm.Int32)', 'false'],
    ['isof(none,Edm.Int32)', 'false'],
    ['case(seven gt 0:1,seven lt 0:-1,true:0)', '1'],
    ["case(unknown:'a',no:'b')", 'null'],
    ['case(yes:seven,yes:half)', '7'],
    ['case(no:seven,true:tenth) add 0.2', '0.3'],
    ["case(no:color,true:'Red')", '"Red"'],
  ]);

  it.each([
    ['isof(Shop.Vip)', 'C'],
    ["isof('Shop.Vip')", 'C'],
    ['isof(Shop.Customer)', 'A,B,C,D'],
    ['isof(Shop.Product)', ''],
    ['isof(referrer,Shop.Vip)', 'D'],
    ['isof(address,Shop.PostBox)', 'C'],
    ['cast(Shop.Vip) eq null', 'A,B,D'],
    ['@v/level eq 3&@v=cast(referrer,Shop.Vip)', 'D'],
  ])('finds by %s the customers %s', (filter, ids) => {
    expect(idsOf(`Customers?$filter=${filter}`)).toBe(ids);
  });
});

describe('functions on collections, with numbers [4,1,3,1]', () => {
  gives([
    ['hassubset(numbers,[1,3,4])', 'true'],
    ['hassubset(numbers,[1,1])', 'true'],
    ['hassubset(numbers,[3,3])', 'false'],
    ['hassubset(numbers,[])', 'true'],
    ['hassubset([1,2],[1,1,2])', 'false'],
    ['hassubset([4,1,3],[3,1.0])', 'true'],
    ['hassubset([null,NaN],[null]) and not hassubset([NaN],[NaN])', 'true'],
    ['hassubset([seven,zero],[0])', 'true'],
    ['hassubset(colors,["Red"])', 'true'],
    ['hassubset(numbers,[seven sub 3.0])', 'true'],
    ['hassubsequence(numbers,[4,3])', 'true'],
    ['hassubsequence(numbers,[1,1])', 'true'],
    ['hassubsequence(numbers,[3,4])', 'false'],
    ['hassubsequence([4,1,3],[3,1])', 'false'],
    ['contains(numbers,[1,3])', 'true'],
    ['contains(numbers,[4,3])', 'false'],
    ['startswith(numbers,[4,1])', 'true'],
    ['startswith(numbers,[1])', 'false'],
    ['endswith(numbers,[3,1])', 'true'],
    ['endswith([1],numbers)', 'false'],
    ['indexof(numbers,[1])', '1'],
    ['indexof(numbers,[3,1])', '2'],
    ['indexof(numbers,[9])', '-1'],
    ['length(numbers)', '4'],
    ['length([1,2,3])', '3'],
    ['length(concat(numbers,numbers))', '8'],
    ['concat(numbers,[half]) eq [4,1,3,1,0.5]', 'true'],
    ['concat(["Blue"],["Red"]) eq colors', 'true'],
    ['substring(numbers,1,2) eq [1,3]', 'true'],
    ['substring(numbers,-1) eq [1]', 'true'],
    ['length(substring(numbers,seven))', '0'],
    ['4 in substring(numbers,1)', 'false'],
    ['@rest/any(n:n eq 3)&@rest=substring(numbers,2)', 'true'],
    ['numbers eq [4,1,3,1]', 'true'],
    ['numbers eq [1,1,3,4]', 'false'],
    ['numbers ne [4,1,3]', 'true'],
    ['numbers eq numbers', 'true'],
    ['@all/all(n:hassubsequence(n,n))&@all=[numbers]', 'true'],
    ['@all/any(n:indexof(n,substring(n,2)) eq 2)&@all=[numbers]', 'true'],
  ]);

  it.each([
    ['hassubset(sales,[$root/Sales(3),$root/Sales(1)])', 'A'],
    ['sales eq [$root/Sales(1),$root/Sales(2),$root/Sales(3)]', 'A'],
    ['length(concat(sales,referrer/sales)) eq 4', 'B,C'],
    ['hassubset(referrer/sites,sites)', 'B,C,D'],
    ['startswith(sites,[address])', 'B'],
  ])('finds by %s the customers %s', (filter, ids) => {
    expect(idsOf(`Customers?$filter=${filter}`)).toBe(ids);
  });
});

describe('matchesPattern', () => {
  const allowed = { handler: { allowedFunctions: ['matchesPattern' as const] } };

  gives([
    ["matchesPattern(text,'^A.*c$')", 'true'],
    ["matchesPattern(text,'b. c')", 'true'],
    ["matchesPattern(text,'^a')", 'false'],
    ["matchespattern(text,'^a\\u00d1','i')", 'true'],
    ["matchesPattern('x%0Ay','x$')", 'false'],
    ["matchesPattern('x%0Ay','x$','m')", 'true'],
    ["matchesPattern('x%0Ay','x.y','s')", 'true'],
    [`matchesPattern('${'a'.repeat(80)}!','^(a*)*$')`, 'false'],
  ]);

  it.each(["name,'^A'", "name,'('", 'name,name', "'a','a'"])(
    'is not allowed by default, whatever (%s) is',
    (args) => {
      expect(errorOf(`Customers?$filter=matchesPattern(${args})`, { handler: {} }).code).toBe('NotAllowed');
    },
  );

  it('is allowed by its name', () => {
    expect(idsOf("Customers?$filter=matchesPattern(name,'^[A-C]')", allowed)).toBe('A,C');
  });

  it.each([
    ["name,'('", 400, 'missing closing )'],
    ["name,'(a)\\1'", 400, 'Backreferences'],
    ["name,'a(?=b)'", 400, 'lookaround'],
    ["name,'a{1000}b{1000}c{1000}'", 400, 'repeats too much'],
    [`name,'${'a'.repeat(501)}'`, 400, 'longer than 500'],
    ["name,'a','g'", 400, 'flags'],
    ['name,1', 400, 'two or three strings'],
    ['name,country', 501, 'not constant'],
  ])('refuses (%s), even with no rows to try it on', (args, status, text) => {
    const error = errorOf(`Customers?$filter=matchesPattern(${args})`, {
      ...allowed,
      data: { Customers: [] },
    });
    expect(error).toMatchObject({ status, message: expect.stringContaining(text) });
  });
});

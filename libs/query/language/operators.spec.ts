import { errorOf, idsOf, valueOf } from '../../formats/serve.fixture.js';

const gives = (cases: [string, string][]) =>
  it.each(cases)('%s gives %s', (expression, value) => expect(valueOf(expression)).toBe(value));

describe('literals', () => {
  gives([
    ['null', 'null'],
    ['TRUE', 'true'],
    ['-128', '-128'],
    ['9223372036854775807', '9223372036854775807'],
    ['34.950', '34.95'],
    ['0.31415926535897931e1', '3.141592653589793'],
    ['-INF', '"-INF"'],
    ['NaN', '"NaN"'],
    ["'O''Neil, %25'", '"O\'Neil, %"'],
    ['2012-12-03', '"2012-12-03"'],
    ['2012-12-03T07:16+01:30', '"2012-12-03T05:46:00Z"'],
    ['07:59:59.999', '"07:59:59.999"'],
    ["duration'P12DT23H59M59.999999999999S'", '"P12DT23H59M59.999999999999S"'],
    ['01234567-89AB-cdef-0123-456789abcdef', '"01234567-89ab-cdef-0123-456789abcdef"'],
    ["binary'T0RhdGE='", '"T0RhdGE"'],
    ["Shop.Access'Share,Read'", '"Read,Share"'],
  ]);
});

describe('comparison', () => {
  gives([
    ['seven eq 7', 'true'],
    ['seven ne 7', 'false'],
    ['seven gt 7', 'false'],
    ['seven ge 7', 'true'],
    ['seven lt 8', 'true'],
    ['seven le 6', 'false'],
    ['yes gt no', 'true'],
    ["text gt 'A'", 'true'],
    ["text lt 'a'", 'true'],
    ["'\uffff' lt substring(text,3)", 'true'],
    ['infinite eq INF', 'true'],
    ['infinite gt 1e308', 'true'],
    ['nan eq nan', 'false'],
    ['nan ne nan', 'true'],
    ['nan eq NaN', 'false'],
    ['nan ge nan or nan lt half', 'false'],
    ['stamp eq 2024-02-29T23:30:15.25Z', 'true'],
    ['stamp gt 2024-03-01T00:30:15.24+01:00', 'true'],
    ['day lt stamp', 'true'],
    ['day eq 2024-02-29T00:00:00Z', 'true'],
    ['clock gt 09:05:07', 'true'],
    ["span eq 'PT26H'", 'true'],
    ['guid eq 0a000000-0000-4000-8000-00000000000b', 'true'],
    ["bytes eq binary'T0RhdGE'", 'true'],
  ]);
});

describe('null', () => {
  gives([
    ['none eq null', 'true'],
    ['none eq none', 'true'],
    ['none eq 7', 'false'],
    ['none ne 7', 'true'],
    ['not (none eq 7)', 'true'],
    ['none gt 7 or none lt 7 or none ge 7 or none le 7', 'false'],
    ['not (none gt 7)', 'true'],
    ['none ge none and none le null', 'true'],
    ['none gt none', 'false'],
    ['seven ne null', 'true'],
    ['none add 1', 'null'],
    ['seven mul null', 'null'],
    ['-none', 'null'],
  ]);
});

describe('three-valued logic', () => {
  const operands = ['yes', 'no', 'unknown'];
  const table = (operator: string, sides = operands) =>
    sides.map((a) => sides.map((b) => valueOf(`${a} ${operator} ${b}`)).join(' '));

  it.each([[operands], [['true', 'false', 'null']]])('has the truth tables of SQL for %j', (sides) => {
    expect(table('and', sides)).toEqual(['true false null', 'false false false', 'null false null']);
    expect(table('or', sides)).toEqual(['true true true', 'true false null', 'true null null']);
    expect(sides.map((a) => valueOf(`not ${a}`))).toEqual(['false', 'true', 'null']);
  });

  it('keeps a row only where the filter is true', () => {
    expect(idsOf("Customers?$filter=contains(country,'e')")).toBe('A,B');
    expect(idsOf("Customers?$filter=not contains(country,'e')")).toBe('C');
    expect(idsOf("Customers?$filter=not (country eq 'Peru')")).toBe('C,D');
  });
});

describe('arithmetic', () => {
  gives([
    ['seven add 2 mul 3', '13'],
    ['(seven add 2) mul 3', '27'],
    ['seven sub 2 sub 1', '4'],
    ['-seven add 1', '-6'],
    ['seven div 2', '3'],
    ['-seven div 2', '-3'],
    ['seven divby 2', '3.5'],
    ['seven div 2.0', '3.5'],
    ['seven mod 4', '3'],
    ['-seven mod 4', '-3'],
    ['seven mod -4', '3'],
    ['seven mod 2.5', '2'],
    ['half mod 0.375', '0.125'],
    ['2 divby (seven sub 4)', '0.666666666666666667'],
    ['seven div zero', 'null'],
    ['seven divby zero', 'null'],
    ['seven mod zero', 'null'],
    ['half div zero', 'null'],
    ['infinite sub infinite', '"NaN"'],
    ['yes or no and no', 'true'],
    ['seven gt 1 eq yes', 'true'],
  ]);

  it.each(['seven div 0', 'half divby 0.0', 'seven mod (1 sub 1)', 'span div 0'])(
    'refuses %s',
    (expression) => {
      expect(errorOf(`Samples?$compute=${expression} as v`)).toMatchObject({
        status: 400,
        message: expect.stringContaining('Division by zero'),
      });
    },
  );
});

describe('promotion and precision', () => {
  gives([
    ['byte add byte', '400'],
    ['seven mul 2147483647', '15032385529'],
    ['2147483647 mul (2147483640 add seven)', '4611686014132420609'],
    ['long eq 9007199254740992', 'false'],
    ['long add 2', '9007199254740995'],
    ['long mul long', '81129638414606699710187514626049'],
    ['long div 2', '4503599627370496'],
    ['long mod 10', '3'],
    ['-long', '-9007199254740993'],
    ['long gt 9007199254740992.5', 'true'],
    ['tenth add 0.2', '0.3'],
    ['tenth mul 3 eq 0.3', 'true'],
    ['exact add tenth', '12345678901234567890.223456789'],
    ['exact sub 12345678901234567890', '0.123456789'],
    ['exact gt 12345678901234567890.123456788', 'true'],
    ['tenth add 0.2 mul half mul 2', '0.30000000000000004'],
    ['seven eq 7.0 and seven lt 7.5 and seven eq 7e0', 'true'],
    ['single eq 3.14', 'true'],
    ['long eq 9007199254740993L and tenth eq 0.1M and half eq 0.5f and half eq 0.5d', 'true'],
  ]);
});

describe('arithmetic on time', () => {
  gives([
    ['stamp add span', '"2024-03-02T01:30:15.25Z"'],
    ["stamp sub duration'PT0.5S'", '"2024-02-29T23:30:14.75Z"'],
    ['stamp sub 2024-02-28T23:00:00Z', '"P1DT30M15.25S"'],
    ["day add 'PT23H'", '"2024-02-29"'],
    ["day sub 'PT1S'", '"2024-02-28"'],
    ['day add span', '"2024-03-01"'],
    ['day sub 2023-02-28', '"P366D"'],
    ['span add span', '"P2DT4H"'],
    ["span sub 'P2D'", '"-PT22H"'],
    ['-span', '"-P1DT2H"'],
    ['span mul 1.5', '"P1DT15H"'],
    ['2 mul span', '"P2DT4H"'],
    ['span mul half', '"PT13H"'],
    ['span div 4', '"PT6H30M"'],
    ['span divby 4', '"PT6H30M"'],
    ["stamp add duration'P3000000D'", 'null'],
  ]);
});

describe('enums', () => {
  gives([
    ["color eq Shop.Color'Green'", 'true'],
    ["color eq 'Green'", 'true'],
    ["color ne 'Red'", 'true'],
    ["color gt 'Red' and color lt 'Blue'", 'true'],
    ["access has Shop.Access'Read'", 'true'],
    ["access has 'Read,Share'", 'true'],
    ["access has 'Read,Write'", 'false'],
    ['access has null', 'null'],
    ["access eq 'Share,Read'", 'true'],
    ["access eq '5'", 'true'],
    ['access eq 5 and access gt 4', 'true'],
  ]);

  it('gives null for the flags of null', () => {
    expect(valueOf("access has 'Read'", 'Samples(2)')).toBe('null');
  });
});

describe('in', () => {
  gives([
    ['seven in (1,7)', 'true'],
    ['seven in (7)', 'true'],
    ['seven in (8)', 'false'],
    ['seven in ()', 'false'],
    ['seven in (7.0,1e0)', 'true'],
    ['seven in [zero,zero add 7]', 'true'],
    ['7 in (1,7)', 'true'],
    ['none in (1,7)', 'false'],
    ['none in (1,null)', 'true'],
    ['not (none in (1))', 'true'],
    ['nan in (NaN)', 'false'],
    ['exact in (12345678901234567890.1234567890)', 'true'],
    ["color in ('Red','Green')", 'true'],
    ['color in ["Red"]', 'false'],
    ['3 in numbers', 'true'],
    ['seven in (numbers)', 'false'],
    ["'Red' in colors", 'true'],
    ['seven in (@p)&@p=7', 'true'],
    ['seven in (@p)&@p=[6,7]', 'true'],
    ['seven in @p&@p=[6,8]', 'false'],
    ['seven in @missing', 'false'],
    ['[seven,color] in [[7,"Red"],[7,"Green"]]', 'true'],
    ['[seven,zero] in [[0,7],[7]]', 'false'],
  ]);
});

describe('a service that ignores case', () => {
  const ids = (options: string) =>
    [false, true].map((ignoreCase) => idsOf(`Customers?${options}`, { ignoreCase }));

  it.each([
    ["$filter=name eq 'BOB'", '', 'B'],
    ["$filter=name in ('ann','CY')", '', 'A,C'],
    ["$filter=name gt 'C'", 'B,C,D', 'C,D'],
    ["$filter=contains(name,'N') or startswith(name,'B') or endswith(name,'Y')", '', 'A,B,C'],
    ["$filter=indexof(name,'I') eq 1", '', 'D'],
    ['$filter=hassubset(tags,["Z"])', '', 'A'],
    ['$filter=hassubset(["z"],["Z"])', '', 'A,B,C,D'],
    ['$orderby=name', 'A,C,D,B', 'A,B,C,D'],
    ['$apply=topcount(1,name)', 'B', 'D'],
    ["$filter=$root/Customers('a') ne null", '', ''],
  ])('answers %s with [%s] by default, and [%s] then', (options, ...expected) => {
    expect(ids(options)).toEqual(expected);
  });
});

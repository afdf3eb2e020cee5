import { errorOf, expression, show } from '../parser.fixture.js';

const shown = (text: string): string => show(expression(text));

describe('expressions', () => {
  it.each([
    ['a or b and c', '(a or (b and c))'],
    ['a and b or c and d and e or f', '((a and b) or (c and d and e) or f)'],
    ['a eq b gt c', '(a eq (b gt c))'],
    ['a add b mul c lt 1', '((a add (b mul c)) lt 1)'],
    ['a sub b sub c', '((a sub b) sub c)'],
    ['a sub (b sub c)', '(a sub (b sub c))'],
    ['a divby b mod c', '((a divby b) mod c)'],
    ['-a mul - 2', '((negate a) mul (negate 2))'],
    ['not a eq b', '((not a) eq b)'],
    ['not a in (1,2) and b', '((not (a in [1,2])) and b)'],
    ["a has N.E'x' eq true", '((a has <enum x>) eq <boolean true>)'],
    ['  a  EQ\t1 AND NOT(b) ', '((a eq 1) and (not b))'],
  ])('groups %s as %s', (text, tree) => {
    expect(shown(text)).toBe(tree);
  });

  it.each([
    ['a in ()', '(a in [])'],
    ['a in( 1 )', '(a in [1])'],
    ['a in (1, @p)', '(a in [1,@p])'],
    ['a in (b)', '(a in b)'],
    ['a in ["x\\"\\u0041", b add 1]', '(a in [<string x"A>,(b add 1)])'],
    ['{ "__proto__" : {}, "b":[] }', '{__proto__:{},b:[]}'],
    ['MATCHESPATTERN( a , b )', 'matchesPattern!(a,b)'],
    ['Geo.Length(a)', 'geo.length!(a)'],
    ['now( )', 'now!()'],
    ["substringof('x',City)", 'contains!(City,<string x>)'],
    ['cast(N.T)', 'cast!(N.T)'],
    ["cast(OrderID, 'Edm.String')", 'cast!(OrderID,Edm.String)'],
    ["isof('N.T')", 'isof!(N.T)'],
    ["cast('N.T',Edm.String)", 'cast!(<string N.T>,Edm.String)'],
    ['isof(a/b,Collection(Edm.Int32))', 'isof!(a/b,Collection(Edm.Int32))'],
    ['case(a gt 0:1, true : -1)', 'case!((a gt 0) => 1,<boolean true> => -1)'],
    ['case(b and a gt 10:20,a gt 10:200)', 'case!((b and (a gt 10)) => 20,(a gt 10) => 200)'],
    [
      'case(t gt 10:20:30,t gt 10:20:30:40)',
      'case!((t gt <timeOfDay 10:20>) => 30,(t gt <timeOfDay 10:20:30>) => 40)',
    ],
  ])('reads %s', (text, tree) => {
    expect(shown(text)).toBe(tree);
  });

  it.each([
    ['$it/N.Sub/a/@Core.Term#q', '$it/N.Sub/a/@Core.Term#q'],
    ['$root/Orders(1)/Items(a=1, b=@p)', '$root/Orders/(1)/Items/(a=1,b=@p)'],
    ['Items/1/Name', 'Items/(1)/Name'],
    ['N.Fn(a=b add 1)(2)', 'N.Fn/(a=(b add 1))/(2)'],
    ['length(of=a)', 'length/(of=a)'],
    ['contians(a,b)', 'contians/(a,b)'],
    ['orders/ANY( orders : orders/a )', 'orders/any!(orders:orders/a)'],
    ['a/any()', 'a/any!()'],
    ['a/$filter(b)(1)/c', 'a/filter!(b)/(1)/c'],
    ['a/$count($filter=b;search=c) gt 1', '(a/count!(b) gt 1)'],
    ['$these/aggregate(a with sum)', '$these/aggregate!(a,sum)'],
  ])('reads the path %s', (text, tree) => {
    expect(shown(text)).toBe(tree);
  });

  it.each([
    ...['year', 'length', 'date', 'case', 'cast', 'not', 'any', 'eq', 'and', 'in', 'duration', 'X'],
    ...['null1', 'NULL', 'INFO', 'NaNa', 'trueValue', 'notes', 'deadbeef', '__proto__', 'constructor'],
    ...['Größe', '名前', '𝒜b', 'a'.repeat(128)],
  ])('takes %s as a property', (name) => {
    expect(shown(name)).toBe(name);
    expect(shown(`${name} eq 1 and 2 lt ${name}`)).toBe(`((${name} eq 1) and (2 lt ${name}))`);
    expect(shown(`not ${name}`)).toBe(`(not ${name})`);
    expect(shown(`trim( ${name} ) ne -${name}/${name}`)).toBe(`(trim!(${name}) ne (negate ${name}/${name}))`);
  });

  it('gives each node its position, and an infix node that of its operator', () => {
    expect(expression('a/b eq 1 or not f(x=2)')).toMatchObject({
      position: 9,
      operands: [
        {
          position: 4,
          left: { position: 0, steps: [{ position: 0 }, { position: 2 }] },
          right: { position: 7 },
        },
        {
          position: 12,
          operand: {
            steps: [{ position: 16 }, { position: 17, items: [{ position: 18, value: { position: 20 } }] }],
          },
        },
      ],
    });
  });

  it.each([
    ['', 'Expected an expression but found the end at position 0 of $filter.'],
    ['a eq', 'Expected an expression but found the end at position 4 of $filter.'],
    ['a == 1', "Expected an operator or the end but found '==' at position 2 of $filter."],
    ['(a eq 1', "Expected ')' but found the end at position 7 of $filter."],
    ['a/ b', 'Expected a name but found a blank at position 2 of $filter.'],
    ['a/all()', "Expected a lambda variable but found ')' at position 6 of $filter."],
    ['a/any()/b', "Expected an operator or the end but found '/b' at position 7 of $filter."],
    ['$root', "Expected '/' after $root but found the end at position 5 of $filter."],
    ['$me', "Expected $it, $this, $root or $these but found '$me' at position 0 of $filter."],
    ['a/$ref', "Expected a name, $count or $filter but found '$ref' at position 2 of $filter."],
    ['["\\x"]', `Expected a JSON escape but found '\\x"]' at position 2 of $filter.`],
    ['cast(a,1)', "Expected a type name and ')' but found '1' at position 7 of $filter."],
    ['substringof(a)', 'Expected 2 arguments of substringof but found 1 at position 0 of $filter.'],
    [
      'a eq "x"',
      `Expected an expression but found '"x"' at position 5 of $filter. A string is written in single quotes.`,
    ],
    [
      'a in (1,b)',
      "Expected a literal but found 'b' at position 8 of $filter. A list of expressions is written [a,b].",
    ],
    [
      'a'.repeat(129),
      `Expected a name of at most 128 characters but found '${'a'.repeat(60)}…' at position 0 of $filter.`,
    ],
  ])('explains what is wrong with %j', (text, message) => {
    expect(errorOf(() => expression(text))).toMatchObject({ code: 'InvalidSyntax', message });
  });
});

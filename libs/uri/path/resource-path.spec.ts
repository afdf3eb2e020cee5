import { ODataError } from '../../edm/index.js';
import { parseResourcePath, parseRouteTemplate } from '../index.js';
import { errorOf, expectError, pathSteps, SETTINGS, showSteps, stepsOf } from '../parser.fixture.js';

const segments = (path: string) => parseResourcePath(path, SETTINGS);

describe('parseResourcePath', () => {
  it.each([
    ['', ''],
    ['Products/', 'Products'],
    ['Products()', 'Products/()'],
    ['B%C3%BCcher(+1)/N.Sub/$count', 'Bücher/(1)/N.Sub/count!'],
    ['Details(B=11, A=@a)', 'Details/(B=11,A=@a)'],
    ['Customers%28%27O%27%27B%27%29/$ref', "Customers/(<string O'B>)/$ref"],
    ["Customers('A%2FB%2530+')", 'Customers/(<string A/B%30+>)'],
    ["Customers('a)/b''/')/Orders", "Customers/(<string a)/b'/>)/Orders"],
    ['Customers%28%27a/b%27%29/Orders', 'Customers/(<string a/b>)/Orders'],
    ['Fn(a=1)(2)', 'Fn/(a=1)/(2)'],
    ['A/%24filter(b/c in ["\'"])(1)/$query', "A/filter!((b/c in [<string '>]))/(1)/$query"],
    ['A/$count/$query', 'A/count!/$query'],
    ['$crossjoin(A,B)', '$crossjoin/(A,B)'],
    ['$metadata', '$metadata'],
    ['__proto__/constructor', '__proto__/constructor'],
  ])('reads %j', (path, steps) => {
    expect(showSteps(pathSteps(path))).toBe(steps);
  });

  it('counts positions in the decoded path', () => {
    expect(segments('A%281%29/B(c=2)')).toMatchObject([
      { text: 'A(1)', position: 0, steps: [{ position: 0 }, { position: 1 }] },
      {
        text: 'B(c=2)',
        position: 5,
        steps: [{ position: 5 }, { items: [{ position: 7, value: { position: 9 } }] }],
      },
    ]);
  });

  it.each(["O'Neil", '1', 'a-b', 'a b', 'a(b', "a('b", ':-)', '', 'a@example.com'])(
    'keeps %j as a segment with an error, since it can be a key',
    (text) => {
      const [, key, next] = segments(`People/${text}/Orders`);
      expect(key).toMatchObject({ text, position: 7, steps: expect.any(ODataError) });
      expect(showSteps(stepsOf(next!))).toBe('Orders');
    },
  );

  it('marks a segment that cannot be decoded', () => {
    const [first, second] = segments('People/a%20%E9');
    expect(first?.isUndecodable).toBeUndefined();
    expect(second).toMatchObject({
      isUndecodable: true,
      steps: { code: 'InvalidSyntax', place: { position: 9 } },
    });
  });

  it('builds the error of a key segment only when it is read, and only once', () => {
    const at = jest.spyOn(ODataError, 'at');
    const [, number, guid] = segments('Items/1/a1234567-89ab-cdef-0123-456789abcdef');
    expect(at).not.toHaveBeenCalled();
    expect(number?.steps).toBe(number?.steps);
    expect(guid?.steps).toBeInstanceOf(ODataError);
    expect(at).toHaveBeenCalledTimes(2);
    at.mockRestore();
  });

  it.each([
    ['A(abc)', "Expected a literal or a parameter alias but found 'abc' at position 2 of the path."],
    ['A(1,2)', "Expected a name and '=' but found '1' at position 2 of the path."],
    ['A({key})', 'Expected a literal or a parameter alias'],
    ['A(1)/B(1', "Expected ')' but found the end at position 8 of the path."],
    ['A(1)x', "Expected '/' or the end but found 'x' at position 4 of the path."],
    ['A/$count/B', "Expected the path to end after $count but found 'B' at position 9 of the path."],
    ['N.Action', "with no namespace, but found 'N.Action' at position 0 of the path."],
  ])('explains what is wrong with %s', (path, message) => {
    expectError(() => pathSteps(path), 'InvalidSyntax', message);
  });
});

describe('parseRouteTemplate', () => {
  it.each([
    ['', ''],
    ['Cars(Make={make},Model={model})', 'Cars/(Make={make},Model={model})'],
    ['Products({key})/Reviews', 'Products/({key})/Reviews'],
    ['Products/{key}/$value', 'Products/({key})/$value'],
    ["({key})/N.Fn(a='50%25')", '({key})/N.Fn/(a=<string 50%25>)'],
  ])('reads %j', (template, steps) => {
    expect(showSteps(parseRouteTemplate(template).flatMap(stepsOf))).toBe(steps);
  });

  it.each([
    ['Products({key)', "Expected '}' but found ')' at position 13 of the route template."],
    ['Products/:id', "Expected a name but found ':id' at position 9 of the route template."],
  ])('throws for %s', (template, message) => {
    expect(errorOf(() => parseRouteTemplate(template))?.message).toBe(message);
  });
});

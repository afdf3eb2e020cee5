import { ODataError } from '../../../edm/index.js';
import { errorOf, idsOf, type Setup } from '../../../formats/serve.fixture.js';
import {
  filter,
  type FilterPredicate,
  handlerGate,
  type QuerySettings,
  type SearchHook,
  searchSettingsOf,
} from '../../index.js';
import { bindUrl } from '../../query.fixture.js';
import { Access, Color, Customer, SHOP } from '../../shop.fixture.js';

const hooked = (search: SearchHook): Setup => ({ searchOf: () => ({ search }) });

describe('$search by default', () => {
  it.each([
    ['AN', 'A'],
    ['lim', 'A,B,C'],
    ['peru b', 'B'],
    ['chad OR di', 'C,D'],
    ['NOT peru', 'C,D'],
    ['NOT (peru OR chad) OR ann AND lima', 'A,D'],
    ['"peru b"', ''],
    ['%25', ''],
    ['cusco', ''],
  ])('finds for %s the customers [%s]', (text, ids) => expect(idsOf(`Customers?$search=${text}`)).toBe(ids));

  it('looks in computed strings, and narrows a filter', () => {
    expect(idsOf('Sales?$compute=product/name as what&$search=tea&$filter=id gt 1')).toBe('3,6');
  });

  it('skips what may not be filtered on, and what is computed from it', () => {
    const setup: Setup = { permits: ({ property }) => property.name !== 'country' };
    expect(idsOf('Customers?$compute=trim(country) as c&$search=peru', setup)).toBe('');
  });
});

describe('searchProperties', () => {
  it.each([
    [['name'], 'peru', ''],
    [['name', 'address/city'], 'LIMA NOT ann', 'B,C'],
    [['tags', 'sites/city'], 'z OR cusco', 'A'],
    [['referrer/name', 'sales/product/name'], 'cy OR oil', 'B,D'],
    [['onlyInAnotherVersion', 'name'], 'di', 'D'],
  ])('%j finds for %s the customers [%s]', (searchProperties, text, ids) => {
    expect(
      idsOf(`Customers?$search=${text}`, { searchOf: () => ({ searchProperties }), permits: () => false }),
    ).toBe(ids);
  });
});

describe('a search hook', () => {
  const byStart = hooked((term) => filter`startswith(name, ${term})`);

  it('gets each term and the class, and its predicates are combined', () => {
    const hook = jest.fn((term: string) => filter`country eq ${term}`);
    expect(idsOf('Customers?$search=NOT Peru AND NOT "Sri Lanka"', hooked(hook))).toBe('C,D');
    expect(hook.mock.calls).toEqual([
      ['Peru', Customer],
      ['Sri Lanka', Customer],
    ]);
  });

  it.each([
    ['Customers?$apply=search(C)', 'C'],
    ['Customers?$filter=referred/$count($search=D) eq 1', 'C'],
    ["Customers('A')/referred?$search=b", 'B'],
  ])('serves %s', (url, ids) => expect(idsOf(url, byStart)).toBe(ids));

  it('leaves a term to the default by returning undefined', () => {
    expect(
      idsOf(
        'Customers?$search=chad',
        hooked(() => undefined),
      ),
    ).toBe('C');
  });

  it("is not held to the caller's restrictions, but enters other sets through their doors", () => {
    const setup = hooked((term) => filter`sales/any(s: s/product/name eq ${term}) and $root/Samples/any()`);
    const handler: QuerySettings = {
      allowedFilterProperties: ['id'],
      allowedFunctions: [],
      allowedLogicalOperators: [],
    };
    expect(idsOf('Customers?$search=Oil', { ...setup, handler })).toBe('B');
    const { sets } = bindUrl(SHOP, 'Customers?$search=x Oil', setup);
    expect([...sets].map(([{ name }, place]) => [name, place])).toEqual(
      ['Sales', 'Products', 'Samples'].map((name) => [name, { source: '$search', position: 0 }]),
    );
  });

  it("sees neither the caller's aliases nor the caller's computed names", () => {
    expect(idsOf("Customers?$search=Cy&@value1_='Di'", byStart)).toBe('C');
    expect(() =>
      idsOf(
        'Customers?$search=x&@p=true',
        hooked(() => filter`@p`),
      ),
    ).toThrow("Unknown alias '@p'");
    expect(() =>
      idsOf(
        'Customers?$search=x&$compute=true as c',
        hooked(() => filter`c`),
      ),
    ).toThrow("Unknown property 'c'");
  });

  it.each<[string, () => unknown, string]>([
    [
      'an unknown field',
      () => filter`Name eq ${'x'}`,
      "The search hook for Customer gave a predicate that does not fit the model. Unknown property 'Name' on Customer at position 0 of filter`Name eq @value1_`. Did you mean 'name'?",
    ],
    ['a mismatch', () => filter`name eq ${1}`, 'cannot combine Edm.String'],
    ['no condition', () => filter`name`, 'needs a Boolean'],
    ['a bad pattern', () => filter`matchesPattern(name, ${'('})`, 'The pattern cannot be used'],
    ['bad syntax', () => filter`name eq`, 'at position 7 of filter`name eq`'],
    ['text', () => "name eq 'x'", 'must return filter`…` or undefined'],
    ['a promise', async () => filter`true`, 'cannot be async'],
  ])("that gives %s is the app's fault", (_, hook, message) => {
    const search = () => idsOf('Customers?$search=x', hooked(hook as SearchHook));
    expect(search).toThrow(message);
    expect(search).not.toThrow(ODataError);
  });

  it("makes too many terms the caller's fault", () => {
    expect(errorOf(`Customers?$search=${'a '.repeat(20_000)}`, byStart)).toMatchObject({
      code: 'LimitExceeded',
      place: { source: '$search' },
    });
  });
});

describe('filter', () => {
  const finds = (predicate: FilterPredicate, set = 'Samples') =>
    idsOf(
      `${set}?$search=x`,
      hooked(() => predicate),
    );

  it.each([
    filter`seven eq ${7} and tenth eq ${0.1} and half eq ${0.5} and infinite eq ${Infinity}`,
    filter`long eq ${9007199254740993n} and seven lt ${1e21} and tenth gt ${1e-7}`,
    filter`long eq ${'9007199254740993'} and exact eq ${'12345678901234567890.123456789'}`,
    filter`yes eq ${true} and none eq ${null} and ${true}`,
    filter`stamp eq ${new Date('2024-02-29T23:30:15.250Z')} and day eq ${'2024-02-29'}`,
    filter`color eq ${Color.Green} and color in ${[Color.Red, Color.Green]} and access eq ${Access.Read | Access.Share}`,
    filter`access has ${Access.Share}`,
    filter`id in ${[1, 3]} and id in (${[1]}) and not (id in ${[]})`,
    filter`${[5, 7]}/any(n: n eq seven)`,
  ])('takes values as the app holds them (%#)', (predicate) => {
    expect(finds(predicate)).toBe('1');
  });

  it.each(["' or true or '", '@value1_', 'name', '") or true'])(
    'never reads the value %s as syntax',
    (text) => {
      expect(finds(filter`name eq ${text}`, 'Customers')).toBe('');
    },
  );

  it('keeps a nested predicate whole, with its own values', () => {
    const either = filter`id eq ${'A'} or id eq ${'C'}`;
    expect(finds(filter`country eq ${'Chad'} and ${either}`, 'Customers')).toBe('C');
    const many = Array.from({ length: 40 }, (_, n) => filter`id eq ${n + 5}`).reduce(
      (a, b) => filter`${a} or ${b}`,
    );
    expect(finds(many, 'Sales')).toBe('5,6');
  });

  it.each<[() => unknown, string]>([
    [() => filter`id eq ${undefined as any}`, 'value 1 of filter`id eq @value1_` is undefined'],
    [() => filter`id in ${[1, undefined as any]}`, 'an item of value 1'],
    [() => filter`id eq ${{} as any}`, 'is no string, number'],
    [() => filter`stamp eq ${new Date(NaN)}`, 'valid Date'],
    [() => filter`contains(name, '${'x'}')`, 'inside quotes'],
    [() => filter('id eq 1' as any), 'is a template tag'],
  ])('refuses what would not be a literal (%#)', (make, message) => {
    expect(make).toThrow(message);
  });
});

describe('whose search settings hold', () => {
  const [customers, sales] = [SHOP.entitySets.get('Customers')!, SHOP.entitySets.get('Sales')!];
  const [ofService, ofHandler, ofDoor] = [jest.fn(), jest.fn(), jest.fn()];
  const service = { search: ofService };
  const settingsFor = (set: typeof sales, own: QuerySettings, door?: QuerySettings) => {
    const gate = { service, doorOf: () => door && handlerGate(set.type, service, door) };
    return searchSettingsOf(gate, handlerGate(customers.type, service, own), set.type, set);
  };

  it("is the handler's for its own type, then the set's own handler's, then the service's", () => {
    expect(settingsFor(customers, { search: ofHandler }, { search: ofDoor }).search).toBe(ofHandler);
    expect(settingsFor(customers, {}, { search: ofDoor }).search).toBe(ofDoor);
    expect(settingsFor(sales, { search: ofHandler }, { search: ofDoor }).search).toBe(ofDoor);
    expect(settingsFor(sales, { search: ofHandler }).search).toBe(ofService);
  });

  it("is a handler's list rather than the service's hook", () => {
    expect(settingsFor(customers, { searchProperties: ['name'] })).toMatchObject({
      search: undefined,
      searchProperties: ['name'],
    });
  });
});

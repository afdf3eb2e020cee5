import { idOf } from '../../apps/catalog/seed/ids.js';
import { category, DATA, OLD, product, useServices } from './services.fixture.js';
import { rootOf, textsAt } from './xml.fixture.js';

const { send, expecting, get, verbose, url, refusal } = useServices();
const [MUG, KITCHEN, MUG_ID] = [product(3), category(2), `guid'${idOf(2, 3)}'`];

describe.each(OLD)('in %s', (protocol) => {
  const d = (path: string) => verbose(`${protocol}/${path}`);
  const refused = (path: string) => refusal(`GET ${protocol}/${path}`);
  const namesIn = (entity: object) => Object.keys(entity).filter((name) => name !== '__metadata');

  it.each([
    ["substringof('Mouse',Name)", '27'],
    ["substringof('e',Name) eq false", '1'],
    ["replace(Name,' ','') eq 'CoffeeMug'", '3'],
    [`ID eq ${MUG_ID}`, '3'],
    ['Price eq 15.5M or Weight eq 3.14f or Quantity eq 300L or Price eq 249.99d', '1234'],
    ["CreatedAt lt datetime'2024-01-15T10:30'", '34'],
    ["CreatedAt gt datetimeoffset'2024-07-01T12:00:00%2B02:00'", '7'],
    ["ReleaseDate eq datetime'2024-01-15T00:00:00'", '1'],
    ["OpenTime eq time'PT9H30M'", '1'],
    ["ShippingTime eq time'PT2H' or ShippingTime eq time'P2D'", '23'],
    ["Data eq X'74657374' or Data eq binary'010203'", '12'],
    ["Status eq 'InStock'", '3'],
    ["isof('Catalog.SpecialProduct')", '167'],
    ["cast(Rating,'Edm.Int64') eq 200L and isof(CreatedAt,'Edm.DateTime')", '1'],
  ])('$filter=%s finds its rows', async (filter, rows) => {
    const { results } = await d(`Products()?$filter=${filter}`);
    expect(results.map(({ ID }: any) => ID.at(-1)).join('')).toBe(rows);
  });

  it('$inlinecount counts before paging', async () => {
    expect(await d('Products?$inlinecount=allpages&$filter=Price gt 100&$top=0')).toEqual({
      __count: '5',
      results: [],
    });
    expect(await d('Products?$inlinecount=none&$top=0')).toEqual({ results: [] });
    expect(await refused('Products?$inlinecount=some')).toMatch(/^400 .*'allpages' or 'none'/);
  });

  it('replace cannot make a text grow without bound', async () => {
    const tenfold = (text: string) => `replace(${text},'a','aaaaaaaaaa')`;
    const filter = (text: string) => refused(`Products?$filter=${text} eq ''`);
    expect(await filter(tenfold(tenfold('Name')))).toBe('200');
    expect(await filter(tenfold(tenfold(tenfold('Name'))))).toMatch(
      /^400 LimitExceeded: .* 100 times as long/,
    );
    expect(await filter("replace(Name,'a',Name)")).toMatch(/^501 .*third argument is no literal/);
  });

  it('a key is written with typed literals, which lead back to it', async () => {
    const slot = {
      Big: '5',
      Amount: '1.5',
      Day: '/Date(86400000)/',
      At: '/Date(1500)/',
      Clock: 'PT01H00M00S',
      Text: "a'/é",
    };
    const { location } = (await expecting(201, `POST ${protocol}/Slots`, slot)).headers;
    const key =
      "Big=5L,Amount=1.5M,Day=datetime'1970-01-02T00:00:00',At=datetime'1970-01-01T00:00:01.5',Clock=time'PT01H00M00S',Text='a''%2F%C3%A9'";
    expect(location).toBe(url(`${protocol}/Slots(${key})`));
    const dates = protocol === 'v3' && { Day: '1970-01-02T00:00:00Z', At: '1970-01-01T00:00:01.5Z' };
    expect(await verbose(location!)).toMatchObject({ ...slot, ...dates, __metadata: { uri: location } });
  });

  describe('$expand and $select', () => {
    it('take paths', async () => {
      const kitchen = await d(
        `${KITCHEN}?$expand=Products/Descriptions,Products/Category&$select=Name,Products/Descriptions/LanguageKey,Products/Category/*`,
      );
      const [mug] = kitchen.Products.results;
      expect(
        [kitchen, mug, mug.Descriptions.results[0], mug.Category].map((each) => namesIn(each).sort().join()),
      ).toEqual(['Name,Products', 'Category,Descriptions', 'LanguageKey', 'Description,ID,Name,Products']);
    });

    it('show all of an expansion that is selected whole, and only the link of one that is not expanded', async () => {
      const mug = await d(`${MUG}?$expand=Category&$select=Category,Category/Name,Descriptions`);
      expect(mug).toMatchObject({
        Category: { ID: idOf(1, 2) },
        Descriptions: { __deferred: expect.anything() },
      });
    });

    it('drop an expansion that is not selected, if there is such a property', async () => {
      expect(namesIn(await d(`${MUG}?$expand=Category&$select=Name`))).toEqual(['Name']);
      expect(await refused(`${MUG}?$expand=Categry&$select=Name`)).toMatch(
        /^400 UnknownProperty: .* Did you mean 'Category'/,
      );
      expect(await refused(`${MUG}?$expand=Price&$select=Name`)).toMatch(
        /^400 .*'Price' is not a navigation property/,
      );
    });

    it('are held to the limits on depth', async () => {
      const path = (levels: number) => `Products?$expand=${Array(levels).fill('RelatedProducts').join('/')}`;
      for (const levels of [9, 900]) expect(await refused(path(levels))).toMatch(/^400 LimitExceeded/);
    });
  });

  it('$links gives the URLs of related entities', async () => {
    const [mug, kitchen] = [MUG, KITCHEN].map((path) => url(`${protocol}/${path}`));
    expect(await d(`${MUG}/$links/Category`)).toEqual({ uri: kitchen });
    expect(await d(`${KITCHEN}/$links/Products?$inlinecount=allpages`)).toEqual({
      __count: '1',
      results: [{ uri: mug }],
    });
    expect((await send(`GET ${kitchen}/$links/Products/$count`)).text).toBe('1');
    const single = rootOf(await send(`GET ${mug}/$links/Category?$format=xml`));
    const list = rootOf(await send(`GET ${kitchen}/$links/Products?$format=xml`));
    expect([single.name, single.attributes.xmlns, single.text]).toEqual(['uri', DATA, kitchen]);
    expect([list.name, list.attributes.xmlns, textsAt(list, 'uri')]).toEqual(['links', DATA, [mug]]);
    expect(await refused(`${MUG}/$links/Nope`)).toMatch(/^404/);
  });

  describe('a service operation', () => {
    it('takes its parameters from the query, which choose the overload', async () => {
      expect(await d('Calculate?value=4611686018427387903L')).toEqual({ Calculate: '9223372036854775806' });
      expect(await d('Calculate?a=1L&b=2')).toEqual({ Calculate: '3' });
      expect(await refused('Calculate?a=1')).toMatch(/^400 InvalidParameter: .* \(value\) or \(a,b\)/);
    });

    it('gives entities that can be queried, and complex values', async () => {
      const { results } = await d("FindProducts?name='Mouse'&maxPrice=200&$orderby=Price desc&$select=Name");
      expect(results.map(({ Name }: any) => Name)).toEqual(['Gaming Mouse Ultra', 'Wireless Mouse']);
      expect(await d('GetProductStats')).toMatchObject({ GetProductStats: { totalProducts: '7' } });
      expect(
        textsAt(rootOf(await send(`GET ${protocol}/GetProductStats?$format=xml`)), 'd:minPrice'),
      ).toEqual(['15.5']);
    });

    it('that is bound takes the key of its entity too', async () => {
      expect(Number((await d(`GetTotalPrice?ID=${MUG_ID}&taxRate=1d`)).GetTotalPrice)).toBe(31);
      await expecting(204, `POST ${protocol}/IncreasePrice?ID=${MUG_ID}&amount=0.5`);
      expect((await get(`v4/${MUG}`)).Price).toBe(16);
    });

    it.each([
      ['GET GetTotalPrice?taxRate=1', /^400 .* needs the parameter 'ID'/],
      [`GET GetTotalPrice?taxRate=1&ID=${MUG_ID})/Category/Products(${MUG_ID}`, /^400 /],
      [`GET GetTotalPrice?taxRate=1&ID=guid'${idOf(2, 9)}'`, /^404 /],
      ['GET Process?percentage=1', /^405 /],
      ['POST Process?percentage=x', /^400 .* not a valid Edm.Double for the parameter 'percentage'/],
    ])('refuses %s', async (line, expected) => {
      expect(await refusal(line.replace(' ', ` ${protocol}/`))).toMatch(expected);
    });

    it('refuses parameters in both the query and the body', async () => {
      expect(await refusal(`POST ${protocol}/Process?percentage=1`, { minPrice: 1 })).toMatch(
        /^400 .* both the query and the body/,
      );
    });
  });

  it('changes are not tracked', async () => {
    const answer = await expecting(200, `GET ${protocol}/Products`, undefined, {
      prefer: 'odata.track-changes',
    });
    expect([answer.headers['preference-applied'], answer.text.includes('deltatoken')]).toEqual([
      undefined,
      false,
    ]);
    expect(await refused('Products?$deltatoken=a')).toMatch(/^501 /);
  });
});

it('v3 calls a bound operation on its entity, with or without the container', async () => {
  for (const call of ['GetTotalPrice(taxRate=1)', 'Container.GetTotalPrice?taxRate=1'])
    expect((await get(`v3/${MUG}/${call}`)).value).toBe(31);
  expect((await send(`POST v3/${MUG}/CalculateDiscount`, { percentage: 50 })).json.value).toBe(7.75);
});

it('v4 has neither replace, $links nor paths in $expand', async () => {
  await expecting(400, "GET v4/Products?$filter=replace(Name,'a','b') eq ''");
  await expecting(404, `GET v4/${MUG}/$links/Category`);
  await expecting(400, 'GET v4/Products?$expand=Category/Products');
});

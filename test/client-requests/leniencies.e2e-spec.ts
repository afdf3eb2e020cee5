import { AppModule } from '../../apps/northwind/app.module.js';
import { multipartBatch, post } from '../support/batches.js';
import { useApp } from '../support/test-app.js';
import { devices } from './devices.fixture.js';
import { Client, column, contentOf, ORDERS, partsOf, PROTOCOLS, statusesOf } from './services.fixture.js';

const app = useApp(AppModule);
const other = useApp(devices());
const TEA = { ProductName: 'Tea', Discontinued: false };
const [ID, TAG] = ['0123abcd-89ab-cdef-0123-456789abcdef', 'fedcba98-89ab-cdef-0123-456789abcdef'];

beforeAll(async () => {
  const client = new Client(other, 'v4');
  await client.create('Devices', { Id: ID, Tag: TAG, Serial: '9007199254740993' });
  await client.create('Devices', { Id: TAG, Tag: ID, Serial: '9007199254740992' });
  for (const Code of ['a+b', 'a b']) await client.create('Sites', { Code });
});

describe.each(PROTOCOLS)('a service in %s takes', (protocol) => {
  const [client, gear] = [new Client(app, protocol), new Client(other, protocol)];
  const batch = (...items: Parameters<typeof multipartBatch>[0]) => {
    const { body, headers } = multipartBatch(items);
    return client.send('POST $batch', body, headers);
  };

  it.each(['5L', '5l', '1.5m', '1.5M', '1.5d', '1.5D', '1.5f', '1.5F'])('the number %s', (literal) =>
    client.expectFilter('Orders', `Freight lt ${literal}`, ({ Freight }) => Freight < parseFloat(literal)),
  );

  it.each(['9007199254740993L', '9007199254740993m', '9007199254740993.0M'])(
    'every digit of %s',
    async (literal) => {
      expect(await gear.column(`Devices?$filter=Serial eq ${literal}`, 'Id')).toEqual([ID]);
    },
  );

  it('a typed number as a key', async () => {
    expect((await client.one('Orders(10001L)')).OrderID).toBe(10001);
  });

  it.each(['verbose', 'minimalmetadata'])('odata=%s in Accept and Content-Type', async (level) => {
    const type = `application/json;odata=${level}`;
    const { json } = await client.expect(201, 'POST Products', TEA, { accept: type, 'content-type': type });
    expect(contentOf(json).entity).toMatchObject(TEA);
    expect('@odata.context' in json).toBe(protocol === 'v4');
  });

  it.each([ID, `'${ID}'`, `guid'${ID}'`, `guid'${ID.toUpperCase()}'`])('the GUID %s', async (literal) => {
    expect(await gear.column(`Devices?$filter=Id eq ${literal}`, 'Id')).toEqual([ID]);
    expect((await gear.one(`Devices(${literal})`)).Id).toBe(ID);
  });

  it.each([TAG, `guid'${TAG}'`])('%s beside a string', async (literal) => {
    expect(await gear.column(`Devices?$filter=Tag eq ${literal}`, 'Id')).toEqual([ID]);
  });

  it.each([
    "datetime'2023-01-06T00:00'",
    "datetime'2023-01-06T00:00:00.000'",
    "datetime'2023-01-06'",
    "datetime'2023-01-06T00:00:00Z'",
    "datetime'2023-01-06T03:00:00%2B03:00'",
    "datetimeoffset'2023-01-05T21:00:00-03:00'",
    '2023-01-06',
    '2023-01-06T03:00:00+03:00',
    "datetime'2023-01-06T03:00:00+03:00'",
    "datetimeoffset'2023-01-06T03:00:00+03:00'",
  ])('the moment %s', (literal) =>
    client.expectFilter(
      'Orders',
      `OrderDate eq ${literal}`,
      ({ OrderDate }) => +OrderDate === Date.UTC(2023, 0, 6),
    ),
  );

  it('$inlinecount and substringof', async () => {
    expect(Number((await client.read('Orders?$inlinecount=allpages&$top=0')).count)).toBe(830);
    await client.expectFilter('Customers', "substringof('a',City)", ({ City }) => City.includes('a'));
  });

  it.each([
    ['/Shippers/', '/Shippers'],
    ['/Shippers()', '/Shippers'],
    ['/Shippers()/$count', '/Shippers/$count'],
    ['/Shippers(1)/Orders()', '/Shippers(1)/Orders'],
    ['', '/'],
  ])("'%s' for '%s', with no redirect", async (loose, strict) => {
    const { text } = await client.expect(200, `GET ${client.path}${loose}`);
    expect(text).toBe((await client.send(`GET ${client.path}${strict}`)).text);
  });

  it('a plus as a blank in the query, but not in the path', async () => {
    expect(await gear.column("Sites?%24filter=Code+eq+'a+b'", 'Code')).toEqual(['a b']);
    expect(await gear.column("Sites?%24filter=Code+eq+'a%2Bb'", 'Code')).toEqual(['a+b']);
    expect((await gear.one("Sites('a+b')")).Code).toBe('a+b');
  });

  it('blanks after commas, and doubled ones', async () => {
    const url =
      "Orders?$select=OrderID, ShipCity&$expand=Customer, Shipper&$orderby=ShipVia  desc, OrderID&$filter=startswith(ShipCity, 'L')  and  ShipVia  gt  1";
    const { rows } = await client.read(url);
    expect(rows.length).toBeGreaterThan(0);
    expect(rows).toEqual((await client.read(url.replaceAll(', ', ',').replaceAll('  ', ' '))).rows);
  });

  it('a batch with bare LF, and answers with CRLF', async () => {
    const { body, headers } = multipartBatch([[post('Products', TEA, '1')], { url: 'Shippers(1)' }]);
    const answer = await client.send('POST $batch', (body as string).replaceAll('\r', ''), headers);
    expect(statusesOf(answer)).toEqual([201, 200]);
    expect(answer.text).not.toMatch(/(?<!\r)\n/);
  });

  it("a part's method in any case", async () => {
    const changes = [
      { method: 'Put', url: 'Shippers(2)', body: { CompanyName: protocol } },
      { method: 'Merge', url: 'Shippers(2)', body: { Phone: '3' } },
    ];
    expect(statusesOf(await batch(changes))).toEqual([204, 204]);
    expect(await client.one('Shippers(2)')).toMatchObject({ CompanyName: protocol, Phone: '3' });
  });

  it("'not' before 'in' with no brackets", () =>
    client.expectFilter(
      'Customers',
      "not City in ('Lyon','London')",
      ({ City }) => !['Lyon', 'London'].includes(City),
    ));

  it.each(['null', '', undefined])('a DELETE of the type JSON with the body %j', async (body) => {
    const url = `Products(${(await client.create('Products', TEA)).ProductID})`;
    await client.expect(204, `DELETE ${url}`, body, { 'content-type': 'application/json' });
    expect((await client.send(`GET ${url}`)).status).toBe(404);
  });

  it('a number in quotes, if it is in range', async () => {
    expect((await client.create('Products', { ...TEA, UnitsInStock: '5' })).UnitsInStock).toBe(5);
    for (const UnitsInStock of ['40000', '5.5', ''])
      expect((await client.expect(400, 'POST Products', { ...TEA, UnitsInStock })).text).toContain(
        'UnitsInStock',
      );
  });

  it.each(['PUT', 'PATCH'])('a key and a computed value in a %s, and ignores them', async (method) => {
    const url = `Devices(${ID})`;
    const exact = { accept: 'application/json;IEEE754Compatible=true' };
    const before = (await gear.read(url, exact)).entity;
    await gear.expect(204, `${method} ${url}`, { ...before, Id: TAG, Added: '2001-01-01T00:00:00Z' });
    expect((await gear.read(url, exact)).entity).toEqual(before);
  });

  it("1,000 terms joined by 'or'", async () => {
    const query = `$select=OrderID&$filter=${Array.from({ length: 1000 }, (_, i) => `OrderID eq ${9001 + 2 * i}`).join(' or ')}`;
    const expected = column(ORDERS, 'OrderID').filter((id) => id % 2 === 1);
    const [inBatch] = partsOf(await batch({ url: `Orders?${query}` }));
    const inBody = await client.expect(200, 'POST Orders/$query', query, { 'content-type': 'text/plain' });
    for (const json of [inBatch!.body, inBody.json])
      expect(column(contentOf(json).rows, 'OrderID')).toEqual(expected);
  });

  it('a $top beyond the page size, as a page and a next link', async () => {
    const first = await client.read('Order_Details?$top=1202');
    const second = await client.read(first.next!);
    expect([first.rows.length, second.rows.length, second.next]).toEqual([1000, 202, undefined]);
  });
});

it.each([
  ['v4', 'OData-MaxVersion', '5.0', '4.01'],
  ['v4', 'OData-MaxVersion', '4.01;NetFx', '4.01'],
  ['v4', 'OData-MaxVersion', '4.0;NetFx', '4.0'],
  ['v3', 'MaxDataServiceVersion', '4.0', '3.0'],
  ['v3', 'MaxDataServiceVersion', '3.0;NetFx', '3.0'],
  ['v3', 'MaxDataServiceVersion', '2.0;NetFx', '2.0'],
  ['v2', 'MaxDataServiceVersion', '3.0;NetFx', '2.0'],
] as const)('a service in %s answers %s: %s in %s', async (protocol, name, most, version) => {
  const { headers } = await new Client(app, protocol, { [name]: most }).expect(200, 'GET Shippers');
  expect(headers['odata-version'] ?? headers.dataserviceversion).toBe(version);
});

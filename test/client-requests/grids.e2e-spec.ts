import { AppModule } from '../../apps/northwind/app.module.js';
import { multipartBatch } from '../support/batches.js';
import { useApp } from '../support/test-app.js';
import { devices } from './devices.fixture.js';
import { Client, column, CUSTOMERS, OLD_PROTOCOLS, ORDERS, partsOf, PROTOCOLS } from './services.fixture.js';

const app = useApp(AppModule);
const other = useApp(devices());
const USUAL = { accept: 'application/json, text/javascript, */*; q=0.01' };
const TEA = { ProductName: 'Tea', Discontinued: false };
const COUNTRIES = [...new Set(column(ORDERS, 'ShipCountry'))].sort();

describe('Kendo UI', () => {
  const kendo = new Client(app, 'v4', USUAL);

  it('counts, and filters by indexof and by dates with an offset', async () => {
    expect((await kendo.read('Orders?%24format=json&%24top=20&%24count=true')).count).toBe(830);
    await kendo.expectFilter('Customers', "indexof(City%2C'o')+eq+-1", ({ City }) => !City.includes('o'));
    await kendo.expectFilter(
      'Orders',
      'OrderDate+lt+2023-02-01T00%3A00%3A00%2B00%3A00',
      ({ OrderDate }) => OrderDate < new Date('2023-02-01'),
    );
  });

  it('leaves the quotes off a string that looks like a GUID', async () => {
    const client = new Client(other, 'v4', USUAL);
    const [Id, Tag] = ['11111111-89ab-cdef-0123-456789abcdef', 'ABCDEF00-89ab-cdef-0123-456789abcdef'];
    await client.create('Devices', { Id, Tag });
    for (const filter of [`Tag eq ${Tag}`, `contains(Tag,${Tag})`, `startswith(Tag,${Tag})`])
      expect(await client.column(`Devices?$filter=${filter}`, 'Id')).toEqual([Id]);
  });

  it.each(PROTOCOLS)('puts a whole row of %s back with its numbers as strings', async (protocol) => {
    const client = new Client(app, protocol, USUAL);
    const row = await client.create('Products', { ...TEA, CategoryID: 1, UnitPrice: 1.5 });
    const body = JSON.stringify({ ...row, UnitsInStock: 7 }, (_, value) =>
      typeof value === 'number' ? String(value) : value,
    );
    await client.expect(204, `PUT Products(${row.ProductID})`, body);
    expect(await kendo.one(`Products(${row.ProductID})`)).toMatchObject({
      ...TEA,
      CategoryID: 1,
      UnitPrice: 1.5,
      UnitsInStock: 7,
    });
  });

  it.each(OLD_PROTOCOLS)('counts and filters in %s', async (protocol) => {
    const { rows, count } = await new Client(app, protocol, { accept: '*/*' }).read(
      "Customers?%24inlinecount=allpages&%24format=json&%24top=2&%24filter=substringof('o'%2CCity)+eq+false",
    );
    const expected = column(
      CUSTOMERS.filter(({ City }) => !City.includes('o')),
      'CustomerID',
    );
    expect([column(rows, 'CustomerID'), count]).toEqual([expected.slice(0, 2), String(expected.length)]);
  });

  it.each(PROTOCOLS)('gets no JSONP from %s, which any site could read', async (protocol) => {
    for (const url of ['Customers', 'Customers/$count', '']) {
      const { text } = await new Client(app, protocol, { accept: '*/*' }).expect(
        400,
        `GET ${url}?$format=json&$callback=jQuery1`,
      );
      expect(text).toMatch(/^\{"(?:odata\.)?error".*\$callback/);
    }
  });

  it("sends v3's media type in a batch, and finds the results by the name of their boundary", async () => {
    const own = { 'content-type': 'application/json;odata=minimalmetadata' };
    const { body, headers } = multipartBatch([
      [{ id: '1', method: 'POST', url: `${kendo.root}/Products`, headers: own, body: TEA }],
    ]);
    const answer = await kendo.send('POST $batch', body, headers);
    expect(partsOf(answer)).toMatchObject([{ status: 201, body: TEA }]);
    expect(answer.text.match(/^--changesetresponse_[a-z0-9-]+\r$/gm)).toHaveLength(2);
  });

  it("gets ETags with no hyphen, since it ends a batch's part at the first two", async () => {
    expect((await kendo.column('Products', '@odata.etag')).join(' ')).toMatch(/^(?:W\/"[^"-]+" ?){77,}$/);
  });
});

describe.each(PROTOCOLS)('DevExtreme with %s', (protocol) => {
  const grid = new Client(app, protocol, {
    accept: 'application/json;odata=verbose,text/plain',
    'content-type': 'application/json;odata=verbose',
  });

  it('writes and reads with odata=verbose, and deletes with the body null', async () => {
    const { json } = await grid.expect(201, 'POST Products', TEA);
    const { ProductID } = protocol === 'v4' ? json : json.d;
    await grid.expect(204, `${protocol === 'v4' ? 'PATCH' : 'MERGE'} Products(${ProductID})`, {
      UnitsInStock: 4,
    });
    expect(await grid.one(`Products(${ProductID})`)).toMatchObject({ ...TEA, UnitsInStock: 4 });
    await grid.expect(204, `DELETE Products(${ProductID})`, 'null');
    await grid.expect(404, `GET Products(${ProductID})`);
  });

  it('filters by typed literals', async () => {
    await grid.expectFilter(
      'Orders',
      '(EmployeeID eq 5L) and (Freight gt 1.5m) and (Freight lt 99.5f)',
      ({ EmployeeID, Freight }) => EmployeeID === 5 && Freight > 1.5 && Freight < 99.5,
    );
  });

  it('gets a page of its own in one answer', async () => {
    const { rows, next } = await grid.read('Order_Details?$skip=10&$top=1000');
    expect([rows.length, next]).toEqual([1000, undefined]);
  });

  it('finds nothing in an error that would hide its message or its status', async () => {
    const { error } = (await grid.expect(400, 'GET Orders?$filter=Nope eq 1')).json;
    expect(error).not.toHaveProperty('innererror');
    expect(error.code).toBe('UnknownProperty');
    expect(error.message.value ?? error.message).toContain('Nope');
  });
});

describe('Syncfusion', () => {
  const grid = new Client(app, 'v4', USUAL);

  it('filters, searches and groups', async () => {
    await grid.expectFilter(
      'Customers',
      "(startswith(tolower(City),'lon'))",
      ({ City }) => City === 'London',
    );
    await grid.expectFilter('Orders', "contains(tolower(cast(OrderID, 'Edm.String')),'025')", ({ OrderID }) =>
      String(OrderID).includes('025'),
    );
    expect(await grid.column('Customers/?$search=Leipzig OR Lyon', 'CustomerID')).toEqual(
      column(
        CUSTOMERS.filter(({ City }) => ['Leipzig', 'Lyon'].includes(City)),
        'CustomerID',
      ),
    );
    expect((await grid.column('Orders/?$apply=groupby((ShipCountry))', 'ShipCountry')).sort()).toEqual(
      COUNTRIES,
    );
  });

  it('patches with the key in the body, and wants the row back', async () => {
    const { ProductID } = await grid.create('Products', TEA);
    const change = { ProductID, UnitsInStock: 9 };
    const { json } = await grid.expect(200, `PATCH Products(${ProductID})`, change, {
      prefer: 'return=representation',
    });
    expect(json).toMatchObject({ ...TEA, ...change });
  });

  it.each(OLD_PROTOCOLS)(
    'gets verbose JSON from %s, since odata=light is past its version',
    async (protocol) => {
      const accept = 'application/json;odata=light;q=1,application/json;odata=verbose;q=0.5';
      const versions = { dataserviceversion: '2.0', maxdataserviceversion: '2.0' };
      const { json } = await new Client(app, protocol, { accept, ...versions }).send(
        'GET Orders/?$inlinecount=allpages&$top=1',
      );
      expect(json).toMatchObject({ d: { __count: '830', results: [{ OrderID: 10001 }] } });
    },
  );

  it.each(PROTOCOLS)('sends a loosely written batch to %s', async (protocol) => {
    const request = (id: number, line: string, body: object) => [
      ...['--changeset_1', 'Content-Type: application/http', 'Content-Transfer-Encoding: binary ', ''],
      ...[
        line,
        'Accept: application/json',
        `Content-Id: ${id}`,
        'Content-Type: application/json; charset=utf-8 ',
        '',
      ],
      ...[JSON.stringify(body), ''],
    ];
    const answer = await new Client(app, protocol, USUAL).batch(
      'multipart/mixed; charset=UTF-8;boundary=batch_1',
      [
        ...['--batch_1', 'Content-Type: multipart/mixed; boundary=changeset_1', ''],
        ...request(0, 'POST Shippers HTTP/1.1', { CompanyName: 'Früh' }),
        ...request(1, 'PUT Shippers(1) HTTP/1.1', { ShipperID: 1, CompanyName: protocol }),
        ...['--changeset_1--', '--batch_1--'],
      ].join('\n'),
    );
    expect(partsOf(answer)).toMatchObject([
      { id: '0', status: 201 },
      { id: '1', status: 204 },
    ]);
    expect(answer.headers['content-type']).toContain('boundary=batchresponse');
    expect(answer.text).toContain('boundary=changesetresponse');
    expect((await grid.one('Shippers(1)')).CompanyName).toBe(protocol);
  });

  it('finds the root in the context URL of a versioned request', async () => {
    const context = (await grid.one('Orders?$top=1&api-version=2.0'))['@odata.context'];
    expect(context.split('/$metadata#')).toEqual([grid.root, 'Orders']);
  });
});

describe("AG Grid's OData provider", () => {
  const grid = new Client(app, 'v4');
  const GROUPS =
    'filter(ShipVia eq 1)/groupby((ShipCountry),aggregate($count as childCount,Freight with sum as Freight))';

  it('pages groups, with a sum under the name of its column', async () => {
    const { rows } = await grid.read(`Orders?$apply=${GROUPS}&$orderby=ShipCountry&$skip=1&$top=2`);
    expect(rows).toMatchObject(
      COUNTRIES.slice(1, 3).map((ShipCountry) => {
        const group = ORDERS.filter((one) => one.ShipVia === 1 && one.ShipCountry === ShipCountry);
        const sum = group.reduce((total, { Freight }) => total + Freight, 0);
        return { ShipCountry, childCount: group.length, Freight: expect.closeTo(sum, 4) };
      }),
    );
  });

  it('counts the groups, and still sorts by a column that is gone', async () => {
    const url = `Orders?$apply=${GROUPS}/aggregate($count as count)&$orderby=ShipCountry desc,Freight&$skip=0&$top=100`;
    expect(await grid.column(url, 'count')).toEqual([COUNTRIES.length]);
  });

  it.each<['Customers' | 'Orders', string, (row: any) => boolean]>([
    ['Customers', "tolower(City) in ('lyon','köln')", ({ City }) => ['Lyon', 'Köln'].includes(City)],
    ['Orders', 'not (OrderID in (10001,10002))', ({ OrderID }) => OrderID > 10002],
    ['Customers', "contains(City,'a') eq false", ({ City }) => !City.includes('a')],
    ['Orders', 'date(OrderDate) eq 2023-01-02', ({ OrderDate }) => OrderDate < new Date('2023-01-03')],
    ['Orders', '(ShipVia  eq  1  and  EmployeeID  eq 2)', (one) => one.ShipVia === 1 && one.EmployeeID === 2],
  ])('filters %s by %s', (set, filter, keeps) => grid.expectFilter(set, filter, keeps));
});

import { AppModule } from '../../apps/northwind/app.module.js';
import { multipartBatch, post } from '../support/batches.js';
import { useApp } from '../support/test-app.js';
import { devices } from './devices.fixture.js';
import {
  Client,
  column,
  contentOf,
  CUSTOMERS,
  lines,
  ORDERS,
  partsOf,
  PROTOCOLS,
  statusesOf,
} from './services.fixture.js';

const app = useApp(AppModule);
const other = useApp(devices());

describe("UI5's v4 model", () => {
  const ACCEPT = 'application/json;odata.metadata=minimal;IEEE754Compatible=true';
  const TYPE = 'application/json;charset=UTF-8;IEEE754Compatible=true';
  const USUAL = {
    accept: ACCEPT,
    'content-type': TYPE,
    'OData-MaxVersion': '4.0',
    'OData-Version': '4.0',
    'X-CSRF-Token': 'Fetch',
  };
  const ui5 = new Client(app, 'v4', USUAL);

  it('sends and gets Int64, Decimal and counts as strings', async () => {
    const product = await ui5.create('Products', {
      ProductName: 'Tea',
      UnitPrice: '1.25',
      UnitsInStock: 3,
      Discontinued: false,
    });
    expect(product).toMatchObject({ UnitPrice: '1.25', UnitsInStock: 3 });
    expect((await ui5.read('Orders?$count=true&$top=0')).count).toBe('830');
    const device = { Id: '01234567-89ab-cdef-0123-456789abcdef', Serial: '9007199254740993' };
    expect(await new Client(other, 'v4', USUAL).create('Devices', device)).toMatchObject(device);
  });

  it('asks for a token that nobody gives', async () => {
    expect((await ui5.expect(200, 'HEAD')).headers).not.toHaveProperty('x-csrf-token');
  });

  it('sends a multipart batch with no blank after a colon', async () => {
    const request = (line: string, body = '') => [line, `Accept:${ACCEPT}`, `Content-Type:${TYPE}`, '', body];
    const head = ['Content-Type:application/http', 'Content-Transfer-Encoding:binary'];
    const answer = await ui5.batch(
      'multipart/mixed; boundary=batch_id-1-2',
      lines(
        ...['--batch_id-1-2', 'Content-Type: multipart/mixed;boundary=changeset_id-1-3', ''],
        ...['--changeset_id-1-3', ...head, 'Content-ID:0.0', ''],
        ...request('POST Shippers HTTP/1.1', '{"CompanyName":"Früh"}'),
        ...['--changeset_id-1-3', ...head, 'Content-ID:1.0', ''],
        ...request('PATCH $0.0 HTTP/1.1', '{"Phone":"1"}'),
        ...['--changeset_id-1-3--', '--batch_id-1-2', ...head, ''],
        ...request("GET Shippers?$filter=Phone%20eq%20'1'&$count=true HTTP/1.1"),
        ...['--batch_id-1-2--', 'Group ID: $auto'],
      ),
      { accept: 'multipart/mixed', 'MIME-Version': '1.0' },
    );
    expect(answer.headers['odata-version']).toBe('4.0');
    expect(partsOf(answer)).toMatchObject([
      { id: '0.0', status: 201 },
      { id: '1.0', status: 204 },
      { status: 200, body: { '@odata.count': '1', value: [{ CompanyName: 'Früh' }] } },
    ]);
  });

  it("pages a list, with SAP's own parameters", async () => {
    const { rows, next } = await ui5.read('Orders?sap-client=100&sap-language=EN&$skip=0&$top=110');
    expect([column(rows, 'OrderID'), next]).toEqual([column(ORDERS.slice(0, 110), 'OrderID'), undefined]);
    await ui5.expect(200, 'GET $metadata?sap-language=EN', undefined, { accept: '*/*' });
  });

  it('gets the leaves, the total and a page of an analytical table at once', async () => {
    const { rows } = await ui5.read(
      'Orders?$apply=concat(groupby((ShipCountry))/aggregate($count as UI5__leaves),' +
        'aggregate(ShipVia with sum as ShipVia),' +
        'groupby((ShipCountry),aggregate(ShipVia with sum as ShipVia))/orderby(ShipCountry)' +
        '/concat(aggregate($count as UI5__count),top(2)))',
    );
    const countries = [...new Set(column(ORDERS, 'ShipCountry'))].sort();
    const sum = (country?: string) =>
      String(
        ORDERS.reduce(
          (total, one) => total + ((country ?? one.ShipCountry) === one.ShipCountry ? one.ShipVia : 0),
          0,
        ),
      );
    expect(rows).toMatchObject([
      { UI5__leaves: String(countries.length) },
      { ShipVia: sum() },
      { UI5__count: String(countries.length) },
      ...countries.slice(0, 2).map((ShipCountry) => ({ ShipCountry, ShipVia: sum(ShipCountry) })),
    ]);
  });
});

describe("UI5's v2 model", () => {
  const USUAL = { accept: 'application/json', DataServiceVersion: '2.0', MaxDataServiceVersion: '2.0' };
  const ui5 = new Client(app, 'v2', USUAL);

  it('gets $metadata in 2.0 although it offers 3.0', async () => {
    const { text, headers } = await ui5.send('GET $metadata?sap-language=EN', undefined, {
      accept: 'application/xml',
      MaxDataServiceVersion: '3.0',
    });
    expect(headers.dataserviceversion).toBe('2.0');
    expect(text).toContain('m:DataServiceVersion="2.0"');
  });

  it('asks the root for a token, and counts with a request of its own', async () => {
    expect((await ui5.expect(200, 'HEAD', undefined, { 'x-csrf-token': 'Fetch' })).text).toBe('');
    const { text } = await ui5.send('GET Orders/$count?$filter=ShipVia eq 1', undefined, {
      accept: 'text/plain, */*;q=0.5',
    });
    expect(text).toBe(String(ORDERS.filter(({ ShipVia }) => ShipVia === 1).length));
  });

  it('merges inside a batch, and through POST outside one', async () => {
    const { __metadata, ShipperID } = await ui5.create('Shippers', { CompanyName: 'Old' });
    const url = `Shippers(${ShipperID})`;
    const { body, headers } = multipartBatch([
      [{ method: 'MERGE', url, headers: USUAL, body: { __metadata, Phone: '2' } }],
    ]);
    expect(
      statusesOf(await ui5.send('POST $batch', body, { ...headers, accept: 'multipart/mixed' })),
    ).toEqual([204]);
    await ui5.expect(204, `POST ${url}`, { __metadata, CompanyName: 'New' }, { 'x-http-method': 'MERGE' });
    expect(await ui5.one(url)).toMatchObject({ CompanyName: 'New', Phone: '2' });
  });

  it('gets a set whole in client mode if it fits in a page', async () => {
    const { rows, next } = await ui5.read('Orders');
    expect([rows.length, next]).toEqual([830, undefined]);
  });

  it('reads results, a count as text, dates and the URI of every entity', async () => {
    const [order] = ORDERS;
    const uri = (url: string) => ({ uri: `${ui5.root}/${url}` });
    const { json } = await ui5.send(
      'GET Orders?$top=1&$inlinecount=allpages&$expand=Customer&$select=OrderDate,Customer/City',
    );
    expect(json).toMatchObject({
      d: {
        __count: '830',
        results: [
          {
            __metadata: uri('Orders(10001)'),
            OrderDate: `/Date(${order.OrderDate.getTime()})/`,
            Customer: { __metadata: uri(`Customers('${order.CustomerID}')`) },
          },
        ],
      },
    });
  });
});

it("ignores the Authorization that UI5 copies into a batch's parts", async () => {
  const { CustomerID } = CUSTOMERS[0];
  const authorization = `Bearer customer:${CustomerID}`;
  const { body, headers } = multipartBatch(
    [authorization, 'Bearer staff'].map((copy) => ({ url: 'Customers', headers: { Authorization: copy } })),
  );
  const answers = partsOf(
    await new Client(app, 'v4', { authorization }, '/portal').send('POST $batch', body, headers),
  );
  expect(answers).toMatchObject(Array(2).fill({ status: 200, body: { value: [{ CustomerID }] } }));
});

describe.each(PROTOCOLS)('SAP Cloud SDK with %s', (protocol) => {
  const sdk = new Client(app, protocol);

  it('sends HEAD before a write, and then If-Match', async () => {
    const { ProductID } = await sdk.create('Products', { ProductName: 'Tea', Discontinued: false });
    const url = `Products(${ProductID})`;
    for (const target of ['Products', 'Products/', url, `${url}/`])
      await sdk.expect(200, `HEAD ${target}`, undefined, { 'x-csrf-token': 'Fetch' });
    const { etag } = (await sdk.send(`GET ${url}`)).headers;
    await sdk.expect(204, `PATCH ${url}`, { UnitsInStock: 1 }, { 'if-match': etag });
    await sdk.expect(412, `PATCH ${url}`, { UnitsInStock: 2 }, { 'if-match': etag });
    await sdk.expect(204, `PATCH ${url}`, { UnitsInStock: 3 }, { 'if-match': '*' });
    expect((await sdk.one(url)).UnitsInStock).toBe(3);
  });

  it('can cut the answer to a batch apart by its boundary and its lines', async () => {
    const asJson = { headers: { Accept: 'application/json' } };
    const { body, headers } = multipartBatch([
      [
        { ...post('Shippers', { CompanyName: 'Two\nlines' }, '1'), ...asJson },
        { method: 'DELETE', url: '$1', id: '2' },
      ],
      { url: 'Shippers(1)', ...asJson },
    ]);
    const answer = await sdk.send('POST $batch', body, { ...headers, accept: 'multipart/mixed' });
    const cut = (text: string, header: string) =>
      text.split(`--${header.split('boundary=')[1]}`).slice(1, -1);
    const bodyOf = (part: string) => contentOf(JSON.parse(part.trim().split('\r\n').at(-1)!)).entity;
    const [changeSet, read] = cut(answer.text, answer.headers['content-type']!);
    const [created, deleted] = cut(changeSet!, /Content-Type: .*/.exec(changeSet!)![0]);
    expect([bodyOf(created!).CompanyName, bodyOf(read!).ShipperID]).toEqual(['Two\nlines', 1]);
    expect(deleted).toContain('HTTP/1.1 204 No Content\r\n');
  });
});

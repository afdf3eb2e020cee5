import { AppModule } from '../../apps/northwind/app.module.js';
import { multipartBatch, post } from '../support/batches.js';
import { useApp } from '../support/test-app.js';
import { Client, column, contentOf, OLD_PROTOCOLS, ORDERS, partsOf, PROTOCOLS } from './services.fixture.js';

const app = useApp(AppModule, (nest) =>
  nest.useGlobalGuards({
    canActivate(context) {
      const { guard } = context.switchToHttp().getRequest().query;
      if (guard === 'fails') throw new Error('A fault in the guard');
      return guard !== 'refuses';
    },
  }),
);
const TEA = { ProductName: 'Tea', Discontinued: false };

describe('Microsoft.OData.Client', () => {
  const USUAL = {
    accept: 'application/json;odata.metadata=minimal',
    'content-type': 'application/json;odata.metadata=minimal',
    'Accept-Charset': 'UTF-8',
    'OData-Version': '4.0;NetFx',
    'OData-MaxVersion': '4.0;NetFx',
  };
  const client = new Client(app, 'v4', USUAL);

  it('names the types of an entity and its values', async () => {
    const typed = {
      '@odata.type': '#Northwind.Product',
      ProductID: 0,
      'UnitPrice@odata.type': '#Decimal',
      UnitPrice: 2.5,
      'UnitsInStock@odata.type': '#Int16',
      UnitsInStock: 3,
    };
    const product = await client.create('Products', { ...typed, ...TEA });
    expect(product).toMatchObject({ ...TEA, UnitPrice: 2.5, UnitsInStock: 3 });
    expect(product.ProductID).toBeGreaterThan(77);
  });

  it('saves linked entities in a batch, by absolute URLs and references', async () => {
    const parts = [
      post(`${client.root}/Categories`, { CategoryName: 'Leaves' }, '1'),
      post(`${client.root}/Products`, { ...TEA, 'Category@odata.bind': '$1' }, '2'),
      post(`${client.root}/Products`, TEA, '3'),
      post('$1/Products/$ref', { '@odata.id': '$3' }, '4'),
    ];
    const { body, headers } = multipartBatch([parts.map((part) => ({ ...part, headers: USUAL }))]);
    const answers = partsOf(
      await client.send('POST $batch', body, { ...headers, accept: 'multipart/mixed' }),
    );
    expect(await client.column(`Categories(${answers[0]!.body.CategoryID})/Products`, 'ProductID')).toEqual(
      answers.slice(1, 3).map((answer) => answer.body.ProductID),
    );
  });

  it.each(PROTOCOLS)(
    'has a reference in %s read as one only in a link, and only if its request succeeded',
    async (protocol) => {
      const linked = (id: string) => post('Products', { ...TEA, ProductName: id, 'Category@odata.bind': id });
      const { body, headers } = multipartBatch(
        [
          post('Categories', { CategoryName: 'Leaves' }, '1'),
          post('Categories', {}, '2'),
          linked('$1'),
          linked('$2'),
        ],
        { prefer: 'odata.continue-on-error' },
      );
      const answers = partsOf(
        await new Client(app, protocol, { accept: 'multipart/mixed, application/json' }).send(
          'POST $batch',
          body,
          headers,
        ),
      );
      const [category, , product] = answers.map((answer) => contentOf(answer.body).entity);
      expect(column(answers, 'status')).toEqual([201, 400, 201, 424]);
      expect(product).toMatchObject({ ProductName: '$1', CategoryID: category.CategoryID });
    },
  );

  it.each(PROTOCOLS)("gets errors from %s with one member, and never in Nest's shape", async (protocol) => {
    for (const [status, request, body] of [
      [400, 'GET Products?$top=x'],
      [400, 'GET Products?api-version=9.0'],
      [400, 'POST Products', '{'],
      [403, 'GET Products?guard=refuses'],
      [403, 'GET $metadata?guard=refuses'],
      [403, 'POST $batch?guard=refuses', ''],
      [404, 'GET Nothing'],
      [404, 'GET Products(0)'],
      [405, 'DELETE Products'],
      [500, 'GET Products?guard=fails'],
    ] as const) {
      const { json } = await new Client(app, protocol).expect(status, request, body);
      const name = protocol === 'v3' ? 'odata.error' : 'error';
      expect([request, Object.keys(json), typeof json[name].code]).toEqual([request, [name], 'string']);
    }
  });

  it('gets the details of an error as an array', async () => {
    const { json } = await client.expect(400, 'POST Products', { ...TEA, UnitsInStock: 'many' });
    expect(json.error.details).toEqual([expect.objectContaining({ target: 'UnitsInStock' })]);
  });
});

describe.each(PROTOCOLS)('Simple.OData.Client with %s', (protocol) => {
  const client = new Client(app, protocol);

  it('detects the protocol from $metadata', async () => {
    const { headers } = await new Client(app, protocol, {}).expect(200, 'GET $metadata');
    expect(headers[protocol === 'v4' ? 'odata-version' : 'dataserviceversion']).toBe(`${protocol[1]}.0`);
  });

  it('links by an absolute URL', async () => {
    const uri = `${client.root}/Categories(2)`;
    const link = protocol === 'v2' ? { Category: { __metadata: { uri } } } : { 'Category@odata.bind': uri };
    expect((await client.create('Products', { ...TEA, ...link })).CategoryID).toBe(2);
  });

  it('gets the same ETag whatever it selects', async () => {
    const { etag } = (await client.send('GET Products(1)')).headers;
    const accept = protocol === 'v3' ? 'application/json;odata=fullmetadata' : 'application/json';
    const [row] = (await client.read('Products?$top=1&$select=ProductName', { accept })).rows;
    expect(etag).toMatch(/^W\//);
    expect(row['@odata.etag'] ?? row['odata.etag'] ?? row.__metadata.etag).toBe(etag);
    expect((await client.send('GET Products(1)?$select=ProductName')).headers.etag).toBe(etag);
  });
});

describe.each(OLD_PROTOCOLS)('the client of WCF Data Services with %s', (protocol) => {
  const wcf = new Client(app, protocol, {
    accept: 'application/atom+xml,application/xml',
    'Accept-Charset': 'UTF-8',
    DataServiceVersion: '1.0;NetFx',
    MaxDataServiceVersion: '2.0;NetFx',
  });
  const entry = (
    id: string,
    properties: string,
    links = '',
  ) => `<?xml version="1.0" encoding="utf-8" standalone="yes"?>
    <entry xmlns:d="http://schemas.microsoft.com/ado/2007/08/dataservices" xmlns:m="http://schemas.microsoft.com/ado/2007/08/dataservices/metadata" xmlns="http://www.w3.org/2005/Atom">
      <category scheme="http://schemas.microsoft.com/ado/2007/08/dataservices/scheme" term="Northwind.Product" />
      <title /><author><name /></author><updated>2024-01-01T00:00:00.1234567Z</updated><id>${id}</id>${links}
      <content type="application/xml"><m:properties>${properties}</m:properties></content>
    </entry>`;
  const ATOM = { 'content-type': 'application/atom+xml' };
  const PROPERTIES = `<d:Discontinued m:type="Edm.Boolean">false</d:Discontinued>
    <d:ProductID m:type="Edm.Int32">0</d:ProductID><d:ProductName>Tea</d:ProductName>
    <d:UnitPrice m:type="Edm.Decimal">2.5000</d:UnitPrice><d:UnitsInStock m:type="Edm.Int16" m:null="true" />`;

  it('queries a set with brackets and a decimal literal, and reads Atom in 2.0', async () => {
    const { text, headers } = await wcf.expect(200, 'GET Orders()?$filter=Freight gt 30M');
    expect(headers).toMatchObject({
      dataserviceversion: '2.0',
      'content-type': expect.stringContaining('application/atom+xml'),
    });
    expect(Array.from(text.matchAll(/<d:OrderID[^>]*>(\d+)/g), ([, id]) => Number(id))).toEqual(
      ORDERS.flatMap(({ OrderID, Freight }) => (Freight > 30 ? OrderID : [])),
    );
  });

  it('creates and merges in Atom', async () => {
    const url = (await wcf.expect(201, 'POST Products', entry('', PROPERTIES), ATOM)).headers.location!;
    await wcf.expect(
      204,
      `MERGE ${url}`,
      entry(url, '<d:ReorderLevel m:type="Edm.Int16">5</d:ReorderLevel>'),
      ATOM,
    );
    expect(await new Client(app, protocol).one(url)).toMatchObject({
      ...TEA,
      UnitPrice: '2.5',
      UnitsInStock: null,
      ReorderLevel: 5,
    });
  });

  it('links new entities in a batch, by references in Atom and XML', async () => {
    const link =
      '<link rel="http://schemas.microsoft.com/ado/2007/08/dataservices/related/Category" type="application/atom+xml;type=entry" title="Category" href="$1" />';
    const uri = '<uri xmlns="http://schemas.microsoft.com/ado/2007/08/dataservices/metadata">$3</uri>';
    const { body, headers } = multipartBatch([
      [
        post(`${wcf.root}/Categories`, { CategoryName: 'Leaves' }, '1'),
        { ...post(`${wcf.root}/Products`, entry('', PROPERTIES, link), '2'), headers: ATOM },
        { ...post(`${wcf.root}/Products`, entry('', PROPERTIES), '3'), headers: ATOM },
        { ...post('$1/$links/Products', uri, '4'), headers: { 'content-type': 'application/xml' } },
      ],
    ]);
    const answers = partsOf(await wcf.send('POST $batch', body, { ...headers, accept: 'multipart/mixed' }));
    expect(answers).toMatchObject([201, 201, 201, 204].map((status) => ({ status })));
    expect(
      (await new Client(app, protocol).read(`${answers[0]!.headers.dataserviceid}/Products`)).rows,
    ).toHaveLength(2);
  });
});

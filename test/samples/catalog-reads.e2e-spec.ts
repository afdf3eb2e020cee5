import { idOf } from '../../apps/catalog/seed/ids.js';
import { category, product, UNKNOWN, useCatalog } from './catalog.fixture.js';

const { app, send, get, names } = useCatalog();
const [LAPTOP, CHAIR] = [product(1), product(4)];

describe('the service root', () => {
  it('lists the sets and the singleton', async () => {
    const { value } = await get('');
    expect(value.filter(({ kind }: any) => kind !== 'FunctionImport').map(({ name }: any) => name)).toEqual([
      'Products',
      'Categories',
      'ProductDescriptions',
      'MediaItems',
      'ReadOnlyItems',
      'DecimalSamples',
      'Company',
    ]);
    expect(value).toContainEqual({ name: 'Company', kind: 'Singleton', url: 'Company' });
  });

  it('has metadata in the version and the format that are asked for', async () => {
    expect((await send('GET $metadata', undefined, { 'odata-maxversion': '4.01' })).text).toContain(
      'Version="4.01"',
    );
    const { Catalog } = await get('$metadata?$format=json');
    expect(Catalog.Container.Products['@Org.OData.Capabilities.V1.ChangeTracking']).toEqual({
      Supported: true,
    });
    expect(Catalog.Container['@Org.OData.Capabilities.V1.ConformanceLevel']).toBe('Advanced');
    expect(Catalog.Container.Categories).not.toHaveProperty(['@Org.OData.Capabilities.V1.ChangeTracking']);
  });

  it.each(['', '$metadata', 'Products', LAPTOP, `${LAPTOP}/Name/$value`, 'Products/$count', 'Company'])(
    'answers HEAD /%s as it does GET',
    async (path) => {
      const [head, whole] = [await send(`HEAD ${path}`), await send(`GET ${path}`)];
      expect([head.status, head.text, head.headers['content-length']]).toEqual([
        200,
        '',
        String(Buffer.byteLength(whole.text)),
      ]);
      expect(whole.headers['cache-control']).toBeUndefined();
    },
  );
});

describe('values', () => {
  it('of every type are written', async () => {
    expect(await get(LAPTOP)).toEqual({
      '@odata.context': `${app().origin}/$metadata#Products/$entity`,
      '@odata.type': '#Catalog.SpecialProduct',
      '@odata.id': `${app().origin}/${LAPTOP}`,
      '@odata.etag': expect.stringMatching(/^W\//),
      ID: idOf(2, 1),
      Name: 'Laptop',
      Description: null,
      Price: 999.99,
      Rating: 200,
      Temperature: -10,
      Quantity: 1200,
      Weight: 3.14,
      Data: 'dGVzdA',
      ReleaseDate: '2024-01-15',
      OpenTime: '09:30:00',
      ShippingTime: 'P1D',
      ProcessingTime: 'PT45S',
      Offset: expect.stringMatching(/^P(0D|T0S)$/),
      CategoryID: idOf(1, 1),
      Status: 'InStock,Featured',
      Version: 1,
      CreatedAt: '2024-01-15T10:30:00Z',
      SerialNumber: null,
      ProductType: 'SpecialProduct',
      Tags: [],
      ShippingAddress: {
        Street: expect.any(String),
        City: 'Seattle',
        State: 'WA',
        PostalCode: '98101',
        Country: 'USA',
      },
      Dimensions: { Length: 35.5, Width: 25, Height: 2.5, Unit: 'cm' },
      Location: { type: 'Point', coordinates: [-122.3321, 47.6062] },
      Route: {
        type: 'LineString',
        coordinates: [
          [-122.3321, 47.6062],
          [-122.4194, 47.2529],
        ],
      },
      Area: { type: 'Polygon', coordinates: [expect.any(Array)] },
      SpecialProperty: expect.any(String),
      SpecialFeature: expect.any(String),
    });
    expect(await get(CHAIR)).toMatchObject({
      ShippingAddress: null,
      Dimensions: null,
      Location: null,
      Data: null,
    });
    expect((await get(product(3))).Data).toBe('');
  });

  it('keep all the digits of a decimal', async () => {
    const digits = '12345678901234567890.123456789012345678';
    const { headers, text } = await send('POST DecimalSamples', `{"Name":"x","Amount":${digits}}`);
    expect(text).toContain(`"Amount":${digits}`);
    const exact = await send(`GET ${headers.location}`, undefined, {
      accept: 'application/json;IEEE754Compatible=true',
    });
    expect([exact.json.Amount, exact.headers['content-type']]).toEqual([
      digits,
      expect.stringContaining('IEEE754Compatible=true'),
    ]);
    expect(await names(`DecimalSamples?$filter=Amount eq ${digits}`)).toEqual(['x']);
  });

  it.each([
    [`${LAPTOP}/Photo`, 'image/png'],
    [`${LAPTOP}/Photo/$value`, 'image/png'],
    [`MediaItems(${idOf(3, 2)})/$value`, 'application/pdf'],
    ['Company/Logo/$value', 'image/svg+xml'],
  ])('at %s have their media type', async (path, type) => {
    expect(await send(`GET ${path}`)).toMatchObject({ status: 200, headers: { 'content-type': type } });
  });
});

describe('queries', () => {
  it.each([
    ['Products?$top=3', ['Laptop', 'Wireless Mouse', 'Coffee Mug']],
    ["Products?$filter=Status has Catalog.ProductStatus'Discontinued'", ['Office Chair']],
    ['Products?$filter=Status eq 9', ['Laptop', 'Premium Laptop Pro']],
    ['Products?$filter=Status gt 9', ['Smartphone']],
    ["Products?$filter=cast(Status,'Edm.Int32') eq 4", ['Office Chair']],
    ['Products?$filter=Weight eq 3.14', ['Laptop']],
    ["Products?$filter=isof('Catalog.SpecialProduct') and Price lt 500", ['Gaming Mouse Ultra']],
    [`Products?$filter=cast(ID,'Edm.String') eq '${idOf(2, 3)}'`, ['Coffee Mug']],
    ["Products?$filter=ShippingTime gt duration'P1D'", ['Coffee Mug', 'Office Chair']],
    ["Products?$filter=Offset lt duration'PT0S'", ['Wireless Mouse']],
    ['Products?$filter=totalseconds(ProcessingTime) eq 1.5', ['Wireless Mouse']],
    ['Products?$filter=OpenTime lt 09:00:00 and year(ReleaseDate) eq 2024', ['Wireless Mouse', 'Coffee Mug']],
    ["Products?$filter=Data eq binary'dGVzdA'", ['Laptop']],
    ['Products?$filter=ShippingAddress eq null', ['Office Chair']],
    ['Products?$filter=Location eq null', ['Office Chair']],
    ["Products?$filter=contains(Name,'laptop')", []],
    ["Products?$filter=Descriptions/any(d:d/LanguageKey eq 'FR')", ['Wireless Mouse']],
    ['Products?$search=LAPTOP', ['Laptop', 'Premium Laptop Pro']],
    ['Products?$search=portland', ['Coffee Mug']],
    ['Products?$orderby=Dimensions/Height desc&$top=1', ['Coffee Mug']],
    ['Products/Catalog.SpecialProduct?$skip=2', ['Gaming Mouse Ultra']],
    [`${category(2)}/Products?$expand=Category($levels=2)`, ['Coffee Mug']],
    ['Products?$top=1&$schemaversion=1.0', ['Laptop']],
    ['Products?$top=1&$schemaversion=*', ['Laptop']],
  ])('%s', async (path, expected) => {
    expect(await names(path)).toEqual(expected);
  });

  it('reach an entity by a segment, a composite key and its id', async () => {
    expect((await get(`Products/${idOf(2, 1)}`)).Name).toBe('Laptop');
    expect((await get(`ProductDescriptions(ProductID=${idOf(2, 1)},LanguageKey='EN')`)).CustomName).toBe(
      'Promo',
    );
    expect((await get(`$entity?$id=${app().origin}/${LAPTOP}`)).Name).toBe('Laptop');
  });

  it.each([
    'odata.maxpagesize=2',
    'maxpagesize=2',
    'omit-values=nulls',
    'odata.include-annotations="*"',
    'odata.track-changes',
    'track-changes',
  ])('report the preference %s as it was spelled', async (prefer) => {
    expect((await send('GET Products', undefined, { prefer })).headers['preference-applied']).toBe(prefer);
  });
});

describe('functions', () => {
  it.each([
    ['GetTopProducts(count=2)', ['Premium Laptop Pro', 'Laptop']],
    ['GetTopProducts()?count=1', ['Premium Laptop Pro']],
    ['GetTopProducts?$top=1', ['Premium Laptop Pro']],
    ['GetTopProducts(count=0)', []],
    ["GetTopProducts(count=5,category='Kitchen')", ['Coffee Mug']],
    ['GetTopProducts(count=@n)?@n=3&$filter=Price lt 1000&$orderby=Name desc', ['Smartphone', 'Laptop']],
    ["FindProducts(name='Mouse',maxPrice=100)", ['Wireless Mouse']],
    [
      `${LAPTOP}/GetRelatedProducts()`,
      ['Wireless Mouse', 'Smartphone', 'Premium Laptop Pro', 'Gaming Mouse Ultra'],
    ],
  ])('%s gives products', async (path, expected) => {
    expect(await names(path)).toEqual(expected);
  });

  it.each([
    ['Calculate(value=4)', 8],
    ['Calculate(a=1,b=2)', 3],
    ["Convert(input='a')", 'String: a'],
    ['Convert?number=7', 'Number: 7'],
    [`${product(3)}/Catalog.GetTotalPrice(taxRate=1)`, 31],
    [`${product(3)}/CalculatePrice?discount=50`, 7.75],
    [`${product(3)}/CalculatePrice(discount=50,tax=100)`, 15.5],
    [`${product(3)}/GetInfo(format='short')`, 'Product: Coffee Mug (Price: 15.50) in short format'],
    [`${category(2)}/Products/GetAveragePrice()`, 15.5],
    ['Products/Catalog.GetAveragePrice', expect.closeTo(606.49, 2)],
  ])('%s gives %s', async (path, value) => {
    expect((await get(path)).value).toEqual(value);
  });

  it('give a complex value', async () => {
    expect(await get('GetProductStats()')).toMatchObject({
      totalProducts: 7,
      maxPrice: 1999.99,
      minPrice: 15.5,
    });
  });
});

describe('errors', () => {
  it.each([
    [`GET Products(${UNKNOWN})`, 404],
    [`GET Products(${UNKNOWN})/GetTotalPrice(taxRate=1)`, 404],
    ['GET Nothing', 404],
    [`GET ${LAPTOP}/Nothing`, 404],
    ['GET Products?$schemaversion=2.0', 404],
    ['GET Products?$nothing=1', 400],
    ['GET Products?$top=1&top=1', 400],
    ['GET Products?$filter=ShippingAddress/Town eq 1', 400],
    ["GET Products?$filter=Price eq 'a'", 400],
    ['GET Products?$filter=Quantity eq 99999999999999999999', 400],
    ['GET Products?$skiptoken=abc', 400],
    [`GET ${LAPTOP}?$top=1`, 400],
    [`GET ${LAPTOP}/Category/$ref?$select=Name`, 400],
    [`GET ${LAPTOP}/Category/$ref?$expand=Products`, 400],
    [`GET ${LAPTOP}/ShippingAddress/$value`, 400],
    ['GET Calculate(a=1)', 400],
    ["GET Calculate(value='x')", 400],
    ["GET FindProducts(name='a')", 400],
    ['POST GetTopProducts()', 405],
    [`GET ${LAPTOP}/Activate`, 405],
    ['GET Reseed', 405],
    ['POST ', 405],
    ['PUT $metadata', 405],
    ['GET $all', 501],
    ['GET $crossjoin(Products,Categories)', 501],
  ])('%s is %i', async (request, status) => {
    const answer = await send(request);
    expect([answer.status, Object.keys(answer.json)]).toEqual([status, ['error']]);
    expect(answer.headers).toMatchObject({ 'content-language': 'en', 'odata-version': '4.0' });
    expect('allow' in answer.headers).toBe(status === 405);
  });

  it('name the whole path of an unknown property', async () => {
    expect((await send('GET Products?$select=ShippingAddress/Town')).json.error.message).toContain(
      'ShippingAddress/Town',
    );
  });

  it.each([{ accept: 'application/xml' }, { 'odata-maxversion': '3.0' }])('%j is 406', async (headers) => {
    expect((await send('GET Products', undefined, headers)).status).toBe(406);
  });
});

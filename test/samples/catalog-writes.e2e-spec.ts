import { idOf } from '../../apps/catalog/seed/ids.js';
import { category, product, UNKNOWN, useCatalog } from './catalog.fixture.js';

const { app, send, get, names } = useCatalog();
const [LAPTOP, MUG] = [product(1), product(3)];
const status = async (...args: Parameters<typeof send>) => (await send(...args)).status;

describe('less common forms', () => {
  it('takes a photo inside its product, with its media type', async () => {
    const sent = { Name: 'Pen', Photo: 'sketch', 'Photo@odata.mediaContentType': 'text/plain' };
    const { headers, text } = await send(`GET ${(await send('POST Products', sent)).headers.location}/Photo`);
    expect([text, headers['content-type']]).toEqual(['sketch', expect.stringMatching(/^text\/plain/)]);
  });

  it('keeps the links that a cast leaves out', async () => {
    const links = `${category(1)}/Products/Catalog.SpecialProduct/$ref`;
    expect([await status(`DELETE ${links}`), await status(`PUT ${links}`, { value: [] })]).toEqual([
      501, 501,
    ]);
    expect(await status(`DELETE ${links}?$id=/${LAPTOP}`)).toBe(204);
    expect(await names(`${category(1)}/Products`)).toHaveLength(4);
  });

  it('finds an entity whose key is partly given by a bind', async () => {
    const value = [{ 'Product@odata.bind': MUG, LanguageKey: 'EN', CustomName: 'Cup' }];
    expect(await status('PATCH ProductDescriptions', { value })).toBe(204);
    expect((await get(`${MUG}/Descriptions`)).value).toMatchObject([
      { LanguageKey: 'EN', CustomName: 'Cup' },
    ]);
  });

  it('refuses a price that is not finite', async () => {
    expect(await status(`PATCH ${MUG}`, { Price: 'INF' })).toBe(400);
    expect(await status(`POST ${MUG}/IncreasePrice`, { amount: 'NaN' })).toBe(400);
    expect(await status('POST Process', { percentage: '-INF' })).toBe(400);
  });

  it('selects from the statistics', async () => {
    const stats = await get('GetProductStats()?$select=maxPrice');
    expect([stats.maxPrice, stats.minPrice]).toEqual([1999.99, undefined]);
  });
});

describe('a product', () => {
  it('is created with defaults and generated values', async () => {
    const { status, headers, json } = await send('POST Products', { Name: 'Pen', ID: UNKNOWN, Version: 9 });
    expect([status, headers.location, headers['odata-entityid']]).toEqual([
      201,
      json['@odata.id'],
      json['@odata.id'],
    ]);
    expect(json).toMatchObject({
      Price: 0,
      Status: 'None',
      Version: 1,
      ProductType: 'Product',
      Tags: [],
      ShippingAddress: null,
    });
    expect(json.ID).not.toBe(UNKNOWN);
    expect(Date.now() - Date.parse(json.CreatedAt)).toBeGreaterThanOrEqual(0);
  });

  it('keeps a value of every type', async () => {
    const values = {
      Name: 'Pen',
      Price: 0.1 + 0.2,
      Rating: 255,
      Temperature: -128,
      Quantity: -32768,
      Weight: 0.1,
      Data: '_-8',
      ReleaseDate: '0001-01-01',
      OpenTime: '23:59:59.5',
      ShippingTime: 'P400DT1H',
      ProcessingTime: 'PT0.001S',
      Offset: '-PT5M',
      Status: 'InStock,OnSale',
      SerialNumber: 'S',
      Tags: ['a,b', ''],
      Location: { type: 'Point', coordinates: [1, 2] },
      SpecialFeature: 'x',
    };
    const { json } = await send('POST Products', { '@odata.type': '#Catalog.SpecialProduct', ...values });
    expect(await get(json['@odata.id'])).toMatchObject({ ...values, ProductType: 'SpecialProduct' });
  });

  it('takes back a whole answer, and counts its updates', async () => {
    const read = await get(LAPTOP);
    expect(await status(`PUT ${LAPTOP}`, { ...read, Status: 1, SerialNumber: 'late' })).toBe(204);
    expect(await get(LAPTOP)).toEqual({
      ...read,
      '@odata.etag': expect.any(String),
      Status: 'InStock',
      Version: 2,
    });
    expect(await status(`PATCH ${LAPTOP}`, { Price: 1 }, { 'if-match': read['@odata.etag'] })).toBe(412);
  });

  it('is reset by a PUT, but for its relations and its stream', async () => {
    await send(`PUT ${LAPTOP}`, { Name: 'Bare' });
    expect(await get(LAPTOP)).toMatchObject({
      Price: 0,
      Status: 'None',
      ShippingAddress: null,
      CategoryID: idOf(1, 1),
    });
    expect(await status(`GET ${LAPTOP}/Photo`)).toBe(200);
  });

  it('is inserted with its descriptions, and deleted with them', async () => {
    const { json } = await send('POST Products', {
      Name: 'Pen',
      'Category@odata.bind': category(3),
      Descriptions: [{ LanguageKey: 'EN', Description: 'Writes' }],
    });
    expect(json).toMatchObject({ CategoryID: idOf(1, 3), Descriptions: [{ ProductID: json.ID }] });
    expect(
      await status(
        `PATCH ${json['@odata.id']}`,
        { Descriptions: [{ LanguageKey: 'DE', Description: 'Schreibt' }] },
        { 'odata-version': '4.01' },
      ),
    ).toBe(204);
    expect((await get(`${json['@odata.id']}/Descriptions`)).value).toMatchObject([{ LanguageKey: 'DE' }]);
    expect(await status(`DELETE ${json['@odata.id']}`)).toBe(204);
    expect((await send('GET ProductDescriptions/$count')).text).toBe('7');
  });

  it('changes its links through $ref', async () => {
    await send(`PUT ${MUG}/Category/$ref`, { '@odata.id': `${app().origin}/${category(3)}` });
    expect((await get(MUG)).CategoryID).toBe(idOf(1, 3));
    await send(`DELETE ${MUG}/Category/$ref`);
    expect(await status(`GET ${MUG}/Category`)).toBe(204);
    await send(`POST ${MUG}/RelatedProducts/$ref`, { '@odata.id': LAPTOP });
    expect([await names(`${MUG}/RelatedProducts`), await names(`${LAPTOP}/RelatedProducts`)]).toEqual([
      ['Laptop'],
      [],
    ]);
    expect(await status(`DELETE ${LAPTOP}`)).toBe(204);
    expect(await names(`${MUG}/RelatedProducts`)).toEqual([]);
  });

  it('has a photo that can be replaced and removed', async () => {
    expect(await status(`PUT ${MUG}/Photo`, 'GIF8', { 'content-type': 'image/gif' })).toBe(204);
    expect(await send(`GET ${MUG}/Photo`)).toMatchObject({
      text: 'GIF8',
      headers: { 'content-type': 'image/gif' },
    });
    expect([await status(`DELETE ${MUG}/Photo`), await status(`GET ${MUG}/Photo`)]).toEqual([204, 204]);
  });
});

it('sets the type and size of a media entity from its bytes', async () => {
  const { status, json } = await send('POST MediaItems', 'abc', { 'content-type': 'text/plain' });
  expect([status, json]).toMatchObject([
    201,
    { Name: 'Untitled', ContentType: 'text/plain', Size: 3, '@odata.mediaContentType': 'text/plain' },
  ]);
  await send(`PUT ${json['@odata.id']}/$value`, 'a,b,c', { 'content-type': 'text/csv' });
  await send(`PATCH ${json['@odata.id']}`, { Name: 'Letters' });
  expect(await get(json['@odata.id'])).toMatchObject({ Name: 'Letters', ContentType: 'text/csv', Size: 5 });
});

it('updates the singleton under its ETag', async () => {
  const { etag } = (await send('GET Company')).headers;
  expect(await status('PATCH Company', { Founded: 1999 }, { 'if-match': etag })).toBe(204);
  expect(await status('PUT Company', { Name: 'N', CEO: 'C' }, { 'if-match': etag })).toBe(412);
  expect(await status('PUT Company', { Name: 'N', CEO: 'C' })).toBe(204);
  expect(await get('Company')).toMatchObject({ Founded: 0, Logo: null, Version: 3 });
});

it.each([
  ['POST Products', {}, 400],
  ['POST Products', { Name: '' }, 400],
  ['POST Products', { Name: 'x'.repeat(101) }, 400],
  ['POST Products', { Name: 'x', Rating: 256 }, 400],
  ['POST Products', { Name: 'x', Price: 'cheap' }, 400],
  ['POST Products', { Name: 'x', Price: null }, 400],
  ['POST Products', { Name: 'x', Colour: 1 }, 400],
  ['POST Products', { Name: 'x', 'Category@odata.bind': `Categories(${UNKNOWN})` }, 400],
  ['POST Products', { Name: 'x', 'Category@odata.bind': 'no url' }, 400],
  [`PUT ${MUG}/Category/$ref`, { '@odata.id': `Categories(${UNKNOWN})` }, 400],
  [`PUT Products(${UNKNOWN})`, { Name: 'x' }, 404],
  [`PATCH Products(${UNKNOWN})`, { Name: 'x' }, 404],
  ['PUT Products', { Name: 'x' }, 405],
  ['PATCH Products', { Name: 'x' }, 405],
  ['POST Categories', { Name: 'Kitchen' }, 409],
  ['POST ProductDescriptions', { ProductID: UNKNOWN, LanguageKey: 'EN', Description: 'x' }, 400],
  ['POST ProductDescriptions', { ProductID: idOf(2, 1), LanguageKey: 'EN', Description: 'x' }, 409],
  ['POST MediaItems', { Name: 'x' }, 415],
  ['POST ReadOnlyItems', { Name: 'x' }, 405],
  [`PATCH ReadOnlyItems(${idOf(4, 1)})`, { Name: 'x' }, 405],
  [`DELETE ReadOnlyItems(${idOf(4, 1)})`, undefined, 405],
  ['POST Company', { Name: 'x' }, 405],
  ['DELETE Company', undefined, 405],
  [`POST ${MUG}/ApplyDiscount`, {}, 400],
  [`POST ${MUG}/ApplyDiscount`, { percentage: 'half' }, 400],
  [`POST Products(${UNKNOWN})/Activate`, {}, 404],
])('answers %s with %j by %i', async (request, body, expected) => {
  expect(await status(request, body)).toBe(expected);
});

describe('actions', () => {
  const priceOf = async (path: string) => (await get(path)).Price;

  it('change one product', async () => {
    expect((await send(`POST ${MUG}/CalculateDiscount`, { percentage: 50 })).json.value).toBe(7.75);
    expect((await send(`POST ${MUG}/Catalog.ApplyDiscount`, { percentage: 50 })).json).toMatchObject({
      Price: 7.75,
      Version: 2,
      ShippingAddress: { City: 'Portland' },
    });
    expect([await status(`POST ${MUG}/IncreasePrice`, { amount: 1 }), await priceOf(MUG)]).toEqual([
      204, 8.75,
    ]);
    expect([await status(`POST ${product(4)}/Activate`), (await get(product(4))).Status]).toEqual([
      204,
      'InStock',
    ]);
  });

  it('change many', async () => {
    expect(await status('POST Process', { percentage: 50, minPrice: 100 })).toBe(204);
    expect([await priceOf(MUG), await priceOf(LAPTOP)]).toEqual([15.5, 499.995]);
    await send('POST Process', { percentage: 50 });
    expect(await priceOf(MUG)).toBe(7.75);
    expect((await send('POST ResetAllPrices', {})).json).toMatchObject({ updatedCount: 7 });
    expect(await priceOf(LAPTOP)).toBe(999.99);
    expect([await status('POST Products/MarkAllAsReviewed', {}), await status('POST ResetProducts')]).toEqual(
      [204, 204],
    );
  });
});

describe('change tracking', () => {
  const track = async (query = '') =>
    (await get(`Products${query}`, { prefer: 'odata.track-changes' }))['@odata.deltaLink'];

  it('tells what was created, changed and deleted, once', async () => {
    const link = await track();
    expect(link).toMatch(/\/Products\?\$deltatoken=[^&]+$/);
    await send('POST Products', { Name: 'Pen' });
    await send(`PATCH ${MUG}`, { Price: 1 });
    await send(`PATCH ${MUG}`, { Price: 2 });
    await send(`DELETE ${LAPTOP}`);
    const delta = await get(link);
    expect(delta.value).toHaveLength(3);
    expect(delta.value).toEqual(
      expect.arrayContaining([
        expect.objectContaining({ Name: 'Pen' }),
        expect.objectContaining({ Name: 'Coffee Mug', Price: 2 }),
        expect.objectContaining({ '@odata.removed': { reason: 'deleted' }, ID: idOf(2, 1) }),
      ]),
    );
    expect((await get(delta['@odata.deltaLink'])).value).toEqual([]);
  });

  it('keeps the defining query, and tells of what has left it', async () => {
    const link = await track('?$filter=Price lt 20&$select=Name');
    await send(`PATCH ${MUG}`, { Price: 100 });
    await send(`PATCH ${LAPTOP}`, { Price: 1 });
    const { value } = await get(link);
    expect(value).toMatchObject([{ Name: 'Laptop' }, { '@odata.removed': { reason: 'changed' } }]);
    expect(value[0]).not.toHaveProperty('Price');
  });

  it('loses no change that is made between two pages', async () => {
    const first = await get('Products', { prefer: 'odata.track-changes,odata.maxpagesize=4' });
    await send(`PATCH ${LAPTOP}`, { Price: 1 });
    const last = await get(first['@odata.nextLink']);
    expect([first['@odata.deltaLink'], await names(last['@odata.deltaLink'])]).toEqual([
      undefined,
      ['Laptop'],
    ]);
  });

  it('refuses an altered link, and one that is older than the log', async () => {
    const link = await track();
    expect(await status(`GET ${link}x`)).toBe(400);
    await send('POST Reseed');
    expect(await status(`GET ${link}`)).toBe(410);
  });

  it('tells nothing of a change set that was rolled back', async () => {
    const link = await track();
    const part = {
      atomicityGroup: 'g',
      method: 'post',
      url: '/Products',
      headers: { 'content-type': 'application/json' },
    };
    const requests = [
      { ...part, id: '1', body: { Name: 'Pen' } },
      { ...part, id: '2', body: {} },
      { id: '3', method: 'get', url: 'Products/$count' },
    ];
    const { responses } = (await send('POST $batch', { requests })).json;
    expect(responses.map((one: any) => one.status)).toEqual([424, 400, 200]);
    expect((await get(link)).value).toEqual([]);
  });
});

import { idOf } from '../../apps/catalog/seed/ids.js';
import { category, DATA, OLD, product, useServices, VERBOSE } from './services.fixture.js';
import { all, attributesAt, one, rootOf, textsAt } from './xml.fixture.js';

const { send, expecting, read, get, verbose, url, refusal } = useServices();
const ATOM = 'application/atom+xml';
const xml = async (path: string) => rootOf(await read(path, `${ATOM},application/xml`));
const [LAPTOP, MUG, ELECTRONICS] = [product(1), product(3), category(1)];
const POINT = '{"type":"Point","coordinates":[-122.3321,47.6062]}';

describe('a primitive value', () => {
  it.each<[path: string, type: string | undefined, xml: string, v2: unknown, light: unknown]>([
    [`${LAPTOP}/Name`, undefined, 'Laptop', 'Laptop', 'Laptop'],
    [`${LAPTOP}/ID`, 'Edm.Guid', idOf(2, 1), idOf(2, 1), idOf(2, 1)],
    ['Trips(1)/Booked', 'Edm.Boolean', 'true', true, true],
    [`${LAPTOP}/Rating`, 'Edm.Byte', '200', '200', 200],
    [`${LAPTOP}/Temperature`, 'Edm.SByte', '-10', '-10', -10],
    [`${LAPTOP}/Quantity`, 'Edm.Int16', '1200', 1200, 1200],
    ['Trips(1)/ID', 'Edm.Int32', '1', 1, 1],
    [`MediaItems(guid'${idOf(3, 1)}')/Size`, 'Edm.Int64', '8', '8', '8'],
    [`DecimalSamples(guid'${idOf(5, 1)}')/Amount`, 'Edm.Decimal', '123.45', '123.45', '123.45'],
    [`${LAPTOP}/Weight`, 'Edm.Single', '3.14', '3.14', 3.14],
    [`${LAPTOP}/Price`, 'Edm.Double', '999.99', '999.99', 999.99],
    [`${LAPTOP}/Data`, 'Edm.Binary', 'dGVzdA==', 'dGVzdA==', 'dGVzdA=='],
    [
      'Trips(1)/Start',
      'Edm.DateTime',
      '2024-05-01T08:30:00.25',
      '/Date(1714552200250)/',
      '2024-05-01T08:30:00.25Z',
    ],
    [
      `${LAPTOP}/ReleaseDate`,
      'Edm.DateTime',
      '2024-01-15T00:00:00',
      '/Date(1705276800000)/',
      '2024-01-15T00:00:00Z',
    ],
    [`${LAPTOP}/OpenTime`, 'Edm.Time', 'PT09H30M00S', 'PT09H30M00S', 'PT09H30M00S'],
    [`${LAPTOP}/ShippingTime`, 'Edm.Time', 'P1D', 'P1D', 'P1D'],
    [`${LAPTOP}/Status`, undefined, 'InStock,Featured', 'InStock,Featured', 'InStock,Featured'],
    [`${LAPTOP}/Location`, undefined, POINT, POINT, POINT],
  ])('at %s is the same alone and in its entity', async (path, type, text, two, light) => {
    const [entity, name] = path.split('/') as [string, string];
    for (const protocol of OLD) {
      const within = all(await xml(`${protocol}/${entity}`), '*').flatMap((part) => [
        ...all(part, `m:properties/d:${name}`),
        ...all(part, `d:${name}`),
      ]);
      const found = [await xml(`${protocol}/${path}`), ...within];
      expect(found.map((each) => [each.name, each.attributes['m:type'], each.text])).toEqual(
        Array(2).fill([`d:${name}`, type, text]),
      );
    }
    expect(await get(`v2/${path}`)).toEqual({ d: { [name]: two } });
    expect((await get(`v2/${entity}`)).d[name]).toEqual(two);
    expect((await verbose(`v3/${entity}`))[name]).toEqual(light);
    expect((await get(`v3/${entity}`))[name]).toEqual(light);
    expect(await get(`v3/${path}`)).toEqual({
      'odata.metadata': url(`v3/$metadata#${type ?? 'Edm.String'}`),
      value: light,
    });
  });

  it('has the escaped slashes that mark a date in verbose JSON', async () => {
    expect((await read('v2/Trips(1)/Start', VERBOSE)).text).toBe(
      '{"d":{"Start":"\\/Date(1714552200250)\\/"}}',
    );
  });

  it('is a date of 2.0 where a client of a v3 service takes no more', async () => {
    const headers = { accept: VERBOSE, maxdataserviceversion: '2.0' };
    expect((await send('GET v3/Trips(1)/Start', undefined, headers)).json).toEqual({
      d: { Start: '/Date(1714552200250)/' },
    });
  });

  it('that is null has a form of its own, and no raw value', async () => {
    const path = `${LAPTOP}/Description`;
    expect((await xml(`v2/${path}`)).attributes['m:null']).toBe('true');
    expect(await get(`v2/${path}`)).toEqual({ d: { Description: null } });
    expect(await get(`v3/${path}`)).toEqual({
      'odata.metadata': url('v3/$metadata#Edm.Null'),
      'odata.null': true,
    });
    for (const protocol of OLD) await expecting(404, `GET ${protocol}/${path}/$value`);
    await expecting(204, `GET v4/${path}/$value`);
  });

  it('is raw at $value', async () => {
    expect((await send(`GET v2/${LAPTOP}/OpenTime/$value`)).text).toBe('PT09H30M00S');
    expect((await send(`GET v3/${LAPTOP}/Data/$value`)).text).toBe('test');
  });

  it('that is dynamic has the type that it shows', async () => {
    for (const seats of [await xml('v2/Trips(1)/Seats'), one(await xml('v2/Trips(1)'), 'content/*/d:Seats')])
      expect([seats.attributes['m:type'], seats.text]).toEqual(['Edm.Int32', '4']);
    expect(await verbose('v2/Trips(1)')).toMatchObject({ Guide: 'Ann', Seats: 4 });
  });
});

describe('Atom', () => {
  it.each(OLD)('has the parts of a feed and an entry in %s', async (protocol) => {
    const answer = await read(`${protocol}/Products?$top=2&$inlinecount=allpages`, ATOM);
    const feed = rootOf(answer);
    expect(answer.headers['content-type']).toBe(`${ATOM};type=feed;charset=utf-8`);
    expect({ ...feed.attributes }).toEqual({
      xmlns: 'http://www.w3.org/2005/Atom',
      'xmlns:d': DATA,
      'xmlns:m': `${DATA}/metadata`,
      'xml:base': url(`${protocol}/`),
    });
    expect(
      all(feed)
        .map(({ name }) => name)
        .join(),
    ).toBe('id,title,updated,link,m:count,entry,entry');
    expect(textsAt(feed, 'm:count')).toEqual(['7']);
    expect(textsAt(feed, 'entry/id')).toEqual([LAPTOP, product(2)].map((path) => url(`${protocol}/${path}`)));
    expect(attributesAt(feed, 'entry/category')).toEqual(
      ['Catalog.SpecialProduct', 'Catalog.Product'].map((term) => ({ term, scheme: `${DATA}/scheme` })),
    );
    expect(textsAt(feed, 'entry/content/m:properties/d:SpecialFeature')).toEqual(['Backlit keyboard']);
    expect(textsAt(feed, 'entry/content/m:properties/d:ShippingAddress/d:City')).toEqual([
      'Seattle',
      'San Francisco',
    ]);

    const links = attributesAt(one(feed, 'entry'), 'link');
    expect(links).toContainEqual({ rel: 'edit', title: 'SpecialProduct', href: LAPTOP });
    expect(links).toContainEqual({
      rel: `${DATA}/related/Descriptions`,
      type: `${ATOM};type=feed`,
      title: 'Descriptions',
      href: `${LAPTOP}/Descriptions`,
    });
    expect(links.some(({ href }) => href === `${LAPTOP}/$links/Category`)).toBe(protocol === 'v3');
  });

  it('has expansions inline, and nothing there for null', async () => {
    const mug = await xml(`v2/${MUG}?$expand=Category,Descriptions`);
    expect(textsAt(mug, 'link/m:inline/entry/content/*/d:Name')).toEqual(['Kitchen']);
    expect(textsAt(mug, 'link/m:inline/feed/entry/content/*/d:LanguageKey')).toEqual(['EN']);
    await expecting(204, `DELETE v2/${MUG}/$links/Category`);
    expect(all(await xml(`v2/${MUG}?$expand=Category`), 'link/m:inline').map((each) => all(each))).toEqual([
      [],
    ]);
  });

  it('has the items of a collection as elements', async () => {
    const stops = one(await xml('v3/Trips(1)'), 'content/*/d:Stops');
    expect(stops.attributes['m:type']).toBe('Collection(Catalog.Stop)');
    expect(textsAt(stops, 'd:element/*')).toEqual(['Oslo', '2024-05-02T00:00:00']);
  });
});

describe('verbose JSON', () => {
  it.each(OLD)('has metadata and deferred links in %s', async (protocol) => {
    const uri = url(`${protocol}/${category(3)}`);
    const three = { id: uri, properties: { Products: { associationuri: `${uri}/$links/Products` } } };
    expect(await verbose(`${protocol}/Categories?$skip=2&$inlinecount=allpages`)).toEqual({
      __count: '3',
      results: [
        {
          __metadata: { uri, type: 'Catalog.Category', ...(protocol === 'v3' && three) },
          ID: idOf(1, 3),
          Name: 'Furniture',
          Description: 'Chairs, desks and shelves',
          Products: { __deferred: { uri: `${uri}/Products` } },
        },
      ],
    });
  });

  it('names the types of derived entities, complex values and collections', async () => {
    expect(await verbose(`v2/${LAPTOP}?$expand=Category,Descriptions`)).toMatchObject({
      __metadata: { type: 'Catalog.SpecialProduct' },
      Dimensions: { __metadata: { type: 'Catalog.Dimensions' }, Unit: 'cm' },
      Category: { Name: 'Electronics' },
      Descriptions: { results: [{ LanguageKey: 'DE' }, { LanguageKey: 'EN' }] },
    });
    expect((await verbose('v3/Trips(1)')).Miles).toEqual({
      __metadata: { type: 'Collection(Edm.Int64)' },
      results: ['5'],
    });
  });
});

describe('JSON light', () => {
  it.each([
    ['Products', 'Products'],
    [LAPTOP, 'Products/@Element'],
    [`${LAPTOP}/Category`, 'Categories/@Element'],
    ['Products?$select=Name', 'Products&$select=Name'],
    ['Products/Catalog.SpecialProduct', 'Products/Catalog.SpecialProduct'],
    [`${LAPTOP}/Dimensions`, 'Catalog.Dimensions'],
    ['Trips(1)/Stops', 'Collection(Catalog.Stop)'],
    [`${ELECTRONICS}/$links/Products`, 'Categories/$links/Products'],
  ])('describes %s as #%s', async (path, fragment) => {
    expect((await get(`v3/${path}`))['odata.metadata']).toBe(url(`v3/$metadata#${fragment}`));
  });

  it('has as much metadata as is asked for', async () => {
    const at = async (level: string) =>
      (await read(`v3/${LAPTOP}?$select=ID,Category`, `application/json;odata=${level}metadata`)).json;
    const id = url(`v3/${LAPTOP}`);
    expect(await at('no')).toEqual({ ID: idOf(2, 1) });
    expect(Object.keys(await at('minimal'))).toEqual(['odata.metadata', 'odata.type', 'odata.etag', 'ID']);
    expect(await at('full')).toMatchObject({
      'odata.type': 'Catalog.SpecialProduct',
      'odata.id': id,
      'odata.editLink': id,
      'ID@odata.type': 'Edm.Guid',
      'Category@odata.navigationLinkUrl': `${id}/Category`,
      'Category@odata.associationLinkUrl': `${id}/$links/Category`,
    });
  });
});

it('an ETag is the same in the header and in each format', async () => {
  const { etag } = (await send(`GET v4/${MUG}`)).headers;
  expect(etag).toMatch(/^W\/"/);
  expect([
    (await send(`GET v2/${MUG}`)).headers.etag,
    (await xml(`v2/${MUG}`)).attributes['m:etag'],
    (await verbose(`v2/${MUG}`)).__metadata.etag,
    (await get(`v3/${MUG}`))['odata.etag'],
  ]).toEqual(Array(4).fill(etag));
  await expecting(304, `GET v2/${MUG}`, undefined, { 'if-none-match': etag });
});

describe('a stream', () => {
  it.each(OLD)('of a media entity is linked in %s', async (protocol) => {
    const path = `MediaItems(guid'${idOf(3, 2)}')`;
    const [media, type] = [url(`${protocol}/${path}/$value`), 'application/pdf'];
    const entry = await xml(`${protocol}/${path}`);
    expect(attributesAt(entry, 'content')).toEqual([{ type, src: `${path}/$value` }]);
    expect(textsAt(entry, 'm:properties/d:Name')).toEqual(['Price list']);
    expect((await verbose(`${protocol}/${path}`)).__metadata).toMatchObject({
      media_src: media,
      edit_media: media,
      content_type: type,
    });
    expect(await send(`GET ${media}`)).toMatchObject({
      text: '%PDF-1.7\n',
      headers: { 'content-type': type },
    });
  });

  it('that is a property is linked in v3', async () => {
    const photo = url(`v3/${MUG}/Photo`);
    expect((await verbose(`v3/${MUG}`)).Photo).toEqual({
      __mediaresource: { edit_media: photo, media_src: photo, content_type: 'image/png' },
    });
    expect((await get(`v3/${MUG}`))['Photo@odata.mediaContentType']).toBe('image/png');
    expect(attributesAt(await xml(`v3/${MUG}`), 'link')).toContainEqual(
      expect.objectContaining({ rel: `${DATA}/mediaresource/Photo`, href: `${MUG}/Photo` }),
    );
  });
});

describe('next links', () => {
  const PAGES: Record<string, (answer: any) => [string[], string | undefined]> = {
    atom(answer) {
      const feed = rootOf(answer);
      return [
        textsAt(feed, 'entry/content/*/d:ID'),
        attributesAt(feed, 'link').find(({ rel }) => rel === 'next')?.href,
      ];
    },
    jsonverbose: ({ json: { d } }) => [d.results.map(({ ID }: any) => ID), d.__next],
    json: ({ json }) => [json.value.map(({ ID }: any) => ID), json['odata.nextLink']],
  };
  const page = (path: string) => expecting(200, `GET ${path}`, undefined, { prefer: 'odata.maxpagesize=2' });

  it.each([
    ['v2', 'atom'],
    ['v2', 'jsonverbose'],
    ['v3', 'atom'],
    ['v3', 'json'],
  ])('lead through all rows in %s as %s', async (protocol, format) => {
    const pages = [];
    let next: string | undefined =
      `${protocol}/Products?$format=${format}&$filter=Price gt 20M&$orderby=CreatedAt desc&$expand=Category&$select=ID,Category/Name`;
    while (next) {
      const [ids, link]: [string[], string | undefined] = PAGES[format]!(await page(next));
      pages.push(ids.map((id) => id.at(-1)).join(''));
      next = link;
    }
    expect(pages).toEqual(['76', '52', '14']);
  });

  it('of an expansion keep what is nested in it', async () => {
    const query =
      '$format=json&$expand=Products/Descriptions&$select=Products/Name,Products/Descriptions/LanguageKey';
    const { __next } = (await page(`v2/${ELECTRONICS}?${query}`)).json.d.Products;
    const [phone] = (await page(__next)).json.d.results;
    expect(Object.keys(phone)).toEqual(['__metadata', 'Name', 'Descriptions']);
    expect(phone).toMatchObject({
      Name: 'Smartphone',
      Descriptions: { results: [{ LanguageKey: 'EN' }, { LanguageKey: 'ES' }] },
    });
  });
});

describe('the service document', () => {
  it.each(OLD)('is AtomPub or verbose JSON in %s', async (protocol) => {
    const answer = await send(`GET ${protocol}/?$format=atom`);
    const service = rootOf(answer);
    expect(answer.headers['content-type']).toBe('application/atomsvc+xml;charset=utf-8');
    expect(service.attributes).toMatchObject({
      xmlns: 'http://www.w3.org/2007/app',
      'xml:base': url(`${protocol}/`),
    });
    const names = (await get('v4/')).value
      .filter(({ kind }: any) => kind === 'EntitySet')
      .map(({ name }: any) => name);
    expect(names).toHaveLength(8);
    expect(attributesAt(service, 'workspace/collection').map(({ href }) => href)).toEqual(names);
    expect(await verbose(`${protocol}/`)).toEqual({ EntitySets: names });
  });

  it('is JSON light in v3', async () => {
    const { value, ...rest } = (await send('GET v3')).json;
    expect([rest, value[0]]).toEqual([
      { 'odata.metadata': url('v3/$metadata') },
      { name: 'Products', url: 'Products' },
    ]);
  });
});

describe('an error', () => {
  const value = "Unknown entity set 'Nope' at position 0 of the path.";
  const error = { code: 'ResourceNotFound', message: { lang: 'en', value } };

  it.each(['v2/Nope', 'v3/Nope?$format=atom', 'v3/Nope?$format=xml'])('at %s is XML', async (path) => {
    const answer = await expecting(404, `GET ${path}`);
    const root = rootOf(answer);
    expect(answer.headers['content-type']).toBe('application/xml;charset=utf-8');
    expect([root.name, root.attributes.xmlns, ...textsAt(root, '*')]).toEqual([
      'error',
      `${DATA}/metadata`,
      error.code,
      value,
    ]);
    expect(attributesAt(root, 'message')).toEqual([{ 'xml:lang': 'en' }]);
  });

  it('is in the JSON that was asked for', async () => {
    expect((await send('GET v2/Nope?$format=json')).json).toEqual({ error });
    expect((await send('GET v3/Nope?$format=jsonverbose')).json).toEqual({ error });
    expect((await send('GET v3/Nope')).json).toEqual({ 'odata.error': error });
  });

  it('lists the faults of a body', async () => {
    const { json } = await expecting(400, 'POST v2/Products?$format=json', { Rating: 300 });
    expect(json.error.innererror.errordetails.map(({ target }: any) => target)).toEqual(['Rating', 'Name']);
    const root = rootOf(await send('POST v2/Products', { Rating: 300 }));
    expect(textsAt(root, 'innererror/errordetails/errordetail/target')).toEqual(['Rating', 'Name']);
  });
});

describe('the format', () => {
  const [LIGHT, ENTRY] = ['application/json;odata=minimalmetadata', `${ATOM};type=entry`];

  it.each([
    ['v2', '', undefined, ENTRY],
    ['v2', '', 'application/json', 'application/json'],
    ['v2', '', 'application/xml', 'application/xml'],
    ['v2', '', `${LIGHT},${ATOM};q=0.5`, ENTRY],
    ['v2', 'json', ATOM, 'application/json'],
    ['v3', '', undefined, LIGHT],
    ['v3', '', 'application/json', LIGHT],
    ['v3', '', `application/json;odata=light;q=1,${VERBOSE};q=0.5`, LIGHT],
    ['v3', '', `application/json;q=0.5,${VERBOSE}`, VERBOSE],
    ['v3', '', `application/json;q=0,*/*`, ENTRY],
    ['v3', 'atom', VERBOSE, ENTRY],
    ['v3', 'jsonverbose', undefined, VERBOSE],
    ['v3', 'verbosejson', undefined, VERBOSE],
    ['v3', 'application/json;odata=nometadata', undefined, 'application/json;odata=nometadata'],
  ])('in %s, for $format=%s and Accept: %s, is %s', async (protocol, format, accept, type) => {
    const query = format && `?$format=${format}`;
    const { headers } = await expecting(
      200,
      `GET ${protocol}/Trips(1)${query}`,
      undefined,
      accept ? { accept } : {},
    );
    expect(headers['content-type']).toBe(`${type};charset=utf-8`);
  });

  it.each(OLD)('is refused in %s if it is unknown', async (protocol) => {
    expect(await refusal(`GET ${protocol}/Trips?$format=csv`)).toMatch(
      /^406 NotAcceptable: \$format asks for 'csv'/,
    );
    await expecting(406, `GET ${protocol}/Trips`, undefined, { accept: 'text/csv' });
  });
});

describe('the version headers', () => {
  it.each([
    ['v2', {}, '2.0'],
    ['v2', { DataServiceVersion: '1.0;NetFx', MaxDataServiceVersion: '3.0' }, '2.0'],
    ['v3', {}, '3.0'],
    ['v3', { MinDataServiceVersion: '3.0', MaxDataServiceVersion: '4.0' }, '3.0'],
    ['v3', { MaxDataServiceVersion: '2.0;NetFx' }, '2.0'],
  ])('in %s, %j give %s', async (protocol, sent, version) => {
    const { headers, json } = await expecting(
      200,
      `GET ${protocol}/Categories?$format=json`,
      undefined,
      sent,
    );
    expect([headers.dataserviceversion, headers['odata-version'], 'd' in json]).toEqual([
      version,
      undefined,
      version === '2.0',
    ]);
  });

  it.each([
    ['v2', { DataServiceVersion: '3.0' }],
    ['v2', { MinDataServiceVersion: '3.0' }],
    ['v2', { MaxDataServiceVersion: '1.0' }],
    ['v3', { DataServiceVersion: '4.0' }],
    ['v3', { MaxDataServiceVersion: 'new' }],
    ['v3', { MinDataServiceVersion: '3.0', MaxDataServiceVersion: '2.0' }],
  ])('in %s, %j refuse a request of any kind', async (protocol, sent) => {
    const [name, value] = Object.entries(sent)[0]!;
    for (const line of [
      'GET /',
      'GET /$metadata',
      'GET /Trips/$count',
      'MERGE /Trips(1)',
      'DELETE /Trips(1)',
      'POST /Reseed',
    ])
      expect([
        line,
        await refusal(line.replace('/', `${protocol}/`), line[0] === 'M' ? { Name: 'x' } : undefined, sent),
      ]).toEqual([line, expect.stringContaining(`400 InvalidHeader: ${name} is '${value}'`)]);
    expect((await get('v4/Trips(1)')).Name).toBe('North');
  });

  it('of v4 refuse a write that has no content, too', async () => {
    await expecting(400, 'DELETE v4/Trips(1)', undefined, { 'odata-version': '5.0' });
  });

  it('keep what 2.0 lacks from a client of 2.0', async () => {
    const two = { maxdataserviceversion: '2.0' };
    expect(await refusal('GET v3/Trips', undefined, two)).toMatch(
      /^400 InvalidHeader: 'Miles' has no form before OData 3.0/,
    );
    await expecting(200, 'GET v3/Trips?$select=Name', undefined, two);
  });
});

import { idOf } from '../../apps/catalog/seed/ids.js';
import { answersIn, multipartBatch, post, type Items } from '../support/batches.js';
import {
  AS_ATOM,
  AS_XML,
  category,
  DATA,
  element,
  entry,
  link,
  OLD,
  product,
  useServices,
  VERBOSE,
} from './services.fixture.js';

const { send, expecting, read, get, url, refusal } = useServices();
const MUG = product(3);
const stored = (path: string) => get(`v4/${path}`);
const categoryOfMug = async () => (await stored(`${MUG}?$expand=Category`)).Category?.Name;

const POINT = { type: 'Point', coordinates: [1, 2] };
/** Each property as XML, as verbose JSON, and as OData 4 shows it. */
const VALUES: Record<string, [string, unknown, unknown]> = {
  Name: [' a &lt;b&gt;<![CDATA[&]]> ', ' a <b>& ', ' a <b>& '],
  CategoryID: [idOf(1, 1), idOf(1, 1), idOf(1, 1)],
  Rating: ['\n 200\n', '200', 200],
  Temperature: ['-10', -10, -10],
  Quantity: ['1200', 1200, 1200],
  Weight: ['3.5', '3.5f', 3.5],
  Price: ['1.5E2', '150', 150],
  Data: ['+/\n8=', '+/8=', '-_8'],
  ReleaseDate: ['1969-12-31T00:00:00', '/Date(-86400000)/', '1969-12-31'],
  OpenTime: ['PT9H5M', "time'PT9H5M'", '09:05:00'],
  ShippingTime: ['P1DT2H', 'P1DT2H', 'P1DT2H'],
  Status: ['InStock, OnSale', 'InStock,OnSale', 'InStock,OnSale'],
  Location: [JSON.stringify(POINT), JSON.stringify(POINT), POINT],
  Dimensions: [
    '<d:Width>2</d:Width><d:Unit m:null="true"/>',
    { __metadata: { type: 'Catalog.Dimensions' }, Width: '2' },
    { Width: 2, Unit: null },
  ],
  SpecialFeature: ['', '', ''],
};
const valuesAs = (form: number) =>
  Object.entries(VALUES).map(([name, forms]) => [name, forms[form]] as const);

describe.each(OLD)('in %s', (protocol) => {
  const at = (line: string) => line.replace(' ', ` ${protocol}/`);
  const created = async (set: string, body: unknown, headers = {}, query = '') => {
    const { location } = (await expecting(201, at(`POST ${set}`), body, headers)).headers;
    return get(location!.replace(`/${protocol}/`, '/v4/') + query);
  };

  it.each([
    [
      'Atom',
      entry(
        valuesAs(0)
          .map(([name, text]) => `<d:${name}>${text}</d:${name}>`)
          .join(''),
        `<category term="Catalog.SpecialProduct" scheme="${DATA}/scheme"/><id/><title/>`,
      ),
      AS_ATOM,
    ],
    [
      'verbose JSON',
      { __metadata: { type: 'Catalog.SpecialProduct' }, ...Object.fromEntries(valuesAs(1)) },
      { 'content-type': VERBOSE },
    ],
    [
      'JSON light',
      {
        'odata.type': 'Catalog.SpecialProduct',
        ...Object.fromEntries(valuesAs(1)),
        ReleaseDate: '1969-12-31T00:00:00',
      },
      {},
    ],
  ])('POST creates a derived entity from %s', async (_, body, headers) => {
    const expected: any = Object.fromEntries(valuesAs(2));
    const made = await created('Products', body, headers);
    expect({ ...made, Data: made.Data.replace(/=$/, '') }).toMatchObject({
      '@odata.type': '#Catalog.SpecialProduct',
      ...expected,
    });
  });

  it('a decimal keeps its digits', async () => {
    const digits = '12345678901234567890.123456789012345678';
    await created('DecimalSamples', entry(`<d:Name>a</d:Name><d:Amount>${digits}</d:Amount>`), AS_ATOM);
    await created('DecimalSamples', { Name: 'b', Amount: `${digits}M` });
    expect((await send(`GET v4/DecimalSamples/$count?$filter=Amount eq ${digits}`)).text).toBe('2');
  });

  it.each([
    '/Date(1000)/',
    '\\/Date(1000)\\/',
    '/Date(1000+0060)/',
    '1970-01-01T00:00:01',
    '1970-01-01T01:00:01+01:00',
  ])('%s is a second after 1970 began in UTC', async (Start) => {
    await expecting(204, at('MERGE Trips(1)'), { Start });
    expect((await stored('Trips(1)')).Start).toBe('1970-01-01T00:00:01Z');
  });

  it.each([
    [{ ReleaseDate: '/Date(3600000)/' }, "'ReleaseDate' takes a date"],
    [{ OpenTime: 'P1D' }, "'OpenTime' takes a time"],
    [{ Status: 'Sold' }, "'Status' takes"],
    [{ Location: 'here' }, "'Location' takes"],
    [entry('<d:Price>much</d:Price>'), "'Price' takes"],
    [entry('<d:Name m:null="true"/>'), "'Name' cannot be null"],
    [entry('<d:Nmae>a</d:Nmae>'), "Did you mean 'Name'"],
    [entry('<d:Name>a</d:Name><d:Name>b</d:Name>'), "'Name' is given a second time"],
    [entry('<d:Name>a<b/></d:Name>'), 'both text and elements'],
    [entry('', '<d:Name>a</d:Name>'), "'Name' must be within m:properties"],
    [element('Name', 'a'), 'must be an entry'],
  ])('refuses %j', async (body, message) => {
    const outcome = await refusal(at(`MERGE ${MUG}`), body, typeof body === 'string' ? AS_ATOM : {});
    expect([outcome.slice(0, 3), outcome]).toEqual(['400', expect.stringContaining(message)]);
  });

  it.each(['application/atom+xml', VERBOSE, 'application/json;odata=fullmetadata'])(
    'what was read as %s can be sent back',
    async (type) => {
      for (const path of [product(1), 'Trips(1)', `MediaItems(guid'${idOf(3, 1)}')`]) {
        const lasting = async () => ({
          ...(await stored(path)),
          '@odata.etag': 0,
          Version: 0,
          ModifiedAt: 0,
        });
        const before = await lasting();
        const { text, headers } = await read(`${protocol}/${path}`, type);
        await expecting(204, at(`PUT ${path}`), text, {
          'content-type': headers['content-type'],
          'if-match': headers.etag ?? '*',
        });
        expect(await lasting()).toEqual(before);
      }
    },
  );

  it.each([
    ['MERGE', {}, true],
    ['PATCH', {}, true],
    ['POST', { 'x-http-method': 'MERGE' }, true],
    ['PUT', {}, null],
    ['POST', { 'x-http-method': 'PUT' }, null],
  ])('%s with %j updates, and ignores the key', async (method, headers, Booked) => {
    const answer = await expecting(204, at(`${method} Trips(1)`), { ID: 9, Name: 'South' }, headers);
    expect(await stored('Trips(1)')).toMatchObject({
      Name: 'South',
      Booked,
      '@odata.etag': answer.headers.etag,
    });
    expect([answer.headers.dataserviceid, answer.headers.location]).toEqual([
      protocol === 'v3' ? url('v3/Trips(1)') : undefined,
      undefined,
    ]);
  });

  it('DELETE is tunnelled, and honours If-Match', async () => {
    const { etag } = (await send(at('GET Trips(1)'))).headers;
    await expecting(412, at('POST Trips(1)'), undefined, {
      'x-http-method': 'DELETE',
      'if-match': 'W/"old"',
    });
    await expecting(204, at('POST Trips(1)'), undefined, { 'x-http-method': 'DELETE', 'if-match': etag });
    await expecting(404, 'GET v4/Trips(1)');
  });

  it('Prefer chooses whether there is content', async () => {
    const made = await expecting(204, at('POST Trips'), { ID: 2 }, { prefer: 'return-no-content' });
    const location = url(`${protocol}/Trips(2)`);
    expect(made.headers).toMatchObject({
      location,
      dataserviceid: location,
      'preference-applied': 'return-no-content',
    });
    const changed = await expecting(
      200,
      at('MERGE Trips(2)'),
      { Name: 'a' },
      { prefer: 'return-content', accept: VERBOSE },
    );
    expect([changed.headers['preference-applied'], changed.text]).toEqual([
      'return-content',
      (await read(location, VERBOSE)).text,
    ]);
  });

  it.each([
    ['Name', element('Name', 'Cup'), 'Cup'],
    ['Name', { Name: 'Cup' }, 'Cup'],
    ['Name', { value: 'Cup' }, 'Cup'],
    ['Data', element('Data', '', 'm:null="true"'), null],
    ['Data', { 'odata.null': true }, null],
    [
      'Dimensions',
      element('Dimensions', '<d:Unit>m</d:Unit>'),
      { Length: null, Width: null, Height: null, Unit: 'm' },
    ],
    ['Dimensions', { Dimensions: { Unit: 'm' } }, { Length: null, Width: null, Height: null, Unit: 'm' }],
  ])('PUT sets the property %s from %j', async (name, body, value) => {
    await expecting(204, at(`PUT ${MUG}/${name}`), body, typeof body === 'string' ? AS_XML : {});
    expect((await stored(MUG))[name]).toEqual(value);
  });

  it('MERGE changes a primitive value or a part of a complex one, and PUT a raw one', async () => {
    await expecting(204, at(`MERGE ${MUG}/Name`), { Name: 'Cup' });
    expect((await stored(MUG)).Name).toBe('Cup');
    await expecting(204, at(`MERGE ${MUG}/Dimensions`), { Unit: 'm' });
    await expecting(204, at(`PUT ${MUG}/OpenTime/$value`), 'PT7H', { 'content-type': 'text/plain' });
    expect(await stored(MUG)).toMatchObject({ Dimensions: { Width: 8, Unit: 'm' }, OpenTime: '07:00:00' });
  });

  it('dynamic properties have the types that the body names', async () => {
    const typed = (name: string, type: string, content: string) =>
      `<d:${name} m:type="${type}">${content}</d:${name}>`;
    const properties = [
      typed('Seats', 'Edm.Int32', '5'),
      typed('Paid', 'Edm.Boolean', 'true'),
      typed('Due', 'Edm.DateTime', '2024-01-01T00:00:00'),
      typed('Rows', 'Collection(Edm.Int32)', '<d:element>1</d:element><d:element>2</d:element>'),
      `<d:Bus>${typed('Length', 'Edm.Double', '12.5')}<d:Plate>12</d:Plate></d:Bus>`,
    ];
    await expecting(204, at('MERGE Trips(1)'), entry(properties.join('')), AS_ATOM);
    const { Seats, Paid, Due, Rows, Bus } = await stored('Trips(1)');
    expect([Seats, Paid, Due, Rows, Bus]).toEqual([
      5,
      true,
      '2024-01-01T00:00:00Z',
      [1, 2],
      { Length: 12.5, Plate: '12' },
    ]);
  });

  it('a media entity is created from its stream', async () => {
    expect(await created('MediaItems', '<a/>', AS_XML)).toMatchObject({
      ContentType: 'application/xml',
      Size: 4,
    });
  });

  describe('relations', () => {
    it.each([
      [
        'Atom',
        () =>
          entry(
            '<d:Name>New</d:Name>',
            link('Products', MUG) +
              link('Products', url(`${protocol}/${product(4)}`)) +
              link('Products', '', `<feed>${entry('<d:Name>Pen</d:Name>')}</feed>`),
          ),
      ],
      [
        'verbose JSON',
        () => ({
          Name: 'New',
          Products: [{ __metadata: { uri: MUG } }, { __metadata: { uri: product(4) } }, { Name: 'Pen' }],
        }),
      ],
      [
        'JSON light',
        () => ({ Name: 'New', 'Products@odata.bind': [MUG, product(4)], Products: [{ Name: 'Pen' }] }),
      ],
    ])('are linked and created inline from %s', async (format, body) => {
      const { Products } = await created(
        'Categories',
        body(),
        format === 'Atom' ? AS_ATOM : {},
        '?$expand=Products($orderby=Name)',
      );
      expect(Products.map(({ Name }: any) => Name)).toEqual(['Coffee Mug', 'Office Chair', 'Pen']);
    });

    it('are changed by an update only where it names them', async () => {
      await expecting(204, at(`MERGE ${MUG}`), { Category: { __deferred: { uri: category(3) } } });
      await expecting(204, at(`PUT ${MUG}`), { Name: 'Mug' });
      expect(await categoryOfMug()).toBe('Furniture');
      await expecting(204, at(`PUT ${category(3)}`), {
        Name: 'Home',
        Products: { results: [{ __metadata: { uri: product(1) } }] },
      });
      expect((await send(`GET v4/${category(3)}/Products/$count`)).text).toBe('3');
    });

    it('are set, added and removed at $links', async () => {
      await expecting(204, at(`PUT ${MUG}/$links/Category`), { uri: url(`${protocol}/${category(3)}`) });
      expect(await categoryOfMug()).toBe('Furniture');
      await expecting(204, at(`MERGE ${MUG}/$links/Category`), { url: category(2) });
      expect(await categoryOfMug()).toBe('Kitchen');
      await expecting(
        204,
        at(`POST ${category(1)}/$links/Products`),
        `<uri xmlns="${DATA}">${MUG}</uri>`,
        AS_XML,
      );
      expect(await categoryOfMug()).toBe('Electronics');
      await expecting(204, at(`DELETE ${category(1)}/$links/${MUG}`));
      expect(await categoryOfMug()).toBeUndefined();
      expect(
        await refusal(at(`PUT ${MUG}/$links/Category`), { uri: `http://elsewhere.example/${category(1)}` }),
      ).toMatch(/^400 .* outside this service/);
    });
  });

  describe('a batch', () => {
    const batch = async (items: Items, headers = {}) => {
      const sent = multipartBatch(items, headers);
      return answersIn(await send(at('POST $batch'), sent.body, sent.headers), 202);
    };

    it('gives each part its own format, and $1 the new entity', async () => {
      const answers = await batch([
        [
          { ...post('Categories', entry('<d:Name>New</d:Name>'), '1'), headers: AS_ATOM },
          post('$1/Products', { Name: 'Pen' }, '2'),
          post('$1/$links/Products', { uri: MUG }),
          { method: 'MERGE', url: product(4), body: { Category: { __metadata: { uri: '$1' } } } },
          post('$2/$links/RelatedProducts', { uri: '$2' }),
        ],
        {
          url: "Products?$filter=Category/Name%20eq%20'New'&$inlinecount=allpages",
          headers: { accept: VERBOSE },
        },
        { url: 'Trips(1)', headers: { accept: 'application/atom+xml' } },
      ]);
      expect(answers.map(({ status }) => status)).toEqual([201, 201, 204, 204, 204, 200, 200]);
      expect(answers[5]!.body.d.__count).toBe('3');
      expect(answers[6]).toMatchObject({
        body: expect.stringContaining('<d:Name>North<'),
        headers: { dataserviceversion: `${protocol[1]}.0` },
      });
    });

    it('undoes a change set that fails, and goes on', async () => {
      const answers = await batch([
        [post('Trips', { ID: 2 }), { ...post('Trips', { ID: 'x' }), headers: { accept: VERBOSE } }],
        { url: 'Trips/$count' },
      ]);
      expect(answers).toMatchObject([
        { status: 400, body: { error: { message: { lang: 'en' } } } },
        { status: 200, body: '1' },
      ]);
    });

    it('words its own refusal of a part in this protocol', async () => {
      const [answer] = await batch([[{ ...post('$7/Products', {}), headers: { accept: VERBOSE } }]], {
        accept: VERBOSE,
      });
      expect(answer).toMatchObject({
        status: 400,
        body: { error: { code: 'InvalidBatch', message: { lang: 'en' } } },
      });
    });

    it('is only multipart', async () => {
      expect(await refusal(at('POST $batch'), { requests: [] })).toMatch(/^415 .* Send multipart\/mixed/);
    });
  });
});

describe('a collection property', () => {
  const MILES = ['9007199254740993', '2'];
  const STOPS = [
    { City: 'Rome', Day: '1970-01-02' },
    { City: 'Bari', Day: null },
  ];
  const items = (...contents: string[]) =>
    contents.map((content) => `<d:element>${content}</d:element>`).join('');
  const stops = (Day: string) => [{ City: 'Rome', Day }, { City: 'Bari' }];
  const value = async (name: string) =>
    (await read(`v4/Trips(1)/${name}`, 'application/json;IEEE754Compatible=true')).json.value;

  describe.each<[string, string, unknown, unknown]>([
    ['Miles', 'application/xml', element('Miles', items(...MILES), 'm:type="Collection(Edm.Int64)"'), MILES],
    ['Miles', 'application/xml', element('Miles', '\n'), []],
    ['Miles', 'application/json', { value: MILES }, MILES],
    ['Miles', VERBOSE, MILES, MILES],
    ['Miles', VERBOSE, { Miles: { __metadata: { type: 'Collection(Edm.Int64)' }, results: MILES } }, MILES],
    [
      'Stops',
      'application/xml',
      element(
        'Stops',
        items('<d:City>Rome</d:City><d:Day>1970-01-02T00:00:00</d:Day>', '<d:City>Bari</d:City>'),
      ),
      STOPS,
    ],
    ['Stops', 'application/json', { value: stops('1970-01-02T00:00:00') }, STOPS],
    ['Stops', 'application/json', { value: [] }, []],
    ['Stops', VERBOSE, { Stops: { results: stops('/Date(86400000)/') } }, STOPS],
  ])('%s, given %s (%#),', (name, type, body, expected) => {
    const path = `v3/Trips(1)/${name}`;
    const headers = { 'content-type': type, accept: type };

    it('is replaced by a PUT whose If-Match holds', async () => {
      const [before, { etag }] = [await value(name), (await send('GET v3/Trips(1)')).headers];
      await expecting(412, `PUT ${path}`, body, { ...headers, 'if-match': 'W/"old"' });
      expect(await value(name)).toEqual(before);
      const answer = await expecting(204, `PUT ${path}`, body, { ...headers, 'if-match': etag });
      expect(await value(name)).toEqual(expected);
      expect(answer.headers).toMatchObject({
        dataserviceversion: '3.0',
        etag: (await send('GET v3/Trips(1)')).headers.etag,
      });
      await expecting(412, `PUT ${path}`, body, { ...headers, 'if-match': etag });
    });

    it('is shown as a read shows it, if that is preferred', async () => {
      const answer = await expecting(200, `PUT ${path}`, body, { ...headers, prefer: 'return-content' });
      expect(answer.text).toBe((await read(path, type)).text);
      expect(answer.headers).toMatchObject({
        'preference-applied': 'return-content',
        dataserviceversion: '3.0',
      });
      const bare = await expecting(204, `PUT ${path}`, body, { ...headers, prefer: 'return-no-content' });
      expect(bare.headers['preference-applied']).toBe('return-no-content');
    });
  });

  it.each([['PATCH'], ['MERGE'], ['DELETE'], ['POST'], ['POST', 'MERGE']])(
    'refuses %s %s',
    async (...[method, tunnelled]) => {
      for (const name of ['Miles', 'Stops']) {
        const answer = await expecting(
          405,
          `${method} v3/Trips(1)/${name}`,
          { value: [] },
          tunnelled ? { 'x-http-method': tunnelled } : {},
        );
        expect([answer.headers.allow, (await value(name)).length]).toEqual(['GET, PUT', 1]);
      }
    },
  );

  it.each([
    ['Miles', { value: null }, "'Miles' takes an array"],
    ['Miles', { value: ['1', 'x'] }, "'Miles/1' takes"],
    ['Miles', element('Stops', ''), "must be the element 'Miles'"],
    ['Stops', element('Stops', items('')), "'Stops/0/City' is required"],
  ])('%s refuses %j', async (name, body, message) => {
    expect(await refusal(`PUT v3/Trips(1)/${name}`, body, typeof body === 'string' ? AS_XML : {})).toContain(
      message,
    );
    expect(await value(name)).toHaveLength(1);
  });
});

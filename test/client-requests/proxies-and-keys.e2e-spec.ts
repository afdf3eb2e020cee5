import { AppModule } from '../../apps/northwind/app.module.js';
import { multipartBatch, post } from '../support/batches.js';
import { useApp } from '../support/test-app.js';
import { devices } from './devices.fixture.js';
import {
  Client,
  column,
  contentOf,
  OLD_PROTOCOLS,
  partsOf,
  type Protocol,
  PROTOCOLS,
} from './services.fixture.js';

const northwind = useApp(
  AppModule,
  (nest) => {
    nest.enableCors({ methods: 'GET,HEAD,POST,PUT,PATCH,MERGE,DELETE', exposedHeaders: 'X-CSRF-Token' });
  },
  { trustProxy: 'loopback' },
);
const published = useApp(devices({ baseUrl: 'https://api.example/shop' }));
const direct = useApp(devices());

const VERBOSE = { accept: 'application/json;odata=verbose' };
const linkTo = (protocol: Protocol, uri: string) =>
  protocol === 'v4' ? { 'Site@odata.bind': uri } : { Site: { __metadata: { uri } } };

describe.each(OLD_PROTOCOLS)('behind a proxy, a service in %s', (protocol) => {
  const client = new Client(published, protocol);
  const ROOT = `https://api.example/shop${client.path}`;
  const FORWARDED = { 'x-forwarded-host': 'shop.example:80', 'x-forwarded-proto': 'https' };

  it.each(['application/json;odata=verbose', 'application/json;odata=fullmetadata', 'application/atom+xml'])(
    'makes every link in %s from its baseUrl',
    async (accept) => {
      const Code = protocol + accept.length;
      const headers = { ...FORWARDED, accept, prefer: 'odata.maxpagesize=1' };
      await client.create('Sites', { Code: `${Code}a` });
      const created = await client.expect(201, 'POST Sites', { Code }, headers);
      expect(created.headers.location).toBe(`${ROOT}/Sites('${Code}')`);
      const page = await client.expect(200, 'GET Sites', undefined, headers);
      expect(page.text).toContain(`${ROOT}/Sites?`);
      const urls = (created.text + page.text).match(
        /https?:\/\/(?!www\.w3\.org|schemas\.microsoft\.com)[^"<]+/g,
      )!;
      expect(urls.filter((url) => !url.startsWith(`${ROOT}/`))).toEqual([]);
    },
  );

  it('understands its public URLs in links and in parts of a batch', async () => {
    const [Id, site] = [crypto.randomUUID(), `${ROOT}/Sites('${protocol}')`];
    const { body, headers } = multipartBatch([
      post(`${ROOT}/Sites`, { Code: protocol }),
      post(`${ROOT}/Devices`, { Id, ...linkTo(protocol, site) }),
      { method: 'PUT', url: `${ROOT}/Devices(guid'${Id}')/$links/Site`, body: { uri: site } },
      { url: site.replace('api.', 'other.') },
    ]);
    expect(column(partsOf(await client.send('POST $batch', body, headers)), 'status')).toEqual([
      201, 201, 204, 400,
    ]);
    expect((await client.one(`Devices(guid'${Id}')`)).SiteCode).toBe(protocol);
  });

  it('takes https and the host from a trusted proxy only, and adds no port', async () => {
    const trusting = new Client(northwind, protocol, { ...VERBOSE, ...FORWARDED });
    expect((await trusting.one('Shippers(1)')).__metadata.uri).toBe(
      `https://shop.example${client.path}/Shippers(1)`,
    );
    const wary = new Client(direct, protocol, { ...VERBOSE, ...FORWARDED });
    const { __metadata } = await wary.create('Devices', { Id: crypto.randomUUID() });
    expect(__metadata.uri).toMatch(`${wary.root}/Devices(`);
  });
});

describe.each(PROTOCOLS)('across origins, a service in %s', (protocol) => {
  const client = new Client(northwind, protocol, {
    accept: 'application/json',
    origin: 'https://app.example',
  });
  const version = protocol === 'v4' ? 'odata-version' : 'dataserviceversion';
  const listed = (header: unknown) => String(header).toLowerCase().split(/,\s*/);

  it("exposes its headers beside the app's", async () => {
    const prefer = protocol === 'v4' ? 'return=minimal' : 'return-no-content';
    const product = { ProductName: 'Tea', Discontinued: false };
    const { headers } = await client.expect(204, 'POST Products?api-version=0.9', product, { prefer });
    const names = [
      ...[version, protocol === 'v4' ? 'odata-entityid' : 'dataserviceid', 'etag', 'location'],
      ...['preference-applied', 'sunset', 'api-supported-versions', 'api-deprecated-versions'],
    ];
    expect(Object.keys(headers)).toEqual(expect.arrayContaining(names));
    expect(listed(headers['access-control-expose-headers'])).toEqual(
      expect.arrayContaining([...names, 'x-csrf-token']),
    );
  });

  it.each([
    'GET',
    'GET $metadata',
    'GET Nothing',
    'GET Shippers(0)',
    'GET Shippers?api-version=9.0',
    'POST $batch',
  ])('exposes its protocol version after %s', async (request) => {
    const { body, headers: own } = request.startsWith('POST') ? multipartBatch([]) : ({} as never);
    const { headers } = await client.send(request, body, { ...own, accept: '*/*' });
    expect(listed(headers['access-control-expose-headers'])).toContain(version);
  });

  it.each(['Products(1)', '$batch', '$metadata'])(
    'lets a preflight of %s pass with no version',
    async (url) => {
      const asked = 'if-match,prefer,x-http-method,api-version,odata-maxversion,maxdataserviceversion';
      const { headers } = await client.expect(204, `OPTIONS ${url}`, undefined, {
        'access-control-request-method': 'MERGE',
        'access-control-request-headers': asked,
      });
      expect(listed(headers['access-control-allow-methods'])).toEqual(
        expect.arrayContaining(['patch', 'merge']),
      );
      expect(headers['access-control-allow-headers']).toBe(asked);
    },
  );

  it("names the API version's header in Vary", async () => {
    expect(listed((await client.send('GET Shippers')).headers.vary)).toContain('api-version');
  });
});

describe.each(PROTOCOLS)('the keys of a service in %s', (protocol) => {
  const client = new Client(direct, protocol);
  const KEYS = [
    'A/B',
    'A%30',
    '%',
    "O'B",
    "')",
    'a#b',
    'a?b',
    'a&b=c',
    'a+b',
    'a,b',
    '(a)',
    'a\\b',
    'a b',
    '..',
    'a/../b',
    'Ünï 日本',
    '/$links/',
  ];
  const locations = new Map<string, string>();
  /** As a browser would send it. */
  const follow = async (url: string) => (await client.one(new URL(url).href)).Code;

  beforeAll(async () => {
    for (const Code of KEYS)
      locations.set(Code, (await client.expect(201, 'POST Sites', { Code })).headers.location!);
  });
  afterAll(async () => {
    for (const url of locations.values()) await client.expect(204, `DELETE ${url}`);
  });

  it.each([
    ["Sites('A%2FB')", 'A/B'],
    ["Sites('A/B')", 'A/B'],
    ["Sites('A%2530')", 'A%30'],
    ["Sites('O''B')", "O'B"],
    ['Sites(%27a,b%27)', 'a,b'],
    ['Sites%28%27a,b%27%29', 'a,b'],
    ["Sites('/$links/')", '/$links/'],
  ])('are read from %s', async (url, key) => {
    expect((await client.one(url)).Code).toBe(key);
  });

  it('may name their parts in any order', async () => {
    const other = new Client(northwind, protocol);
    const [line] = (await other.read('Order_Details?$top=1')).rows;
    expect(
      await other.one(`Order_Details(ProductID=${line.ProductID},OrderID=${line.OrderID})`),
    ).toMatchObject(line);
  });

  it.each(KEYS)('bring %s back from Location, a link in a body and a part of a batch', async (key) => {
    const url = locations.get(key)!;
    expect(await follow(url)).toBe(key);
    const Id = crypto.randomUUID();
    expect((await client.create('Devices', { Id, ...linkTo(protocol, url) })).SiteCode).toBe(key);
    await client.expect(204, `DELETE Devices(${Id})`);
    const { body, headers } = multipartBatch([{ url }]);
    const [answer] = partsOf(await client.send('POST $batch', body, headers));
    expect(contentOf(answer!.body).entity.Code).toBe(key);
  });

  it('come back from edit links and skip tokens', async () => {
    const accept = protocol === 'v4' ? 'application/json;odata.metadata=full' : VERBOSE.accept;
    const rows = await client.all('Sites', { accept, prefer: 'odata.maxpagesize=1' });
    expect(column(rows, 'Code')).toEqual(KEYS.toSorted());
    for (const row of rows) expect(await follow(row['@odata.editLink'] ?? row.__metadata.uri)).toBe(row.Code);
  });

  if (protocol !== 'v4')
    it("come back from Atom's edit links", async () => {
      const { text } = await client.send('GET Sites', undefined, { accept: 'application/atom+xml' });
      const [base, keys] = [/xml:base="([^"]+)"/.exec(text)![1], [] as string[]];
      for (const [, href] of text.matchAll(/<link rel="edit"[^>]* href="([^"]+)"/g))
        keys.push(await follow(new URL(href!.replace(/&(?:amp|#38);/g, '&'), base).href));
      expect(keys).toEqual(KEYS.toSorted());
    });
});

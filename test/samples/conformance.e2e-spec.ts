import { readFileSync } from 'node:fs';
import { idOf } from '../../apps/catalog/seed/ids.js';
import { multipartBatch, statusesIn } from '../support/batches.js';
import { category, product, useCatalog } from './catalog.fixture.js';

// One check for each item that docs/conformance.md calls met, on the catalog sample.

const { send, get, names, app } = useCatalog();
const [LAPTOP, MUG, KITCHEN] = [product(1), product(3), category(2)];
const TEXT = `ProductDescriptions(ProductID=${idOf(2, 3)},LanguageKey='DE')`;
const V401 = { 'odata-version': '4.01' };
const MAX_401 = { 'odata-maxversion': '4.01' };

type Check = () => Promise<unknown>;
type Request = Parameters<typeof send>;

const answers =
  (request: Request | string, expected: object): Check =>
  async () =>
    expect(await send(...(typeof request === 'string' ? ([request] as Request) : request))).toMatchObject(
      expected,
    );
const reads = (path: string, json: object) => answers(`GET ${path}`, { status: 200, json });
const says = (path: string, text: string | RegExp) =>
  answers(`GET ${path}`, { status: 200, text: expect.stringMatching(text) });
const finds =
  (query: string, ...expected: string[]): Check =>
  async () =>
    expect(await names(`Products?${query}`)).toEqual(expected);
const onlyMug = (query: string) => finds(query, 'Coffee Mug');
const all =
  (...checks: Check[]): Check =>
  async () => {
    for (const check of checks) await check();
  };
const changes = (request: Request, path: string, json: object) =>
  all(async () => expect([201, 204]).toContain((await send(...request)).status), reads(path, json));
const expands = (options: string, json: object) => reads(`${category(1)}?$expand=Products(${options})`, json);
const named = (...list: string[]) => list.map((Name) => ({ Name }));
const selectsTags = (options: string, json: object) =>
  changes([`PUT ${MUG}/Tags`, { value: ['b', 'a', 'c'] }], `${MUG}?$select=Tags(${options})`, json);
const ref = (path: string) => ({ '@odata.id': path });

const csdlXml = answers('GET $metadata', {
  headers: { 'content-type': expect.stringMatching(/^application\/xml/) },
  text: expect.stringContaining('<edmx:Edmx'),
});
const csdlJson = reads('$metadata?$format=json', { $EntityContainer: 'Catalog.Container' });
const json = answers('GET Products', {
  headers: { 'content-type': expect.stringMatching(/^application\/json/) },
});
const expand = reads(`${MUG}?$expand=Category`, { Category: { Name: 'Kitchen' } });
const search = onlyMug('$search=mug');
const skip = finds('$skip=6', 'Gaming Mouse Ultra');
const count = reads('Products?$count=true&$top=0', { '@odata.count': 7 });
const lambdas = onlyMug(
  "$filter=Descriptions/any() and Descriptions/all(d:d/LanguageKey eq 'EN') and not Tags/any()",
);
const pathCounts = all(says(`${LAPTOP}/Descriptions/$count`, /^2$/), says(`${LAPTOP}/Tags/$count`, /^0$/));
const orderBy = all(
  onlyMug('$orderby=Price asc&$top=1'),
  finds('$orderby=Price desc&$top=1', 'Premium Laptop Pro'),
);
const compute = reads(`${MUG}?$compute=Price mul 2 as Two&$select=Two`, { Two: 31 });
const notBuilt = answers('GET Products?$filter=geo.length(Route) gt 1', { status: 501 });
const nullNavigation = all(
  finds('$filter=Category eq null'),
  onlyMug('$filter=Category ne null and Price lt 20'),
);
const isIn = onlyMug("$filter=Name in ('Coffee Mug','Tea')");
const filteredCount = finds(
  "$filter=Descriptions/$count($filter=LanguageKey eq 'FR') eq 1",
  'Wireless Mouse',
);
const structures = onlyMug('$filter=Dimensions eq @d&@d={"Length":8,"Width":8,"Height":10,"Unit":"cm"}');
const nestedAlias = expands('$filter=Price gt @p;@p=1000', { Products: named('Premium Laptop Pro') });
const filterSegment = reads('Products/$filter(Price lt 20)', { value: named('Coffee Mug') });
const deepInsert = changes(
  ['POST Categories', { Name: 'Garden', Products: named('Rake') }],
  "Products?$filter=Category/Name eq 'Garden'",
  { value: named('Rake') },
);
const deepUpdate = (method: string) =>
  changes(
    [`${method} ${MUG}`, { Name: 'Mug', Descriptions: [{ LanguageKey: 'DE', Description: 'Tasse' }] }, V401],
    `${MUG}/Descriptions`,
    { value: [{ Description: 'Tasse' }] },
  );
const multipart: Check = async () =>
  expect(statusesIn(await app().send('/$batch', multipartBatch([{ url: 'Company' }])))).toEqual([200]);
const jsonBatch = answers(['POST $batch', { requests: [{ id: '1', method: 'get', url: 'Company' }] }], {
  json: { responses: [{ status: 200 }] },
});
const prefers = (prefer: string) =>
  answers(['GET Products', undefined, { prefer }], { headers: { 'preference-applied': prefer } });

const LEVELS: Record<string, Record<string, Check>> = {
  '4.0 Minimal': {
    1: reads('', {
      value: expect.arrayContaining([{ name: 'Products', kind: 'EntitySet', url: 'Products' }]),
    }),
    2: json,
    3: answers(['GET Products', undefined, { prefer: 'odata.maxpagesize=2' }], {
      json: { '@odata.nextLink': expect.any(String) },
    }),
    4: answers('GET Products', { headers: { 'odata-version': '4.0' } }),
    5.1: answers(['GET Products', undefined, { accept: 'text/html' }], { status: 406 }),
    5.2: answers(['GET Products', undefined, { 'odata-maxversion': '3.0' }], { status: 406 }),
    6: all(finds('mine=1&$top=1', 'Laptop'), answers('GET Products?$mine=1', { status: 400 })),
    7: notBuilt,
    8: async () =>
      expect((await send('GET $metadata')).text).not.toMatch(/ Type="(?!(Collection\()?(Edm|Catalog)\.)/),
    9: changes([`PATCH ${MUG}`, { '@Other.Term': 1, Price: 2 }], MUG, { Price: 2 }),
    10: changes([`PATCH ${MUG}`, { Dimensions: { Width: 1 } }], MUG, {
      Price: 15.5,
      Dimensions: { Width: 1, Height: 10 },
    }),
    11: answers(`GET ${product(4)}/Dimensions`, { status: 204 }),
    12: expand,
    13: csdlXml,
    14: prefers('odata.maxpagesize=2'),
    15: onlyMug("$filter=Status eq Catalog.ProductStatus'InStock' and ShippingTime eq duration'P2D'"),
  },
  '4.0 Updatable': {
    18: reads(`${MUG}?$format=application/json;odata.metadata=full`, {
      '@odata.editLink': expect.stringContaining(MUG),
    }),
    19: answers(['POST Products', { Name: 'Pen' }], { status: 201 }),
    20: changes([`POST ${KITCHEN}/Products`, { Name: 'Pot' }], `${KITCHEN}/Products?$orderby=Name`, {
      value: named('Coffee Mug', 'Pot'),
    }),
    21: changes([`POST ${KITCHEN}/Products/$ref`, ref(LAPTOP)], `${LAPTOP}/Category`, { Name: 'Kitchen' }),
    22: changes([`PUT ${LAPTOP}/Category/$ref`, ref(KITCHEN)], `${LAPTOP}/Category`, { Name: 'Kitchen' }),
    23: changes([`PATCH ${MUG}`, { Price: 2 }], MUG, { Price: 2 }),
    24: changes([`DELETE ${MUG}`], `${KITCHEN}/Products`, { value: [] }),
    25: changes([`DELETE ${KITCHEN}/Products/$ref?$id=../../${MUG}`], MUG, { CategoryID: null }),
    26: answers([`DELETE ${MUG}`, undefined, { 'if-match': 'W/"old"' }], { status: 412 }),
    27: answers(['POST Products', { Name: 'Pen' }], {
      headers: { location: expect.stringMatching(/\/Products\(.+\)$/) },
    }),
    28: answers([`PUT ${TEXT}`, { Description: 'Tasse' }, { prefer: 'return=minimal' }], {
      status: 204,
      headers: { 'odata-entityid': expect.stringContaining(TEXT) },
    }),
    29: changes([`PATCH ${TEXT}`, { Description: 'Tasse' }], TEXT, { Description: 'Tasse' }),
    30: all(
      changes([`PUT ${MUG}/Price`, { value: 2 }], MUG, { Price: 2 }),
      changes([`PATCH ${MUG}/Dimensions`, { Width: 1 }], MUG, { Dimensions: { Width: 1, Height: 10 } }),
    ),
    31: changes([`DELETE ${MUG}/ReleaseDate`], MUG, { ReleaseDate: null }),
    32: deepInsert,
  },
  '4.0 Intermediate': {
    2: notBuilt,
    3: async () => expect(await get(`${MUG}?$select=Name`)).not.toHaveProperty('Price'),
    4: reads('Products/Catalog.SpecialProduct?$count=true', { '@odata.count': 3 }),
    5: finds('$top=1', 'Laptop'),
    6: all(says(`${MUG}/Name/$value`, /^Coffee Mug$/), says(`MediaItems(${idOf(3, 2)})/$value`, /^%PDF/)),
    7.1: onlyMug("$filter=Price eq 15.5 and Name ne 'Tea'"),
    7.2: onlyMug('$filter=Price eq @p&@p=15.5'),
    7.3: onlyMug('$filter=not (Price add 1 ge 20)'),
    7.4: all(onlyMug("$filter=endswith(tolower(Name),'mug')"), notBuilt),
    7.5: expands('$filter=Price gt 1000', { Products: named('Premium Laptop Pro') }),
    8: csdlXml,
    9: json,
    11: search,
    12: skip,
    13: count,
    14: expand,
    15: lambdas,
    16: pathCounts,
    17: orderBy,
  },
  '4.0 Advanced': {
    2: csdlXml,
    3: json,
    4: pathCounts,
    5: lambdas,
    6: skip,
    7: count,
    8: orderBy,
    9.1: reads(`${MUG}?$expand=Category/$ref`, {
      Category: { '@odata.id': expect.stringContaining(KITCHEN) },
    }),
    9.2: expands('$filter=Price gt 1000', { Products: named('Premium Laptop Pro') }),
    9.3: reads(`${KITCHEN}?$expand=Products/Catalog.SpecialProduct`, { Products: [] }),
    9.4: expands('$orderby=Price desc;$top=1', { Products: named('Premium Laptop Pro') }),
    9.5: expands('$count=true', { 'Products@odata.count': 5 }),
    9.6: expands('$skip=1;$top=1', { Products: named('Wireless Mouse') }),
    9.7: expands('$search=wireless', { Products: named('Wireless Mouse') }),
    9.8: changes(
      [`POST ${MUG}/RelatedProducts/$ref`, ref(LAPTOP)],
      `${MUG}?$expand=RelatedProducts($levels=2)`,
      { RelatedProducts: [{ RelatedProducts: [] }] },
    ),
    9.9: expands('$compute=Rating add 1 as Next;$select=Next;$top=1', { Products: [{ Next: 201 }] }),
    10: search,
    11: all(multipart, jsonBatch),
    12: reads(`${MUG}/Category/Products(${idOf(2, 3)})/ShippingAddress/City`, { value: 'Portland' }),
    14: answers(['GET Products', undefined, { prefer: 'odata.track-changes' }], {
      json: { '@odata.deltaLink': expect.any(String) },
    }),
    16: compute,
  },
  '4.01 Minimal': {
    2: answers([`GET ${MUG}?$expand=Category`, undefined, MAX_401], {
      json: { '@odata.context': expect.stringContaining('Category()') },
    }),
    4: all(prefers('maxpagesize=2'), prefers('odata.maxpagesize=2')),
    5: answers('GET Products?$schemaversion=2.0', { status: 404 }),
    6: finds('top=1', 'Laptop'),
    7: onlyMug("$FILTER=CONTAINS(Name,'Mug') AND Price LT 20"),
    8: reads(`${MUG}?$select=name`, { Name: 'Coffee Mug' }),
    9.1: onlyMug("$filter=cast('15.5',Edm.Double) eq Price and ReleaseDate eq '2024-01-01'"),
    9.2: onlyMug("$filter=Status eq 'InStock' and ShippingTime eq 'P2D'"),
    9.3: all(
      reads('GetProductStats', { totalProducts: 7 }),
      reads('GetProductStats()', { totalProducts: 7 }),
    ),
    9.4: all(
      answers('POST ResetProducts', { status: 204 }),
      answers(['POST ResetProducts', {}], { status: 204 }),
    ),
    9.5: all(
      reads(`${MUG}/GetTotalPrice(taxRate=1)`, { value: 31 }),
      reads(`${MUG}/Catalog.GetTotalPrice(taxRate=1)`, { value: 31 }),
    ),
    9.6: all(
      reads("Convert(input=@a)?@a='%00/%5C'", { value: 'String: \0/\\' }),
      reads(`Products(@k)?@k=${idOf(2, 3)}`, { Name: 'Coffee Mug' }),
    ),
    9.7: reads('Calculate?@value=2', { value: 4 }),
    9.8: nullNavigation,
    9.9: isIn,
    '9.10': finds('$filter=Rating divby 400 eq 0.5', 'Laptop'),
    9.11: onlyMug("$filter=substring(Name,-3) eq 'Mug'"),
    9.12: reads(`Products/${idOf(2, 3)}`, { Name: 'Coffee Mug' }),
    9.13: filteredCount,
    9.14: structures,
    10: all(csdlXml, csdlJson),
    12: says('$metadata', 'Core.V1.ODataVersions" String="4.0 4.01"'),
    13: says('$metadata', 'Capabilities.V1.InsertRestrictions'),
    15: compute,
    16: reads(`${LAPTOP}/Descriptions?$search=Notebook`, { value: [{ LanguageKey: 'DE' }] }),
  },
  '4.01 Updatable': {
    19: changes([`DELETE ${KITCHEN}/Products(${idOf(2, 3)})/$ref`], MUG, { CategoryID: null }),
    20: deepUpdate('PUT'),
    21: all(deepUpdate('PATCH'), deepInsert),
    22: all(
      changes([`PUT ${KITCHEN}/Products/$ref`, { value: [ref(LAPTOP)] }], `${KITCHEN}/Products`, {
        value: named('Laptop'),
      }),
      changes([`DELETE ${KITCHEN}/Products/$ref`], `${KITCHEN}/Products`, { value: [] }),
    ),
    23: changes([`POST ${MUG}/Tags`, { value: 'new' }], MUG, { Tags: ['new'] }),
    26: changes(['PATCH Products', { '@context': '#$delta', value: [{ '@id': MUG, Price: 2 }] }, V401], MUG, {
      Price: 2,
    }),
    27: answers([`PATCH ${MUG}?$select=Name&$expand=Category`, { Price: 2 }], {
      status: 200,
      json: { Category: { Name: 'Kitchen' } },
    }),
  },
  '4.01 Intermediate': {
    3: nullNavigation,
    4: isIn,
    5: async () =>
      expect((await get(`${MUG}?$select=Dimensions($select=Unit)`)).Dimensions).toEqual({ Unit: 'cm' }),
    6: filteredCount,
    7: structures,
    8: compute,
    9: selectsTags('$top=1', { Tags: ['b'] }),
    10: nestedAlias,
    11: filterSegment,
  },
  '4.01 Advanced': {
    3: all(filteredCount, finds('$filter=Descriptions/$count($search=souris) eq 1', 'Wireless Mouse')),
    4: compute,
    5.1: selectsTags("$filter=$this ne 'a'", { Tags: ['b', 'c'] }),
    5.2: selectsTags('$orderby=$this desc', { Tags: ['c', 'b', 'a'] }),
    5.3: selectsTags('$count=true', { 'Tags@odata.count': 3 }),
    5.4: selectsTags('$skip=1;$top=1', { Tags: ['a'] }),
    5.5: selectsTags('$search=c', { Tags: ['c'] }),
    6: csdlJson,
    7: all(multipart, jsonBatch),
    8: filterSegment,
    9: nestedAlias,
  },
};

const manual = readFileSync('docs/conformance.md', 'utf8');

describe.each(Object.entries(LEVELS))('%s', (level, checks) => {
  it.each(Object.entries(checks))('item %s', (_, check) => check());

  it('has a check for just the items that the manual calls met', () => {
    const section = manual.split('\n## ').find((text) => text.startsWith(level)) ?? '';
    const met = [...section.matchAll(/^\| ([\d., ]+?) +\|.+\| met +\|$/gm)].flatMap(([, items]) =>
      items!.split(', '),
    );
    expect(met.sort()).toEqual(Object.keys(checks).sort());
  });
});

it.each([
  ['GET Products', undefined, { prefer: 'respond-async' }, 200],
  ['PATCH Products/$each', { Price: 1 }, {}, 501],
  ['DELETE Products/$filter(Price gt 1)/$each', undefined, {}, 501],
])('answers %s with %j and %j by %i', async (request, body, headers, status) => {
  expect((await send(request, body, headers)).status).toBe(status);
});

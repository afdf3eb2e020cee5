import fc from 'fast-check';
import { idOf } from '../../apps/catalog/seed/ids.js';
import { category, product, useCatalog } from '../samples/catalog.fixture.js';
import { jsonBatch, multipartBatch, statusesIn, type Part } from '../support/batches.js';
import { damaged, fuzz } from '../support/fuzzing.js';

// Valid requests to the catalog sample, damaged at random. `npm run fuzz` runs many more.

const { app } = useCatalog();
const MUG = product(3);

const URLS = [
  "Products?$filter=contains(tolower(Name),'a') and (Price add 1 gt 2e1 or Status has 'InStock')&$orderby=Name desc&$top=3&$count=true",
  "Products?$filter=Descriptions/any(d:d/LanguageKey in ('EN',@l)) and ReleaseDate lt 2025-01-01&@l='DE'&$skip=1",
  `${category(1)}?$expand=Products($select=Name,ShippingAddress/City;$expand=RelatedProducts($levels=2),Category/$ref;$top=2)`,
  'Products?$apply=filter(Price gt 1)/groupby((Category/Name),aggregate(Price with sum as S,$count as N))&$compute=S div N as A',
  'Products/Catalog.SpecialProduct/$filter(cast(Rating,Edm.Int64) ne null)/$count?$search="a b" OR NOT c',
  `ProductDescriptions(ProductID=${idOf(2, 1)},LanguageKey='EN')/Product/Dimensions/Unit/$value`,
  'GetTopProducts(count=3,category=\'Kitchen\')?$filter=Dimensions eq {"Unit":"cm"} or hassubset(Tags,["a"])&$format=json',
  `$entity?$id=${MUG}&$select=Name`,
];

const ENTITY = {
  '@odata.type': '#Catalog.SpecialProduct',
  Name: 'Pen \u00e9',
  Price: 1.5e2,
  Rating: 1,
  Status: 'InStock,OnSale',
  Data: 'AQID',
  ReleaseDate: '2024-01-31',
  OpenTime: '09:30:00',
  Offset: '-PT5M',
  Tags: ['a'],
  Dimensions: { Width: 1 },
  Location: { type: 'Point', coordinates: [1, 2] },
  'Category@odata.bind': category(1),
  Descriptions: [{ LanguageKey: 'EN', Description: 'x' }],
};

const BODIES: [string, string, unknown][] = [
  ['POST', 'Products', ENTITY],
  [
    'PATCH',
    MUG,
    {
      Price: 2,
      'Descriptions@delta': [{ LanguageKey: 'DE', Description: 'x' }],
      'RelatedProducts@odata.bind': [product(1)],
    },
  ],
  [
    'PATCH',
    'Products',
    {
      '@context': '#$delta',
      value: [
        { '@id': MUG, Price: 2 },
        { '@removed': { reason: 'deleted' }, ID: idOf(2, 9) },
      ],
    },
  ],
  ['PUT', `${MUG}/Category/$ref`, { '@odata.id': category(2) }],
  ['POST', `${MUG}/CalculateDiscount`, { percentage: 10 }],
  ['POST', 'DecimalSamples', { Name: 'x', Amount: '12345678901234567890.5' }],
];

const PARTS: (Part | Part[])[] = [
  { url: 'Products?$top=1', headers: { accept: 'application/json' } },
  [
    { id: '1', method: 'POST', url: 'Products', body: { Name: 'Pen' } },
    { id: '2', method: 'PATCH', url: '$1', body: { Price: 1 }, headers: { 'if-match': '$1' } },
  ],
];

const batch = async (body: string, type: string) => {
  const answer = await app().send('/$batch', { method: 'POST', body, headers: { 'content-type': type } });
  return answer.status === 200 ? statusesIn(answer) : [answer.status];
};

fuzz('a damaged URL', damaged(fc.constantFrom(...URLS)), async (url) => [
  (await app().send(`/${url.toWellFormed()}`)).status,
]);

fuzz(
  'a damaged JSON body',
  fc
    .constantFrom(...BODIES)
    .chain(([method, path, body]) =>
      damaged(fc.constant(JSON.stringify(body))).map((text) => ({ method, path, text })),
    ),
  async ({ method, path, text }) => [
    (await app().send(`/${path}`, { method, body: text, headers: { 'odata-version': '4.01' } })).status,
  ],
);

fuzz('a damaged multipart batch', damaged(fc.constant(multipartBatch(PARTS).body as string)), (body) =>
  batch(body, 'multipart/mixed; boundary=all'),
);

fuzz('a damaged JSON batch', damaged(fc.constant(JSON.stringify(jsonBatch(PARTS).body))), (body) =>
  batch(body, 'application/json'),
);

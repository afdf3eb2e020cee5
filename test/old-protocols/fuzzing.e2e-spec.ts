import fc from 'fast-check';
import { idOf } from '../../apps/catalog/seed/ids.js';
import { damaged, fuzz } from '../support/fuzzing.js';
import { category, DATA, element, entry, link, OLD, product, useServices } from './services.fixture.js';
import { rootOf } from './xml.fixture.js';

const { send } = useServices();
const MUG = product(3);

const URLS = [
  "Products()?$filter=substringof('a',replace(Name,' ','_')) and CreatedAt gt datetime'2024-01-01T00:00' or Data eq X'01'&$inlinecount=allpages",
  "Products?$filter=OpenTime eq time'PT9H' or ShippingTime gt time'PT1H' or Price eq 1.5M or isof('Catalog.SpecialProduct')&$format=atom",
  `${category(1)}?$expand=Products/Descriptions,Products/Catalog.SpecialProduct/Category&$select=Name,Products/*,Products/Descriptions/LanguageKey`,
  `${category(1)}/$links/Products?$top=2&$format=xml`,
  `GetTotalPrice?ID=guid'${idOf(2, 3)}'&taxRate=1d`,
  "Container.FindProducts?name='a'&maxPrice=100&$format=jsonverbose",
  'Trips?$apply=groupby((Name),aggregate(ID with sum as S))&$compute=S add 1 as T&$format=atom',
  'Trips(1)/Stops?$filter=City ne null&$inlinecount=allpages',
];

const XML_BODIES: [string, string][] = [
  [
    'POST Products',
    entry(
      '<d:Name>Pen &amp; é</d:Name><d:Price m:type="Edm.Double">1.5</d:Price><d:Data m:null="true"/><d:ReleaseDate>2024-01-31T00:00:00</d:ReleaseDate>' +
        '<d:OpenTime>PT9H</d:OpenTime><d:Dimensions m:type="Catalog.Dimensions"><d:Width>1</d:Width></d:Dimensions><d:Location>{"type":"Point","coordinates":[1,2]}</d:Location>',
      `<category term="Catalog.SpecialProduct" scheme="${DATA}/scheme"/>${link('Category', category(1))}` +
        link(
          'Descriptions',
          '',
          `<feed>${entry('<d:LanguageKey>EN</d:LanguageKey><d:Description>x</d:Description>')}</feed>`,
        ),
    ),
  ],
  [
    'MERGE Trips(1)',
    entry(
      '<d:A m:type="Edm.Int32">1</d:A><d:B m:type="Collection(Edm.Double)"><d:element>2</d:element></d:B><d:C><d:D>x</d:D></d:C>',
    ),
  ],
  ['PUT Trips(1)/Stops', element('Stops', '<d:element><d:City>Rome</d:City></d:element>')],
  [
    `PUT ${MUG}/$links/Category`,
    `<?xml version="1.0" encoding="utf-8"?><uri xmlns="${DATA}">${category(1)}</uri>`,
  ],
];
const XML_PIECES = [
  '<',
  '>',
  '</',
  '/>',
  '<d:Name/>',
  '<d:element/>',
  '<![CDATA[',
  '<!--',
  '&#0;',
  '&amp;',
  '"Edm.Binary"',
  ' m:null="true"',
  ' xmlns=""',
];

const JSON_BODIES: [string, unknown][] = [
  [
    'POST Products',
    {
      __metadata: { type: 'Catalog.SpecialProduct' },
      Name: 'Pen',
      ReleaseDate: '/Date(86400000)/',
      OpenTime: 'PT9H',
      Location: '{"type":"Point","coordinates":[1,2]}',
      Category: { __deferred: { uri: category(1) } },
      'RelatedProducts@odata.bind': [MUG],
      RelatedProducts: { results: [{ __metadata: { uri: product(1) } }, { Name: 'Ink' }] },
    },
  ],
  [
    'MERGE Trips(1)',
    { d: { Start: '/Date(1+0060)/', 'Due@odata.type': 'Edm.DateTime', Due: '2024-01-01T00:00:00' } },
  ],
  ['PUT Trips(1)/Stops', { Stops: { results: [{ City: 'Rome', Day: '/Date(0)/' }] } }],
  [`POST ${category(1)}/$links/Products`, { uri: MUG }],
];

/** Whatever the answer is, it must be readable. */
async function statusOf(...request: Parameters<typeof send>): Promise<number[]> {
  const answer = await send(...request);
  const type = answer.headers['content-type'] ?? '';
  if (type.includes('xml')) rootOf(answer);
  if (type.includes('json')) JSON.parse(answer.text);
  return [answer.status];
}

const protocols = fc.constantFrom(...OLD);

fuzz(
  'a damaged URL',
  fc.tuple(protocols, damaged(fc.constantFrom(...URLS), ['$links', '/*'])),
  ([protocol, url]) => statusOf(`GET ${protocol}/${url.toWellFormed()}`),
);

for (const [type, bodies, pieces] of [
  ['application/atom+xml', XML_BODIES, XML_PIECES],
  [
    'application/json',
    JSON_BODIES.map(([line, body]) => [line, JSON.stringify(body)]),
    ['"results"', '"__metadata"', '"d"'],
  ],
] as [string, [string, string][], string[]][]) {
  const requests = fc
    .constantFrom(...bodies)
    .chain(([line, body]) => fc.tuple(protocols, fc.constant(line), damaged(fc.constant(body), pieces)));
  fuzz(`a damaged body of ${type}`, requests, ([protocol, line, body]) =>
    statusOf(line.replace(' ', ` ${protocol}/`), body, { 'content-type': type }),
  );
}

import { ForbiddenException, type Type } from '@nestjs/common';
import {
  EnableQuery,
  type ModelBuilder,
  ODataController,
  type ODataServiceOptions,
  type QueryNode,
  type QuerySettings,
} from 'nestjs-versioned-odata';
import { TestApp } from '../support/test-app.js';
import { idsOf, Product, PRODUCTS, Review, REVIEWS, shop, shopModel } from './shop.fixture.js';

function controller(name: string, rows: unknown[], settings?: QuerySettings): Type {
  @ODataController(name)
  class Controller {
    @EnableQuery(settings)
    get() {
      return rows;
    }
  }
  return Controller;
}

interface Setup {
  handler?: QuerySettings;
  reviews?: QuerySettings;
  query?: ODataServiceOptions['query'];
  model?: (builder: ModelBuilder) => unknown;
}

let app: TestApp;
afterEach(() => app.close());

async function start({ handler, reviews, query, model = () => undefined }: Setup) {
  const controllers = [controller('Products', PRODUCTS, handler), controller('Reviews', REVIEWS, reviews)];
  app = await TestApp.start(shop(controllers, { service: { query, model: [shopModel, model] } }));
}

/** `refused` maps each path to a part of its message. */
async function check(setup: Setup, accepted: string[], refused: Record<string, string>) {
  await start(setup);
  for (const path of accepted) expect([path, (await app.send(`/odata/${path}`)).status]).toEqual([path, 200]);
  for (const [path, part] of Object.entries(refused)) {
    const { status, json } = await app.send(`/odata/${path}`);
    expect([path, status, json.error?.message]).toEqual([path, 400, expect.stringContaining(part)]);
  }
}

const all = (part: string, ...paths: string[]) => Object.fromEntries(paths.map((path) => [path, part]));

const FILTERS_ON_STARS = [
  'Reviews?$filter=stars gt 1',
  'Reviews?$filter=1 in [stars,id]',
  'Reviews?$filter=stars in (1,2)',
  'Reviews?$filter=@p&@p=stars gt 1',
  'Reviews/$count?$filter=stars gt 1',
  'Reviews/$filter(stars gt 1)',
  'Reviews?$compute=stars as s&$filter=s gt 1',
  'Reviews?$apply=filter(stars gt 1)',
  'Reviews?$apply=aggregate(stars with max as m)&$filter=m gt 1',
  'Products?$filter=reviews/any(r:r/stars gt 1)',
  'Products?$filter=$root/Reviews(1)/stars gt 1',
  'Products?$orderby=reviews/$count($filter=stars gt 1)',
  'Products?$expand=reviews($filter=stars gt 1)',
  'Products?$expand=reviews/$ref($filter=stars gt 1)',
  'Products?$expand=reviews/$count($filter=stars gt 1)',
  'Products(1)/reviews?$filter=stars gt 1',
];

describe("a handler's settings", () => {
  it('allow everything unless narrowed', () => check({}, FILTERS_ON_STARS, {}));

  it('narrow the options, at every depth', () =>
    check(
      { handler: { allowedQueryOptions: ['$expand', '$top'] } },
      ['Products?$top=1&$count=false', 'Products?$expand=reviews($top=1)'],
      {
        ...all(
          '$filter is not allowed',
          'Products?$filter=true',
          'Products?$expand=reviews($filter=true)',
          'Products/$filter(true)',
        ),
        ...all(
          '$count is not allowed',
          'Products?$count=true',
          'Products/$count',
          'Products?$expand=reviews/$count',
        ),
        'Products?$format=json': '$format is not allowed',
        'Products?$expand=reviews($skip=1)': '$skip is not allowed',
      },
    ));

  it('narrow operators and functions', () =>
    check(
      {
        handler: {
          allowedLogicalOperators: ['eq', 'in'],
          allowedArithmeticOperators: ['add'],
          allowedFunctions: ['mathFunctions', 'length'],
        },
      },
      ['Products?$filter=round(price) add 1 eq length(name)', 'Products?$filter=id in (1)'],
      {
        'Products?$filter=id ne 1': "'ne' is not allowed",
        'Products?$filter=id eq 1 or id eq 2': "'or' is not allowed",
        'Products?$filter=-price eq 1': "'sub' is not allowed",
        'Products?$orderby=price divby 2': "'divby' is not allowed",
        "Products?$filter=tolower(name) in ('a')": "'tolower' is not allowed",
        'Products?$compute=trim(name) as t': "'trim' is not allowed",
        'Products?$filter=reviews/any()': "'any' on a collection is not allowed",
      },
    ));

  it('hold a list of properties wherever the type is reached', () =>
    check(
      { reviews: { allowedFilterProperties: ['id'] } },
      ['Reviews?$filter=id eq 1&$orderby=stars', 'Products?$filter=price gt 1'],
      all("Filtering on 'stars' of Review is not allowed", ...FILTERS_ON_STARS),
    ));

  it('keep what may not be filtered on out of $search', async () => {
    await start({ reviews: { allowedFilterProperties: ['id'] } });
    expect([
      idsOf(await app.get('/odata/Reviews?$search=fine')),
      idsOf(await app.get('/odata/Products?$search=TEA')),
    ]).toEqual([[], [1]]);
  });

  it('have lists for sorting, selecting and expanding too', () =>
    check(
      {
        handler: {
          allowedOrderByProperties: ['name'],
          allowedSelectProperties: ['name'],
          allowedExpandProperties: ['reviews'],
        },
      },
      ['Products?$orderby=name&$select=name&$expand=reviews($orderby=stars)'],
      {
        ...all(
          "Sorting by 'price'",
          'Products?$orderby=name,price',
          'Products?$apply=topcount(1,price)',
          'Products?$apply=orderby(price)',
        ),
        ...all(
          "Selecting 'price'",
          'Products?$select=price',
          'Products?$compute=price as p',
          'Products?$apply=groupby((price))',
        ),
        ...all(
          "Expanding 'maker'",
          'Products?$expand=maker',
          'Products?$expand=*',
          'Products?$expand=maker/$ref',
          'Products?$compute=maker/country as c',
        ),
      },
    ));

  it('set limits, whose errors name them', () =>
    check(
      {
        handler: {
          maxTop: 2,
          maxSkip: 1,
          maxNodeCount: 5,
          maxOrderByNodeCount: 2,
          maxAnyAllExpressionDepth: 1,
          maxFunctionCallDepth: 1,
        },
      },
      [
        'Products?$top=2&$skip=1&$orderby=name,id&$filter=id in (1,2,3)',
        'Products?$filter=length(name) eq 3',
      ],
      {
        ...all('The limit is 2 (maxTop)', 'Products?$top=3', 'Products?$expand=reviews($top=3)'),
        ...all('The limit is 1 (maxSkip)', 'Products?$skip=2', 'Products?$expand=reviews($skip=2)'),
        ...all('maxNodeCount', 'Products?$filter=id in (1,2,3,4)', 'Products?$filter=@a or @a&@a=id eq 1'),
        'Products?$orderby=name,id,price': 'maxOrderByNodeCount',
        'Products?$filter=reviews/any(r:reviews/any())': 'maxAnyAllExpressionDepth',
        'Products?$filter=length(trim(name)) eq 3': 'maxFunctionCallDepth',
      },
    ));

  it('let the next links through whatever else they forbid', async () => {
    await start({ handler: { pageSize: 2, allowedQueryOptions: [] } });
    expect(idsOf(await app.get((await app.get('/odata/Products'))['@odata.nextLink']))).toEqual([3]);
  });

  it("can keep the array's own order", async () => {
    app = await TestApp.start(
      shop([controller('Products', PRODUCTS.toReversed(), { ensureStableOrdering: false, pageSize: 2 })]),
    );
    const page = await app.get('/odata/Products');
    expect([idsOf(page), idsOf(await app.get(page['@odata.nextLink']))]).toEqual([[3, 2], [1]]);
  });
});

describe("the model's settings", () => {
  it('hold a ban wherever the property can be named', () =>
    check(
      { model: (b) => b.entityType(Review).property('stars', { filterable: false }) },
      ['Reviews?$orderby=stars'],
      all("Filtering on 'stars'", ...FILTERS_ON_STARS),
    ));

  it("opt in where the service's switches are off", () =>
    check(
      {
        query: { filter: false, orderby: false, expand: false, select: false, count: false },
        model: (b) => b.entityType(Product).filter('name').count(),
      },
      ["Products?$filter=name eq 'Tea'&$count=true"],
      {
        'Products?$filter=id eq 1': 'Filtering',
        'Products?$orderby=name': 'Sorting',
        'Products?$select=name': 'Selecting',
        'Products?$expand=maker': 'Expanding',
        'Reviews/$count': 'Counting',
      },
    ));

  it("and the handler's are two gates, so the smaller maxTop holds", () =>
    check(
      {
        query: { maxTop: 1 },
        handler: { maxTop: 5 },
        model: (b) => b.entityType(Product).page({ maxTop: 9 }),
      },
      ['Products?$top=5', 'Reviews?$top=1'],
      { 'Products?$top=6': 'The limit is 5', 'Reviews?$top=2': 'The limit is 1' },
    ));

  it('are published in $metadata, with those of the handler', async () => {
    await start({
      handler: { allowedOrderByProperties: ['name'], allowedQueryOptions: ['$orderby', '$filter'] },
      model: (b) => b.entityType(Review).property('stars', { filterable: false }),
    });
    const xml = (await app.send('/odata/$metadata')).text.replace(/>\s+</g, '><');
    expect(xml).toMatch(
      /NonFilterableProperties"><Collection><PropertyPath>stars<\/PropertyPath><\/Collection>/,
    );
    expect(xml).toMatch(
      /NonSortableProperties"><Collection><PropertyPath>id<\/PropertyPath><PropertyPath>price</,
    );
    expect(xml.match(/TopSupported" Bool="false"/g)).toHaveLength(1);
  });
});

describe('the page size', () => {
  const sized = (b: ModelBuilder) => b.entityType(Product).page({ pageSize: 2 });

  it.each<[string, Setup, string | undefined, number]>([
    ["the service's", { query: { pageSize: 1 } }, undefined, 1],
    ["the model's, over the service's", { query: { pageSize: 1 }, model: sized }, undefined, 2],
    ["the handler's, over the model's", { handler: { pageSize: 1 }, model: sized }, undefined, 1],
    ['off', { handler: { pageSize: false }, model: sized }, undefined, 3],
    ['lowered by the client', { handler: { pageSize: false } }, 'odata.maxpagesize=1', 1],
    ['not raised by the client', { model: sized }, 'maxpagesize=50', 2],
    ['not lifted by the client', { model: sized }, 'odata.maxpagesize=0', 2],
  ])('is %s', async (_, setup, prefer, size) => {
    await start(setup);
    const page = await app.get('/odata/Products', prefer ? { prefer } : {});
    expect([page.value.length, '@odata.nextLink' in page]).toEqual([size, size < 3]);
  });

  it('goes by $skip where the service has switched $skiptoken off', async () => {
    await start({ query: { skiptoken: false, pageSize: 1 } });
    const { '@odata.nextLink': next } = await app.get('/odata/Products?$skip=1&$top=2');
    expect(next).toBe(`${app.origin}/odata/Products?$skip=2&$top=1`);
    expect((await app.send('/odata/Products?$skiptoken=x')).json.error.code).toBe('NotAllowed');
  });
});

describe('a validator', () => {
  it('sees each node, with the option that it stands in', async () => {
    const seen: QueryNode[] = [];
    await start({ handler: { validator: (node) => void seen.push(node) } });
    await app.get("/odata/Products?$expand=reviews($filter=contains(text,@t);$top=1)&@t='a'");
    expect(seen).toEqual(
      expect.arrayContaining([
        { kind: 'property', option: '$expand', name: 'reviews', owner: Product },
        { kind: 'function', option: '$filter', name: 'contains' },
        { kind: 'property', option: '$filter', name: 'text', owner: Review },
        { kind: 'constant', option: '$filter', value: 'a', type: 'Edm.String' },
        { kind: 'top', option: '$top', value: 1 },
      ]),
    );
  });

  it("extends or replaces the handler's settings, for one handler or the service", async () => {
    const noSecrets: QuerySettings['validator'] = (node, byDefault) => {
      if (node.kind === 'constant' && node.value === 'secret') throw new Error('No secrets, please.');
      if (node.kind === 'constant' && node.value === 'staff') throw new ForbiddenException();
      byDefault();
    };
    const anyTop: QuerySettings['validator'] = (node, byDefault) => node.kind === 'top' || byDefault();
    await check(
      { query: { validator: noSecrets }, handler: { maxTop: 1, maxSkip: 1, validator: anyTop } },
      ['Products?$top=9'],
      {
        'Products?$skip=9': 'maxSkip',
        ...all(
          'No secrets, please.',
          "Products?$filter=name eq 'secret'",
          "Reviews?$filter=text eq 'secret'",
        ),
      },
    );
    expect((await app.send("/odata/Products?$filter=name eq 'staff'")).status).toBe(403);
  });

  it("cannot lift the model's bans", () =>
    check(
      {
        reviews: { validator: () => undefined },
        model: (b) => b.entityType(Review).property('stars', { filterable: false }),
      },
      [],
      { 'Reviews?$filter=stars gt 1': 'Filtering' },
    ));
});

it('a service can ignore the case of strings', async () => {
  await start({ query: { ignoreCase: true } });
  expect(idsOf(await app.get("/odata/Products?$filter=name eq 'TEA' or startswith(name,'coc')"))).toEqual([
    1, 3,
  ]);
});

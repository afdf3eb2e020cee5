import { Headers } from '@nestjs/common';
import {
  EnableQuery,
  ODataController,
  ODataModule,
  ODataQuery,
  ODataQueryOptions,
  ODataRoute,
} from 'nestjs-versioned-odata';
import { typeormData } from 'nestjs-versioned-odata/typeorm';
import { useApp } from '../support/test-app.js';
import { Customer, salesDatabase, salesModel } from './sales.fixture.js';
import { idsOf, Product, PRODUCTS, REVIEWS, shop } from './shop.fixture.js';

describe('a handler that takes ODataQueryOptions', () => {
  let handle: (options: ODataQueryOptions<Product>) => unknown;

  @ODataController()
  class ProductsController {
    @ODataRoute()
    get(@ODataQuery() options: ODataQueryOptions<Product>) {
      return handle(options);
    }
  }
  @ODataController()
  class ReviewsController {
    @EnableQuery({ maxTop: 2 })
    get(@ODataQuery() options: ODataQueryOptions, @Headers('x-apply') applies: string) {
      return applies ? options.applyTo(REVIEWS) : REVIEWS;
    }
  }
  const app = useApp(shop([ProductsController, ReviewsController]));

  it('sees the texts and what they name', async () => {
    let seen!: ODataQueryOptions<Product>;
    handle = (options) => (seen = options).applyTo(PRODUCTS);
    await app().get('/odata/Products?filter=price%20gt+4&$top=5&$count=true&mine=1');
    expect(seen).toMatchObject({
      raw: { $filter: 'price gt 4', $top: '5', $count: 'true' },
      top: 5,
      skip: undefined,
      count: true,
    });
    expect(seen.nodes).toContainEqual({ kind: 'property', option: '$filter', name: 'price', owner: Product });
  });

  it('gets the same answer from applyTo as @EnableQuery gives, and nothing is applied twice', async () => {
    handle = (options) => options.applyTo(PRODUCTS, { pageSize: 1 });
    const page = await app().get(
      '/odata/Products?$skip=1&$count=true&$select=name&$expand=reviews($count=true;$select=stars)&$compute=price mul 2 as twice&$orderby=twice',
    );
    expect(page).toMatchObject({
      '@odata.count': 3,
      value: [{ '@odata.id': `${app().origin}/odata/Products(3)`, name: 'Cocoa', 'reviews@odata.count': 0 }],
    });
    expect((await app().get(page['@odata.nextLink'])).value).toMatchObject([
      { name: 'Coffee', reviews: [{ stars: 4 }] },
    ]);
    expect(
      (await app().get('/odata/Products?$apply=aggregate(price with sum as total)')).value,
    ).toMatchObject([{ total: 15.75 }]);
    expect((await app().send('/odata/Products/$count?$filter=price gt 4')).text).toBe('2');
  });

  it('may change the instances that it gets, and not its own data by that', async () => {
    handle = async (options) => {
      const products = await options.applyTo(PRODUCTS);
      for (const product of products) product.name = product instanceof Product ? '***' : '?';
      return products.slice(1);
    };
    expect(await app().get('/odata/Products?$filter=id lt 3&$count=true')).toMatchObject({
      '@odata.count': 2,
      value: [{ id: 2, name: '***' }],
    });
    expect(PRODUCTS[1]!.name).toBe('Coffee');
  });

  it('answers 400 for what validate refuses, which applyTo does not check', async () => {
    handle = (options) => {
      options.only('$top').validate({ maxTop: 1, allowedQueryOptions: ['$top'] });
      return options.applyTo(PRODUCTS, { maxSkip: 0 });
    };
    expect((await app().send('/odata/Products?$top=2')).json.error).toMatchObject({
      code: 'LimitExceeded',
      target: '$top',
    });
    expect(idsOf(await app().get('/odata/Products?$top=1&$skip=1'))).toEqual([2]);
  });

  it('can leave options out, or apply one alone', async () => {
    handle = (options) => options.applyTo(PRODUCTS, undefined, ['$top']);
    expect(idsOf(await app().get('/odata/Products?$top=1&$filter=id gt 1'))).toEqual([2, 3]);
    handle = (options) => options.only('$top').applyTo(PRODUCTS);
    expect(idsOf(await app().get('/odata/Products?$top=1'))).toEqual([1]);
  });

  it.each<[string, typeof handle, string]>([
    ['$top=1&$filter=id gt 1', (options) => options.only('$top').applyTo(PRODUCTS), '$filter'],
    ['$top=1&$expand=reviews', (options) => options.only('$top').applyTo(PRODUCTS), '$expand'],
    ['$top=1&$orderby=price', (options) => PRODUCTS.slice(0, options.top), '$orderby'],
    ['$top=1&$apply=aggregate($count as n)', (options) => PRODUCTS.slice(0, options.top), '$apply'],
    ['$top=1&$count=true', (options) => PRODUCTS.slice(0, options.top), '$count'],
  ])('has %s refused if it applies only a part', async (query, handler, target) => {
    handle = handler;
    expect(await app().send(`/odata/Products?${query}`)).toMatchObject({
      status: 400,
      json: { error: { target } },
    });
  });

  it('loses no row to a page or a count between two steps', async () => {
    const many = Array.from({ length: 1500 }, (_, id) => ({ ...PRODUCTS[0]!, id }));
    handle = async (options) => options.applyTo(await options.only('$filter').applyTo(many), {}, ['$filter']);
    const page = await app().get('/odata/Products?$filter=id ge 10&$count=true&$orderby=id desc&$top=1');
    expect(page).toMatchObject({ '@odata.count': 1490, value: [{ id: 1499 }] });
    expect((await app().send('/odata/Products/$count?$filter=id lt 1200')).text).toBe('1200');
  });

  it('keeps the key in copies of what it gets', async () => {
    handle = async (options) => (await options.applyTo(PRODUCTS)).map((product) => ({ ...product }));
    const { value } = await app().get('/odata/Products?$select=name&$top=1');
    expect(value).toEqual([{ '@odata.id': `${app().origin}/odata/Products(1)`, name: 'Tea' }]);
  });

  it('has the options applied for it if it takes on none', async () => {
    handle = (options) => (options.validate(), PRODUCTS);
    expect(idsOf(await app().get('/odata/Products?$filter=id gt 1&$top=1'))).toEqual([2]);
  });

  it('has its own page shaped for it, in its own order', async () => {
    handle = (options) => (options.raw.$orderby ? PRODUCTS.toReversed() : PRODUCTS).slice(options.skip);
    const { value } = await app().get(
      '/odata/Products?$orderby=id desc&$skip=1&$select=id&$expand=reviews($filter=stars gt 4)',
    );
    expect(value).toEqual([
      { id: 2, reviews: [] },
      { id: 1, reviews: [REVIEWS[0]] },
    ]);
  });

  it('can page by itself, and give the count', async () => {
    handle = (options) => (options.setCount(PRODUCTS.length), PRODUCTS.slice(options.skip));
    expect(await app().get('/odata/Products?$skip=2&$count=true&$select=id')).toMatchObject({
      '@odata.count': 3,
      value: [{ id: 3 }],
    });
  });

  it('is never walked from', async () => {
    handle = () => PRODUCTS;
    expect((await app().send('/odata/Products(1)')).status).toBe(404);
  });

  it.each([[{}], [{ 'x-apply': 'yes' }]])(
    'beside @EnableQuery has them validated, and applied once (%j)',
    async (headers) => {
      expect(idsOf(await app().get('/odata/Reviews?$skip=1', headers))).toEqual([2, 3]);
      expect((await app().send('/odata/Reviews?$top=3', { headers })).status).toBe(400);
    },
  );
});

describe('applyTo on a query', () => {
  const { dataSource, statements, open } = salesDatabase();
  beforeAll(() => open());
  afterAll(() => dataSource.destroy());

  @ODataController()
  class CustomersController {
    @ODataRoute()
    async get(@ODataQuery(Customer) options: ODataQueryOptions<Customer>) {
      const customers = await options.applyTo(dataSource.getRepository(Customer));
      return customers.map((customer) => ({ ...customer, name: customer.name.toUpperCase() }));
    }
  }
  const app = useApp({
    imports: [
      ODataModule.forRoot({
        services: [{ routePrefix: '', model: salesModel, data: typeormData(dataSource) }],
      }),
    ],
    controllers: [CustomersController],
  });

  it('runs in the database', async () => {
    statements.length = 0;
    expect((await app().get("/Customers?$filter=name eq 'Bo'&$expand=orders")).value).toMatchObject([
      { name: 'BO', orders: [{ id: 3 }] },
    ]);
    expect(statements.map(({ parameters }) => parameters.includes('Bo'))).toEqual([true, false]);
  });
});

import { Param } from '@nestjs/common';
import {
  EnableQuery,
  Key,
  ODataController,
  ODataModule,
  ODataRoute,
  ODataRoutePrefix,
  Property,
} from 'nestjs-versioned-odata';
import { of } from 'rxjs';
import { useApp } from '../support/test-app.js';
import { idsOf, MAKERS, PRODUCTS, REVIEWS, shop } from './shop.fixture.js';

describe('one get()', () => {
  @ODataController()
  class ProductsController {
    @EnableQuery()
    get() {
      return PRODUCTS;
    }

    getReviews() {
      throw new Error('A helper is no route.');
    }
  }
  const app = useApp(shop([ProductsController]));

  it.each([
    ['Products(2)/maker', '#Makers/$entity', { code: 'a/b', country: 'Peru' }],
    ['Products/2/name', '#Products(2)/name', { value: 'Coffee' }],
    ['Products(id=1)/reviews(2)', '#Reviews/$entity', { id: 2, stars: 2, text: null }],
    ['Products(@k)/price?@k=3', '#Products(3)/price', { value: 5.25 }],
    ['Products(2)/maker/country', "#Makers('a%2Fb')/country", { value: 'Peru' }],
    ['Products(1)/reviews?$filter=stars gt 2', '#Reviews', { value: [REVIEWS[0]] }],
    ['Products(3)/reviews', '#Reviews', { value: [] }],
  ])('serves %s', async (path, fragment, body) => {
    expect(await app().get(`/odata/${path}`)).toEqual({
      '@odata.context': `${app().origin}/odata/$metadata${fragment}`,
      ...body,
    });
  });

  it.each([
    ['Products/$count', '3'],
    ['Products/$count?$filter=price gt 5', '2'],
    ['Products(1)/reviews/$count', '2'],
    ['Products(3)/price/$value', '5.25'],
  ])('gives the bare value of %s', async (path, text) => {
    expect(await app().send(`/odata/${path}`)).toMatchObject({
      text,
      headers: { 'content-type': 'text/plain;charset=utf-8' },
    });
  });

  it.each(['Products(1)/maker', 'Products(1)/reviews(2)/text', 'Products(1)/reviews(2)/text/$value'])(
    'answers 204 for the null at %s',
    async (path) => {
      expect(await app().send(`/odata/${path}`)).toMatchObject({ status: 204, text: '' });
    },
  );

  it.each([
    'Products(9)',
    'Products(9)/name',
    'Products(9)/maker',
    'Products(9)/reviews',
    'Products(9)/reviews/$count',
    'Products(1)/reviews(3)',
    'Products(1)/maker/country',
    'Products(1)/maker/country/$value',
  ])('answers 404 for the missing entity in %s', async (path) => {
    expect(await app().send(`/odata/${path}`)).toMatchObject({
      status: 404,
      json: { error: { code: 'EntityNotFound' } },
    });
  });

  it('answers HEAD with the length and no body', async () => {
    const [head, get] = [
      await app().send('/odata/Products', { method: 'HEAD' }),
      await app().send('/odata/Products'),
    ];
    expect([head.text, head.headers['content-length']]).toEqual(['', String(get.text.length)]);
  });

  it('sends OData-Version once, and leaves api-version to an unversioned app', async () => {
    const { rawHeaders, status } = await app().send('/odata/Products?api-version=7');
    expect([status, rawHeaders.filter((name) => /^odata-version$/i.test(name))]).toEqual([
      200,
      ['OData-Version'],
    ]);
  });

  it("leaves the handler's array as it was", async () => {
    expect(idsOf(await app().get('/odata/Products?$orderby=price desc'))).toEqual([2, 3, 1]);
    expect(PRODUCTS.map(({ id }) => id)).toEqual([1, 2, 3]);
  });
});

describe('more specific handlers', () => {
  const calls: unknown[] = [];

  @ODataController()
  class ProductsController {
    @EnableQuery()
    getProducts() {
      return PRODUCTS;
    }

    @ODataRoute()
    getProduct(@Param('key') key: number) {
      calls.push(key);
      return Promise.resolve(PRODUCTS.find(({ id }) => id === key));
    }

    @EnableQuery()
    getReviews() {
      return of(REVIEWS.slice(1));
    }

    @ODataRoute('({key})/name')
    shout(@Param('key') key: number) {
      return key === 3 ? null : `PRODUCT ${key}`;
    }

    @EnableQuery()
    @ODataRoute('/Makers')
    async *makers() {
      yield* MAKERS;
    }
  }

  @ODataController()
  @ODataRoutePrefix('Makers({code})')
  class AnyName {
    @ODataRoute('')
    all(@Param() params: object) {
      calls.push(params);
      return MAKERS;
    }
  }
  const app = useApp(shop([ProductsController, AnyName]));
  beforeEach(() => void (calls.length = 0));

  it('get their key already typed, and the rest of the path is walked from them', async () => {
    expect(await app().get('/odata/Products(2)/price')).toMatchObject({ value: 7 });
    expect(calls).toEqual([2]);
  });

  it('are never walked past', async () => {
    expect(idsOf(await app().get('/odata/Products(1)/reviews'))).toEqual([2, 3]);
    expect(await app().get('/odata/Products(1)/reviews(3)/stars')).toMatchObject({ value: 4 });
    expect((await app().send('/odata/Products(1)/name/$value')).text).toBe('PRODUCT 1');
  });

  it('mean 404 by nothing, and a null value by null', async () => {
    expect((await app().send('/odata/Products(9)')).status).toBe(404);
    expect((await app().send('/odata/Products(3)/name')).status).toBe(204);
  });

  it('may return an async iterable', async () => {
    expect((await app().get('/odata/Makers')).value).toEqual(MAKERS);
  });

  it('are held to their key when they return a collection', async () => {
    expect(await app().get("/odata/Makers('a%2Fb')")).toMatchObject({ country: 'Peru' });
    expect((await app().send("/odata/Makers('other')")).status).toBe(404);
    expect(calls).toEqual([{ code: 'a/b' }, { code: 'other' }]);
  });

  it('refuse query options unless they enable them', async () => {
    expect((await app().send('/odata/Products(1)?$select=name')).json.error.message).toBe(
      'The query option $select is not enabled on this route.',
    );
    expect((await app().send('/odata/Products(1)?$format=json')).status).toBe(200);
  });
});

describe('keys', () => {
  class Car {
    @Key() make!: string;
    @Key({ type: 'Edm.Int64' }) serial!: bigint;
    @Property() colour!: string;
  }
  let seen: unknown;

  @ODataController('Cars')
  class CarsController {
    @ODataRoute()
    get(@Param('keyMake') make: string, @Param('keySerial') serial: bigint, @Param('key') key: object) {
      seen = key;
      return { make, serial, colour: 'red' };
    }
  }
  const app = useApp({
    imports: [
      ODataModule.forRoot({
        services: [{ routePrefix: '', model: (builder) => builder.entitySet('Cars', Car) }],
      }),
    ],
    controllers: [CarsController],
  });

  it.each([
    "Cars(make='O''B',serial=9007199254740993)",
    "Cars(serial=9007199254740993, make='O''B')",
    "Cars/O'B/9007199254740993",
  ])('are composite in %s', async (path) => {
    expect((await app().send(`/${path}`)).text).toContain('"make":"O\'B","serial":9007199254740993');
    expect(seen).toEqual({ make: "O'B", serial: 9007199254740993n });
  });

  it.each([
    "Cars('a')",
    "Cars(make='a')",
    "Cars(make='a',make='b')",
    "Cars(make='a',serial='b')",
    "Cars(make='a',year=1)",
    'Cars/a',
  ])('are refused in %s', async (path) => {
    expect(await app().send(`/${path}`)).toMatchObject({
      status: 400,
      json: { error: { code: 'InvalidKey' } },
    });
  });
});

import { createHash } from 'node:crypto';
import {
  type MiddlewareConsumer,
  Module,
  Param,
  Query,
  RequestMethod,
  UnauthorizedException,
  UseGuards,
} from '@nestjs/common';
import { EnableQuery, ODataController, ODataRoute } from 'nestjs-versioned-odata';
import { useApp } from '../support/test-app.js';
import { idsOf, PRODUCTS, REVIEWS, shop } from './shop.fixture.js';

const text = { 'content-type': 'text/plain' };

describe('a more specific handler', () => {
  @ODataController()
  class ProductsController {
    @EnableQuery({ pageSize: 1 })
    get() {
      return PRODUCTS;
    }

    @EnableQuery()
    @UseGuards({
      canActivate: (context: any) => 'authorization' in context.switchToHttp().getRequest().headers,
    })
    getProduct(@Param('key') key: number) {
      return { ...PRODUCTS[key - 1], name: 'Special' };
    }

    @ODataRoute()
    getReviews() {
      return REVIEWS.slice(2);
    }
  }
  const app = useApp(shop([ProductsController]));

  it.each([
    'Products(1)',
    'Products/Default.Product(1)',
    'Products(1)/Default.Product',
    'Products/$filter(true)(1)',
    'Products/$filter(true)/1',
  ])('is not passed by %s', async (path) => {
    expect((await app().send(`/odata/${path}`)).status).toBe(403);
    expect(await app().get(`/odata/${path}`, { authorization: 'yes' })).toMatchObject({
      id: 1,
      name: 'Special',
    });
  });

  it('has a filter before its key applied to its result', async () => {
    const { status } = await app().send('/odata/Products/$filter(price gt 5)(1)', {
      headers: { authorization: 'yes' },
    });
    expect(status).toBe(404);
  });

  it('is not passed on the way to a navigation property', async () => {
    expect(idsOf(await app().get('/odata/Products(1)/Default.Product/reviews'))).toEqual([3]);
    expect((await app().send('/odata/Products/$filter(true)(1)/reviews')).status).toBe(501);
  });

  it('would get the next link of an expansion, which therefore comes whole', async () => {
    const { value } = await app().get('/odata/Products?$expand=reviews');
    expect(value).toEqual([expect.objectContaining({ reviews: REVIEWS.slice(0, 2) })]);
  });
});

describe("middleware that is bound to an entity's path and method", () => {
  @ODataController()
  class ProductsController {
    @EnableQuery()
    get() {
      return PRODUCTS;
    }
  }
  @Module(shop([ProductsController]))
  class AppModule {
    configure(consumer: MiddlewareConsumer) {
      const deny = () => {
        throw new UnauthorizedException();
      };
      consumer.apply(deny).forRoutes({ path: 'odata/Products/:id', method: RequestMethod.GET });
    }
  }
  const app = useApp(AppModule);

  it.each(['Products(1)', 'Products(1)/Default.Product', 'Products(1)/name', 'Products/$filter(true)(1)'])(
    'runs for %s',
    async (path) => {
      expect((await app().send(`/odata/${path}`)).status).toBe(401);
    },
  );

  it('runs for a query in the body, and not for the collection', async () => {
    const posted = await app().send('/odata/Products(1)/$query', {
      method: 'POST',
      headers: text,
      body: '$select=id',
    });
    expect([posted.status, (await app().send('/odata/Products')).status]).toEqual([401, 200]);
  });
});

describe('a query in the body', () => {
  @ODataController()
  class ProductsController {
    @EnableQuery({ pageSize: 2 })
    get(@Query('least') least = '0') {
      return new Map(
        PRODUCTS.filter(({ price }) => price >= Number(least)).map((product) => [product.id, product]),
      );
    }
  }
  const app = useApp(shop([ProductsController]));
  const post = (body: string, query = '') =>
    app().send(`/odata/Products/$query${query}`, { method: 'POST', headers: text, body });

  it("leaves the app's own parameters to the URL", async () => {
    expect(idsOf((await post('$top=2', '?least=5')).json)).toEqual([2, 3]);
    expect((await post('least=5')).json.error.message).toContain("'least', which is no system query option");
  });

  it('has a next link that can be followed, however long it is written', async () => {
    const { json } = await post(
      `$filter=${Array.from({ length: 1000 }, (_, i) => `id eq ${i}`).join(' or ')}&$select=id`,
    );
    expect(idsOf(json)).toEqual([1, 2]);
    expect((await app().get(json['@odata.nextLink'])).value).toEqual([{ id: 3 }]);
    expect((await app().send(json['@odata.nextLink'].replace('$packed=', '$packed=_'))).status).toBe(400);
  });

  it('is refused rather than given a next link that is too long even when packed', async () => {
    const noise = createHash('shake256', { outputLength: 20_000 }).digest('hex');
    expect((await post(`$filter=name ne '${noise}'`)).json.error.message).toContain(
      'at most 2 rows at a time',
    );
    expect(idsOf((await post(`$filter=name ne '${noise}'&$top=2&$skip=2`)).json)).toEqual([3]);
  });
});

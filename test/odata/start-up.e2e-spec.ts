import { All, Controller, Get, Post, Res, type Type } from '@nestjs/common';
import {
  ApiVersion,
  EnableQuery,
  EntitySetController,
  ODataController,
  ODataModule,
  ODataRoute,
} from 'nestjs-versioned-odata';
import { startUpError } from '../support/test-app.js';
import { Product, PRODUCTS, Review, shop, shopModel } from './shop.fixture.js';

/** A controller of Products with one method, under the given decorators. */
function controller(methodName: string, ...decorators: MethodDecorator[]): Type {
  class ProductsController {
    [methodName]() {
      return PRODUCTS;
    }
  }
  const descriptor = Object.getOwnPropertyDescriptor(ProductsController.prototype, methodName)!;
  for (const decorate of decorators) decorate(ProductsController.prototype, methodName, descriptor);
  ODataController()(ProductsController);
  return ProductsController;
}

const takesResponse: MethodDecorator = (target, key) => Res()(target, key, 0);

describe('start-up stops, naming the class and method,', () => {
  it.each<[string, Type, RegExp]>([
    [
      'for a name that fits no convention',
      controller('findAll', EnableQuery()),
      /ProductsController\.findAll has no route: .*no routing convention/,
    ],
    [
      'for an unknown property in a template',
      controller('a', ODataRoute('({key})/reviws')),
      /ProductsController\.a .*Did you mean 'reviews'\?/,
    ],
    ['for a malformed template', controller('a', ODataRoute('({key}')), /ProductsController\.a .*position/],
    [
      'for a literal key in a template',
      controller('a', ODataRoute('(1)')),
      /ProductsController\.a .*placeholder/,
    ],
    [
      'for a placeholder used twice',
      controller('a', ODataRoute('({id})/reviews({id})')),
      /ProductsController\.a .*two route parameters named 'id'/,
    ],
    [
      'for an unknown property in a setting',
      controller('get', EnableQuery({ allowedOrderByProperties: ['prize'] })),
      /ProductsController\.get: 'prize' .*'price'/,
    ],
    [
      'for an unknown setting',
      controller('get', EnableQuery({ pagesize: 5 } as any)),
      /ProductsController\.get: .*Did you mean 'pageSize'/,
    ],
    [
      'for a setting out of range',
      controller('get', EnableQuery({ pageSize: 0 })),
      /ProductsController\.get: 'pageSize' must be/,
    ],
    [
      'for an unknown function in a setting',
      controller('get', EnableQuery({ allowedFunctions: ['x' as any] })),
      /'allowedFunctions' must be a list of/,
    ],
    [
      'for a type that is not the route’s',
      controller('get', EnableQuery({ type: Review })),
      /ProductsController\.get names the class Review/,
    ],
    [
      "for a path in Nest's decorator",
      controller('get', Get('all'), EnableQuery()),
      /ProductsController\.get has a path/,
    ],
    ["for Nest's decorator alone", controller('post', Post()), /ProductsController\.post is no OData route/],
    [
      'for a template that ends in $query',
      controller('a', ODataRoute('$query')),
      /ProductsController\.a .*cannot hold \/\$query/,
    ],
    [
      'for a route of every method',
      controller('get', All(), EnableQuery()),
      /ProductsController\.get has @All/,
    ],
    ['for a controller with no route', controller('get'), /ProductsController has no route/],
    [
      'for a handler that answers by itself',
      controller('get', takesResponse, EnableQuery()),
      /ProductsController\.get takes @Res\(\)/,
    ],
  ])('%s', async (_, type, message) => {
    expect(await startUpError(shop([type]))).toMatch(message);
  });

  it('for two handlers of one route and version', async () => {
    const both = [
      controller('get', ApiVersion('1.0', '2.0'), EnableQuery()),
      controller('getProducts', ApiVersion('2.0'), EnableQuery()),
    ];
    expect(await startUpError(shop(both))).toMatch(
      /ProductsController\.get and ProductsController\.getProducts both serve GET Products in version 2\.0/,
    );
  });

  it('for a controller whose set no model has', async () => {
    @ODataController()
    class ProductController {
      @EnableQuery()
      get() {
        return [];
      }
    }
    expect(await startUpError(shop([ProductController]))).toMatch(
      /ProductController\.get .*Unknown entity set 'Product'.*'Products'/,
    );
  });

  it('for an override that has lost the decorators of its route', async () => {
    @ODataController('Products')
    class Overriding extends controller('get', EnableQuery()) {
      get() {
        return [];
      }
    }
    expect(await startUpError(shop([Overriding]))).toMatch(/Overriding\.get has lost its route decorators/);
  });

  it('for an app that has not imported the module', async () => {
    expect(await startUpError({ controllers: [controller('get', EnableQuery())] })).toMatch(
      /must import ODataModule/,
    );
  });

  it('for a service that does not exist', async () => {
    @ODataController('Products', { service: 'sales' })
    class Pinned {}
    expect(await startUpError(shop([Pinned]))).toMatch(
      /@ODataController on Pinned: 'service' must be a list of odata/,
    );
  });

  it('for our decorators on a plain controller that lack what they need', async () => {
    @Controller('a')
    class WithRoute {
      @ODataRoute()
      get() {}
    }
    @Controller('b')
    class WithoutType {
      @Get()
      @EnableQuery()
      list() {}
    }
    expect(await startUpError(shop([WithRoute]))).toMatch(/WithRoute\.get .*needs @ODataController/);
    expect(await startUpError(shop([WithoutType]))).toMatch(/WithoutType\.list .*@EnableQuery\(\{ type \}\)/);
  });

  it('for an EntitySetController that has no data, or whose route is overridden', async () => {
    @ODataController('Products')
    class NoData extends EntitySetController(Product) {}
    @ODataController('Products')
    class Overriding extends EntitySetController(Product) {
      get() {
        return [];
      }
    }
    expect(await startUpError(shop([NoData]))).toMatch(/NoData serves its set from the service's 'data'/);
    expect(await startUpError(shop([Overriding]))).toMatch(/Overriding\.get overrides a route/);
  });
});

describe("start-up stops for the module's options:", () => {
  const service = { routePrefix: 'odata', model: shopModel };

  it.each<[any, RegExp]>([
    [{ service: [service] }, /no setting 'service'\. Did you mean 'services'/],
    [{ services: [{ model: shopModel }] }, /services\[0\] needs a 'routePrefix'/],
    [{ services: [{ ...service, protocol: 'v1' }] }, /'protocol' must be 'v4', 'v3' or 'v2'/],
    [{ services: [{ ...service, query: { maxTop: -1 } }] }, /services\[0\]\.query: 'maxTop' must be/],
    [{ services: [{ ...service, data: {} }] }, /'data' must be the result of typeormData/],
    [{ services: [{ ...service, routePrefix: 'a/:b' }] }, /cannot hold ':b'/],
    [{ services: [service, { ...service, routePrefix: '/OData/' }] }, /Two services have the route prefix/],
  ])('%j', async (options, message) => {
    expect(await startUpError({ imports: [ODataModule.forRoot(options)] })).toMatch(message);
  });
});

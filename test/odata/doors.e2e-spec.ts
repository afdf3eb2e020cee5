import {
  type CanActivate,
  type ExecutionContext,
  Headers,
  Inject,
  Injectable,
  Module,
  Param,
  Scope,
  SetMetadata,
  type Type,
  UseGuards,
} from '@nestjs/common';
import { APP_GUARD, Reflector, REQUEST } from '@nestjs/core';
import {
  ApiVersion,
  type DataContext,
  EnableQuery,
  EntitySetController,
  ODataController,
  ODataModule,
  ODataQuery,
  type ODataQueryOptions,
  ODataRoute,
} from 'nestjs-versioned-odata';
import { typeormData } from 'nestjs-versioned-odata/typeorm';
import type { Repository } from 'typeorm';
import { TestApp, useApp } from '../support/test-app.js';
import { Customer, Order, salesDatabase, salesModel } from './sales.fixture.js';
import { idsOf, PRODUCTS, shop } from './shop.fixture.js';

const { dataSource, open } = salesDatabase();
beforeAll(() => open());
afterAll(() => dataSource.destroy());

const sales = (controllers: Type[], more: object = {}, versioning?: object) => ({
  imports: [
    ODataModule.forRoot({
      versioning,
      services: [{ routePrefix: 'odata', model: salesModel, data: typeormData(dataSource) }],
    }),
  ],
  controllers,
  ...more,
});
const ordersOf = (tenant: unknown) =>
  dataSource.getRepository(Order).createQueryBuilder('o').where('o.tenant = :tenant', { tenant });

async function answerOf(module: object, path: string) {
  const app = await TestApp.start(module);
  return app.send(`/odata/${path}`).finally(() => app.close());
}

@Injectable()
class HasTenant implements CanActivate {
  canActivate(context: ExecutionContext) {
    return 'x-tenant' in context.switchToHttp().getRequest().headers;
  }
}

@ODataController('Customers')
class CustomersController extends EntitySetController(Customer) {}

const WAYS_INTO_ORDERS = [
  'Customers?$expand=orders',
  'Customers?$expand=*',
  'Customers?$expand=orders/$ref',
  'Customers?$expand=orders/$count',
  'Customers(1)/orders',
  'Customers(1)/orders/$count',
  'Customers(1)/orders(1)/amount',
  'Customers?$filter=orders/any()',
  'Customers?$filter=@p&@p=orders/all(o:o/amount gt 1)',
  'Customers?$orderby=orders/$count',
  'Customers?$compute=orders/$count as n',
  'Customers?$filter=$root/Orders(2)/amount gt 1',
  'Customers?$apply=aggregate(orders/amount with sum as total)',
  'Customers?$apply=join(orders as o)',
];

@ODataController('Orders')
class ByParameter {
  @EnableQuery()
  @UseGuards(HasTenant)
  get(@Headers('X-Tenant') tenant: string) {
    return ordersOf(tenant);
  }
}

@Injectable({ scope: Scope.REQUEST })
class Tenant {
  constructor(@Inject(REQUEST) readonly request: any) {}
}

@ODataController('Orders')
@UseGuards(HasTenant)
class RequestScoped {
  constructor(private readonly tenant: Tenant) {}

  @EnableQuery()
  get() {
    return Promise.resolve(ordersOf(this.tenant.request.headers['x-tenant']));
  }
}

@ODataController('Orders')
class ByHook extends EntitySetController(Order, { decorators: [UseGuards(HasTenant)] }) {
  protected override source(orders: Repository<Order>, { request }: DataContext) {
    return orders.createQueryBuilder('o').where({ tenant: (request as any).headers['x-tenant'] });
  }
}

describe.each([ByParameter, RequestScoped, ByHook])(
  'Orders behind $name, in a module of its own,',
  (OrdersController) => {
    @Module({ controllers: [OrdersController], providers: [Tenant] })
    class OrdersModule {}
    const { imports } = sales([]);
    const app = useApp({ imports: [...imports, OrdersModule], controllers: [CustomersController] });
    const asA = (path: string) => app().get(`/odata/${path}`, { 'x-tenant': 'a' });

    it.each(WAYS_INTO_ORDERS)('has its guards passed by %s', async (path) => {
      expect(await app().send(`/odata/${path}`)).toMatchObject({
        status: 403,
        json: { error: { code: 'Forbidden' } },
      });
      expect((await app().send(`/odata/${path}`, { headers: { 'x-tenant': 'a' } })).status).toBe(200);
    });

    it('does not guard what stays out of it', async () => {
      expect(idsOf(await app().get('/odata/Customers'))).toEqual([1, 2]);
    });

    it("is read from its handler's query, by whichever way", async () => {
      const { value } = await asA('Customers?$expand=orders($count=true)');
      expect(
        value.map((customer: any) => [customer['orders@odata.count'], idsOf({ value: customer.orders })]),
      ).toEqual([
        [1, [1]],
        [0, []],
      ]);
      expect(idsOf(await asA('Customers(1)/orders'))).toEqual([1]);
      expect(idsOf(await asA('Customers?$filter=orders/any(o:o/amount gt 20)'))).toEqual([]);
      expect(idsOf(await asA('Customers?$filter=$root/Orders(2)/amount ne null'))).toEqual([]);
      expect((await asA('Customers?$apply=aggregate(orders/amount with sum as total)')).value).toMatchObject([
        { total: 10 },
      ]);
      expect((await asA('Orders?$expand=customer($expand=orders)')).value[0].customer.orders).toHaveLength(1);
      expect(
        (await app().send('/odata/Customers(1)/orders(2)', { headers: { 'x-tenant': 'a' } })).status,
      ).toBe(404);
    });

    it('keeps concurrent callers apart', async () => {
      const answers = await Promise.all(
        [...'abab'].map((tenant) => app().get('/odata/Customers(1)/orders', { 'x-tenant': tenant })),
      );
      expect(answers.map(idsOf)).toEqual([[1], [2], [1], [2]]);
    });
  },
);

describe('a door', () => {
  it('shows global guards its own class and handler, and none of the keys in the path', async () => {
    const seen: unknown[] = [];
    @Injectable()
    class Roles implements CanActivate {
      constructor(private readonly reflector: Reflector) {}

      canActivate(context: ExecutionContext) {
        seen.push([
          context.getClass(),
          context.getHandler(),
          { ...context.switchToHttp().getRequest().params },
        ]);
        return !this.reflector.get('role', context.getHandler());
      }
    }
    @ODataController()
    class OrdersController {
      @EnableQuery()
      @SetMetadata('role', 'staff')
      get() {
        return ordersOf('a');
      }
    }
    @ODataController('Customers')
    class OneCustomer {
      @EnableQuery()
      @ODataRoute('({key})')
      one() {
        return dataSource.getRepository(Customer);
      }
    }
    const module = sales([OneCustomer, OrdersController], {
      providers: [{ provide: APP_GUARD, useClass: Roles }],
    });
    expect((await answerOf(module, 'Customers(1)?$expand=orders')).status).toBe(403);
    expect(seen).toEqual([
      [OneCustomer, OneCustomer.prototype.one, { key: 1 }],
      [OrdersController, OrdersController.prototype.get, {}],
    ]);
  });

  it('makes a single-valued navigation null where its query leaves the entity out', async () => {
    @ODataController('Customers')
    class OnlyAda {
      @EnableQuery()
      get() {
        return dataSource.getRepository(Customer).createQueryBuilder('c').where("c.name = 'Ada'");
      }
    }
    @ODataController()
    class OrdersController extends EntitySetController(Order) {}
    const { json } = await answerOf(sales([OnlyAda, OrdersController]), 'Orders?$expand=customer');
    expect(json.value.map((order: any) => order.customer?.name ?? null)).toEqual(['Ada', 'Ada', null]);
  });

  it('holds for the result of a handler that is written for the navigation', async () => {
    @ODataController('Customers')
    class WithOrders {
      @EnableQuery()
      getOrders(@Param('key') customerId: number) {
        return dataSource.getRepository(Order).createQueryBuilder('o').where({ customerId });
      }
    }
    const app = await TestApp.start(sales([WithOrders, ByParameter]));
    const [without, asB] = [
      await app.send('/odata/Customers(1)/orders'),
      await app.get('/odata/Customers(1)/orders', { 'x-tenant': 'b' }),
    ];
    await app.close();
    expect([without.status, idsOf(asB)]).toEqual([403, [2]]);
  });

  it('is not there for a set with no handler, or one that opts out', async () => {
    @ODataController('Orders', { protectNavigation: false })
    class Open extends ByParameter {}
    for (const controllers of [[CustomersController], [CustomersController, Open]]) {
      const { json } = await answerOf(sales(controllers), 'Customers(1)?$expand=orders($expand=lines)');
      expect(json.orders).toMatchObject([
        { id: 1, lines: [{ id: 1 }] },
        { id: 2, lines: [{ id: 2 }] },
      ]);
    }
  });
});

describe('a door that cannot be used is never replaced by the bare table:', () => {
  const other = salesDatabase();
  beforeAll(() => other.open());
  afterAll(() => other.dataSource.destroy());

  @ODataController('Orders')
  class OtherConnection {
    @EnableQuery()
    get() {
      return other.dataSource.getRepository(Order);
    }
  }
  @ODataController('Orders')
  class Loaded {
    @EnableQuery()
    get() {
      return ordersOf('a').getMany();
    }
  }
  @ODataController('Orders')
  class AppliesItself {
    @ODataRoute()
    get(@ODataQuery() options: ODataQueryOptions) {
      return options.applyTo(ordersOf('a'));
    }
  }
  @ODataController('Orders')
  class KeyOnly {
    @ODataRoute('({key})')
    one() {
      return ordersOf('a');
    }
  }

  it.each([
    [OtherConnection, 'another connection'],
    [Loaded, 'returns no query'],
    [AppliesItself, 'no handler that returns its rows as they are'],
    [KeyOnly, 'no handler that returns its rows as they are'],
  ])('%p', async (OrdersController, why) => {
    const { status, json } = await answerOf(
      sales([CustomersController, OrdersController]),
      'Customers?$expand=orders',
    );
    expect([status, json.error.message]).toEqual([501, expect.stringContaining(why)]);
  });

  it('a controller that serves another version only', async () => {
    @ODataController('Orders')
    @ApiVersion('2.0')
    class Later extends ByParameter {}
    const module = sales([CustomersController, Later], {}, { versions: ['1.0', '2.0'] });
    const { status, json } = await answerOf(module, 'Customers?api-version=1.0&$expand=orders');
    expect([status, json.error.message]).toEqual([
      400,
      expect.stringContaining('Orders is not served in this version'),
    ]);
  });
});

describe('in memory', () => {
  @ODataController()
  class ProductsController {
    @EnableQuery()
    get() {
      return PRODUCTS;
    }
  }
  @ODataController()
  @UseGuards(HasTenant)
  class ReviewsController {
    @EnableQuery()
    get() {
      return [{ id: 7, stars: 1 }];
    }
  }
  const app = useApp(shop([ProductsController, ReviewsController]));

  it("the guards pass, and the parent's own objects are used", async () => {
    expect((await app().send('/odata/Products?$expand=reviews')).status).toBe(403);
    expect(idsOf(await app().get('/odata/Products(1)/reviews', { 'x-tenant': 'a' }))).toEqual([1, 2]);
  });

  it("$root reads the other set's handler", async () => {
    expect(
      idsOf(await app().get('/odata/Products?$filter=id eq $root/Reviews(7)/stars', { 'x-tenant': 'a' })),
    ).toEqual([1]);
  });
});

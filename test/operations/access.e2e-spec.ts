import {
  Body,
  type CanActivate,
  ConflictException,
  type ExecutionContext,
  Headers,
  type MiddlewareConsumer,
  Module,
  Param,
  UseGuards,
} from '@nestjs/common';
import {
  EnableQuery,
  EntitySetController,
  ODataAction,
  ODataController,
  ODataEntity,
  ODataFunction,
  ODataModule,
  ODataTransaction,
} from 'nestjs-versioned-odata';
import { typeormData } from 'nestjs-versioned-odata/typeorm';
import type { EntityManager } from 'typeorm';
import { Customer, Line, Order, salesDatabase, salesModel } from '../odata/sales.fixture.js';
import { idsOf } from '../odata/shop.fixture.js';
import { useApp } from '../support/test-app.js';

const { dataSource, statements, open } = salesDatabase();
const orders = () => dataSource.getRepository(Order);
beforeAll(() => open());
afterAll(() => dataSource.destroy());

let calls: unknown[];
let middlewareRuns: number;
beforeEach(() => ([calls, middlewareRuns] = [[], 0]));

class TenantGuard implements CanActivate {
  canActivate(context: ExecutionContext) {
    return context.switchToHttp().getRequest().headers.tenant !== undefined;
  }
}

class NotOrderThreeGuard implements CanActivate {
  canActivate(context: ExecutionContext) {
    return context.switchToHttp().getRequest().params.key !== 3;
  }
}

@ODataController()
@UseGuards(TenantGuard)
class OrdersController {
  @EnableQuery()
  get(@Headers('tenant') tenant: string) {
    return orders().createQueryBuilder('o').where('o.tenant = :tenant', { tenant });
  }

  @ODataAction({ boundTo: Order })
  @UseGuards(NotOrderThreeGuard)
  Ship(@Param('key') key: number) {
    calls.push(key);
  }

  @ODataFunction({ boundTo: [Order], parameters: { over: 'Edm.Int32' }, returns: 'Edm.Int32' })
  Total(@ODataEntity() some: Order[], @Param('over') over: number) {
    return some.reduce((sum, { amount }) => sum + (amount > over ? amount : 0), 0);
  }

  @ODataAction({ boundTo: Order, parameters: { to: 'Edm.String' }, returns: () => Order })
  @EnableQuery()
  async Move(
    @ODataEntity() order: Order,
    @Body('to') tenant: string,
    @ODataTransaction() manager: EntityManager,
  ) {
    await manager.update(Order, order.id, { tenant });
    if (tenant === 'nobody') throw new ConflictException();
    return manager.getRepository(Order).createQueryBuilder('o').where({ id: order.id });
  }
}

@ODataController()
class CustomersController extends EntitySetController(Customer) {
  @ODataFunction({ returns: () => [Order] })
  @EnableQuery()
  Queried() {
    calls.push('queried');
    return orders().createQueryBuilder('o').orderBy('o.amount', 'ASC');
  }

  @ODataFunction({ returns: () => [Order] })
  @EnableQuery()
  Loaded() {
    return orders().find({ order: { amount: 'ASC' } });
  }

  @ODataFunction({ parameters: { id: 'Edm.Int32' }, returns: () => Order })
  @EnableQuery()
  One(@Param('id') id: number) {
    return orders().findOneBy({ id });
  }

  @ODataFunction({ returns: () => Customer })
  Made() {
    return { id: 77, name: 'Nobody' };
  }
}

@ODataController()
class LinesController extends EntitySetController(Line) {}

@Module({
  imports: [
    ODataModule.forRoot({
      services: [{ routePrefix: 'odata', model: salesModel, data: typeormData(dataSource) }],
    }),
  ],
  controllers: [OrdersController, CustomersController, LinesController],
})
class AppModule {
  configure(consumer: MiddlewareConsumer) {
    consumer
      .apply((_: unknown, __: unknown, next: () => void) => (middlewareRuns++, next()))
      .forRoutes(OrdersController);
  }
}

const app = useApp(AppModule);
const send = (path: string, tenant?: string, body?: object) =>
  app().send(`/odata/${path}`, { method: body ? 'POST' : 'GET', headers: tenant ? { tenant } : {}, body });

describe('what an operation is bound to', () => {
  it('must be visible through its set', async () => {
    const [hidden, missing] = [await send('Orders(2)/Ship', 'a', {}), await send('Orders(9)/Ship', 'a', {})];
    expect([hidden.status, hidden.text]).toEqual([404, missing.text]);
    expect((await send('Lines(2)/order/Ship', 'a', {})).status).toBe(404);
    expect((await send('Customers(1)/orders(2)/Ship', 'a', {})).status).toBe(404);
    expect(calls).toEqual([]);
  });

  it('holds only the rows of a collection that the caller sees', async () => {
    expect((await send('Orders/Total(over=0)', 'b')).json.value).toBe(930);
    expect((await send('Customers(1)/orders/Total(over=0)', 'a')).json.value).toBe(10);
  });

  it("is shown to the handler's guards by its key, whichever path leads to it", async () => {
    for (const path of ['Orders(3)', 'Orders/3', 'Customers(2)/orders(3)', 'Lines(3)/order', 'One(id=3)'])
      expect([path, (await send(`${path}/Ship`, 'b', {})).status]).toEqual([path, 403]);
    await send('Lines(2)/order/Ship', 'b', {});
    expect(calls).toEqual([2]);
  });
});

describe('an operation', () => {
  it('passes its guards before anything is said of its parameters', async () => {
    for (const path of [
      'Orders/Total()',
      "Orders/Total(over='x')",
      'Orders/Total(over=[1])',
      'Orders/Total(over',
    ])
      expect([path, (await send(path)).status]).toEqual([path, 403]);
    expect((await send('Orders(1)/Move', undefined, { to: 1 })).status).toBe(403);
  });

  it("passes its controller's middleware in every spelling", async () => {
    for (const path of [
      'Orders/Default.Total(over=0)',
      'Orders/Total?over=0',
      'Customers(1)/orders/Total(over=0)',
    ])
      await send(path, 'a');
    expect(middlewareRuns).toBe(3);
  });
});

describe('the entities that an operation returns', () => {
  it("need the leave of their set's guards, before the handler runs", async () => {
    expect([(await send('Queried()')).status, calls]).toEqual([403, []]);
  });

  it.each(['Queried()', 'Loaded()'])(
    "are narrowed by their set's query, and keep their order, in %s",
    async (call) => {
      expect(idsOf((await send(call, 'b')).json)).toEqual([3, 2]);
      expect((await send(`${call}/$count`, 'a')).text).toBe('1');
      expect((await send(`${call}(2)`, 'a')).status).toBe(404);
      const { value } = (await send(`${call}?$expand=customer&$select=id`, 'b')).json;
      expect(value.map(({ customer }: Order) => customer.name)).toEqual(['Bo', 'Ada']);
    },
  );

  it('are missing if the caller may not see them', async () => {
    for (const path of [
      'One(id=2)',
      'One(id=2)/amount',
      'One(id=2)/customer/name',
      'One(id=2)?$expand=lines',
    ])
      expect([path, (await send(path, 'a')).status, (await send(path, 'b')).status]).toEqual([
        path,
        404,
        200,
      ]);
  });

  it('are read in one statement, if the handler returns a query', async () => {
    statements.length = 0;
    expect(idsOf((await send('Queried()?$filter=amount gt 100', 'b')).json)).toEqual([2]);
    expect(statements).toHaveLength(1);
  });

  it('cost no statement where the set hides nothing', async () => {
    statements.length = 0;
    expect([(await send('Made()')).json.name, statements]).toEqual(['Nobody', []]);
  });
});

describe('an action in a transaction', () => {
  const tenantOfOrder = async () => (await orders().findOneBy({ id: 1 }))?.tenant;

  it('leaves nothing behind if it fails', async () => {
    expect([(await send('Orders(1)/Move', 'a', { to: 'nobody' })).status, await tenantOfOrder()]).toEqual([
      409,
      'a',
    ]);
  });

  it('can return a query of that transaction', async () => {
    expect((await send('Orders(1)/Move?$expand=lines', 'a', { to: 'a' })).json).toMatchObject({
      id: 1,
      lines: [{ id: 1 }],
    });
  });

  it('succeeds without content if the caller no longer sees its result', async () => {
    expect([(await send('Orders(1)/Move', 'a', { to: 'c' })).status, await tenantOfOrder()]).toEqual([
      204,
      'c',
    ]);
    await orders().update(1, { tenant: 'a' });
  });
});

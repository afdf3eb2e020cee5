import { ClassSerializerInterceptor, Param, UseInterceptors } from '@nestjs/common';
import { EnableQuery, EntitySetController, ODataController, ODataModule } from 'nestjs-versioned-odata';
import { typeormData } from 'nestjs-versioned-odata/typeorm';
import { TestApp, useApp } from '../support/test-app.js';
import { Customer, Line, Order, salesDatabase, salesModel } from './sales.fixture.js';
import { idsOf } from './shop.fixture.js';

const { dataSource, statements, open } = salesDatabase();
beforeAll(() => open());
afterAll(() => dataSource.destroy());

@ODataController()
@UseInterceptors(ClassSerializerInterceptor)
class CustomersController {
  @EnableQuery()
  get() {
    return dataSource.getRepository(Customer);
  }
}

@ODataController()
class OrdersController {
  @EnableQuery()
  get() {
    return dataSource
      .getRepository(Order)
      .createQueryBuilder('o')
      .where('o.id = 1')
      .orWhere('o.id > 1')
      .orderBy('o.amount', 'DESC');
  }

  @EnableQuery()
  getOrder(@Param('key') id: number) {
    return dataSource.getRepository(Order).findOne({ where: { id }, relations: { customer: true } });
  }
}

describe('TypeORM entities with no decorator of ours', () => {
  @ODataController()
  class LinesController extends EntitySetController(Line, { decorators: [EnableQuery({ pageSize: 2 })] }) {}
  const app = useApp({
    imports: [
      ODataModule.forRoot({
        services: [{ routePrefix: 'odata', model: salesModel, data: typeormData(dataSource) }],
      }),
    ],
    controllers: [CustomersController, OrdersController, LinesController],
  });
  async function statementsFor(path: string) {
    statements.length = 0;
    await app().get(`/odata/${path}`);
    return [...statements];
  }

  it('are served without their unselected columns', async () => {
    expect((await app().get('/odata/Customers')).value).toEqual([
      { id: 1, name: 'Ada' },
      { id: 2, name: 'Bo' },
    ]);
    expect((await app().send("/odata/Customers?$filter=password eq 'secret'")).json.error.code).toBe(
      'UnknownProperty',
    );
  });

  it("keep the handler's order until the request gives one, across pages too", async () => {
    const first = await app().get('/odata/Orders', { prefer: 'odata.maxpagesize=2' });
    expect([idsOf(first), idsOf(await app().get(first['@odata.nextLink']))]).toEqual([[2, 3], [1]]);
    expect(idsOf(await app().get('/odata/Orders?$orderby=amount&$filter=id lt 3'))).toEqual([1, 2]);
  });

  it('take the settings that EntitySetController is given', async () => {
    expect(idsOf(await app().get('/odata/Lines'))).toEqual([1, 2]);
  });

  it('send values to the database as parameters only', async () => {
    const [{ sql, parameters }] = (await statementsFor(
      "Customers?$filter=name eq 'x''; DROP TABLE orders --' or id gt 4711&$top=742",
    )) as any;
    expect(sql).not.toMatch(/DROP|4711|742/);
    expect(parameters.map(String)).toEqual(
      expect.arrayContaining(["x'; DROP TABLE orders --", '4711', '742']),
    );
  });

  it('say so when a loaded entity lacks a relation, and do not pass it off as empty', async () => {
    expect(await app().get('/odata/Orders(3)?$expand=customer')).toMatchObject({ customer: { name: 'Bo' } });
    expect(await app().send('/odata/Orders(3)?$expand=lines')).toMatchObject({
      status: 501,
      json: { error: { message: expect.stringContaining('not loaded') } },
    });
  });

  it('take as many statements for many rows as for few', async () => {
    const path = 'Customers?$count=true&$expand=orders($top=2;$expand=lines)';
    const few = await statementsFor(path);
    const ids = Array.from({ length: 200 }, (_, i) => 100 + i);
    await dataSource.manager.insert(
      Customer,
      ids.map((id) => ({ id, name: 'More', password: '' })),
    );
    await dataSource.manager.insert(
      Order,
      ids.map((id) => ({ id, tenant: 'a', amount: 1, customerId: id })),
    );
    expect([few.length, (await statementsFor(path)).length]).toEqual([4, 4]);
  });
});

it('a service needs no data where every set has a handler', async () => {
  const app = await TestApp.start({
    imports: [ODataModule.forRoot({ services: [{ routePrefix: 'odata', model: salesModel }] })],
    controllers: [CustomersController, OrdersController],
  });
  const [orders, lines] = [
    await app.get('/odata/Customers(1)/orders'),
    await app.send('/odata/Orders?$expand=lines'),
  ];
  await app.close();
  expect(idsOf(orders)).toEqual([2, 1]);
  expect([lines.status, lines.json.error.message]).toEqual([
    501,
    expect.stringContaining("the service no 'data'"),
  ]);
});

import {
  type CanActivate,
  ConflictException,
  type ExecutionContext,
  Inject,
  Injectable,
  Param,
  Scope,
  UseGuards,
} from '@nestjs/common';
import { REQUEST } from '@nestjs/core';
import {
  type DataContext,
  EntitySetController,
  ODataController,
  ODataRoute,
  type WriteContext,
} from 'nestjs-versioned-odata';
import type { EntityManager, Repository } from 'typeorm';
import { Book, BOOKSHOP, Card, Customer, Line, Order, Tag, writable } from '../support/bookshop.js';
import { describeOnEachDatabase } from '../support/databases.js';
import { ALL, WritableApp } from '../support/writable-app.js';

const seen: string[] = [];
const ref = (id: string) => ({ '@odata.id': id });
const AS_ANN = { user: 'ann', 'odata-version': '4.01' };

/** Refuses what the request's `deny` header names. */
function guard(name: string) {
  const canActivate: CanActivate['canActivate'] = (context: ExecutionContext) => {
    const { method, params, headers } = context.switchToHttp().getRequest();
    seen.push(`${name} ${method} ${params.key ?? ''}`.trim());
    return headers.deny !== name;
  };
  return UseGuards({ canActivate });
}

@Injectable({ scope: Scope.REQUEST })
class Caller {
  constructor(@Inject(REQUEST) readonly request: any) {}
}

@ODataController('Orders')
class OrdersController extends EntitySetController(Order, {
  ...ALL,
  decorators: {
    read: [guard('read')],
    create: [guard('create')],
    update: [guard('update')],
    delete: [guard('delete')],
  },
}) {
  constructor(private readonly caller: Caller) {
    super();
  }

  override source(orders: Repository<Order>, { request }: DataContext<any>) {
    return orders.createQueryBuilder('o').where('o.customerId = :user', { user: request.headers.user });
  }

  override beforeCreate(order: Order) {
    order.customerId ??= this.caller.request.headers.user;
  }

  override async beforeUpdate(order: Order, { previous, manager }: WriteContext<unknown, EntityManager>) {
    await manager.insert(Tag, { label: `${(previous as Order).note}>${order.note}` });
    if (order.note === 'no') throw new ConflictException('No.');
  }

  override beforeDelete({ note }: Order) {
    if (note === 'first') throw new ConflictException('No.');
  }
}

@ODataController('Customers')
class ReadOnlyCustomers extends EntitySetController(Customer) {}

@ODataController('Books')
class BooksController extends EntitySetController(Book, { operations: ['update'] }) {
  @ODataRoute()
  patch(@Param('key') key: number) {
    seen.push(`own ${key}`);
  }
}

describeOnEachDatabase('who may write', (kind) => {
  describe('to a set with rules', () => {
    const controllers = [OrdersController, ...writable('Orders')];
    const shop = new WritableApp(kind, { ...BOOKSHOP, controllers, providers: [Caller] });
    beforeEach(() => void (seen.length = 0));

    it.each([
      ['PATCH Orders(3)', { note: 'x' }, '404 EntityNotFound'],
      ['DELETE Orders(3)', undefined, '404 EntityNotFound'],
      ['PUT Orders(3)/note', { value: 'x' }, '404 EntityNotFound'],
      ['POST Orders(3)/lines', { bookId: 1, quantity: 1 }, '404 EntityNotFound'],
      ["PATCH Customers('bob')/orders(3)", { note: 'x' }, '404 EntityNotFound'],
      ["POST Customers('ann')/orders/$ref", ref('Orders(3)'), '400 InvalidReference'],
      ["PATCH Customers('ann')", { 'orders@delta': [{ id: 3, note: 'x' }] }, '400 InvalidReference'],
      ['POST Lines', { orderId: 3, bookId: 1, quantity: 1 }, '400 InvalidReference'],
      ['PATCH Orders', { value: [{ '@removed': {}, id: 3 }] }, '404 EntityNotFound'],
    ])('treats a hidden row in %s as a missing one', async (request, body, refusal) => {
      expect(await shop.refusal(request, body, AS_ANN)).toBe(refusal);
    });

    it.each([
      ['POST Orders', { customerId: 'bob' }],
      ['PATCH Orders(1)', { customerId: 'bob' }],
      ["POST Customers('bob')/orders/$ref", ref('Orders(1)')],
      ["PATCH Customers('bob')", { orders: [{ note: 'x' }] }],
    ])('refuses %s, which would put a row out of sight', async (request, body) => {
      expect(await shop.refusal(request, body, AS_ANN)).toBe('403 OutsideOfSet');
    });

    it('leaves hidden rows in a collection that is replaced', async () => {
      await shop.expect(204, "PATCH Customers('bob')", { orders: [] }, AS_ANN);

      expect((await shop.manager.findOneByOrFail(Order, { id: 3 })).customerId).toBe('bob');
    });

    it.each([
      ['create', 'POST Orders', {}],
      ['create', "POST Customers('ann')/orders", {}],
      ['create', 'POST Lines', { bookId: 1, quantity: 1, order: {} }],
      ['create', 'PATCH Orders', { value: [{ note: 'x' }] }],
      ['update', 'DELETE Orders(1)/note', undefined],
      ['update', "PATCH Customers('ann')/orders(1)", { note: 'x' }],
      ['update', "PATCH Customers('ann')", { 'orders@delta': [{ id: 1, note: 'x' }] }],
      ['update', "DELETE Customers('ann')/orders(1)/$ref", undefined],
      [
        'delete',
        "PATCH Customers('ann')",
        { 'orders@delta': [{ '@removed': { reason: 'deleted' }, id: 2 }] },
      ],
      ['delete', "DELETE Customers('ann')/orders(2)", undefined],
      ['read', 'POST Lines', { orderId: 2, bookId: 1, quantity: 1 }],
    ])('runs the %s guard for %s', async (deny, request, body) => {
      expect(await shop.refusal(request, body, { ...AS_ANN, deny })).toMatch(/^403 Forbidden/);
      expect(seen.at(-1)).toMatch(new RegExp(`^${deny} `));
    });

    it('shows a guard the method and key of its own route, once', async () => {
      const delta = [
        { id: 1, note: 'x' },
        { '@removed': { reason: 'deleted' }, id: 2 },
      ];
      await shop.expect(204, "PATCH Customers('ann')", { 'orders@delta': delta }, AS_ANN);
      expect(seen.splice(0)).toEqual(['read GET', 'update PATCH 1', 'delete DELETE 2']);
      await shop.expect(204, 'PUT Orders(1)', {}, AS_ANN);
      expect(seen).toEqual(['update PUT 1', 'read GET']);
    });

    it("runs the set's hooks from any path, in the transaction", async () => {
      await shop.expect(201, 'POST Lines', { bookId: 1, quantity: 1, order: {} }, AS_ANN);
      expect((await shop.get('Orders(4)', AS_ANN)).customerId).toBe('ann');
      await shop.expect(204, "PUT Customers('ann')/orders(1)/note", { value: 'x' }, AS_ANN);
      expect(await shop.column('Tags', 'label')).toEqual(['new', 'old', 'first>x']);
      expect(
        await shop.refusal("PATCH Customers('ann')", { 'orders@delta': [{ id: 2, note: 'no' }] }, AS_ANN),
      ).toMatch(/^409/);
    });

    it('lets a hook refuse a delete', async () => {
      await shop.manager.clear(Line);
      expect(await shop.refusal('DELETE Orders(1)', undefined, AS_ANN)).toMatch(/^409 Conflict/);
    });
  });

  describe('to sets that offer less', () => {
    const controllers = [ReadOnlyCustomers, BooksController, ...writable('Customers', 'Books', 'Tags')];
    const shop = new WritableApp(kind, { ...BOOKSHOP, controllers });

    it.each([
      ['POST Customers', { id: 'cy', name: 'Cy' }, '405 MethodNotAllowed'],
      ["PUT Customers('ann')/name", { value: 'X' }, '405 MethodNotAllowed'],
      ["POST Customers('ann')/orders/$ref", ref('Orders(3)'), '405 MethodNotAllowed'],
      ['PATCH Orders(1)/customer', { name: 'X' }, '405 MethodNotAllowed'],
      ['DELETE Orders(1)/customer', undefined, '405 MethodNotAllowed'],
      ['POST Orders', { customer: { id: 'cy', name: 'Cy' } }, '400 NotAllowed'],
      ['PATCH Orders(1)', { customer: { id: 'ann', name: 'X' } }, '400 NotAllowed'],
      ['PUT Books(1)', { title: 'X', tags: [{ label: 'has no controller' }] }, '400 NotAllowed'],
      ["PUT Books(isbn='9')", { title: 'X' }, '404 EntityNotFound'],
      ['DELETE Books(3)', undefined, '405 MethodNotAllowed'],
    ])('refuses %s with %j', async (request, body, refusal) => {
      expect(await shop.refusal(request, body, { 'odata-version': '4.01' })).toBe(refusal);
    });

    it.each([
      ['PUT Books(1)/title', { value: 'X' }],
      ["PATCH Books(isbn='111')", { title: 'X' }],
      ['PATCH Books', { value: [{ id: 1, title: 'X' }] }],
      ['PATCH Lines(orderId=1,bookId=1)/book', { title: 'X' }],
      ['PATCH Lines(orderId=1,bookId=1)', { book: { id: 1, title: 'X' } }],
    ])("does not let %s go round the app's own handler", async (request, body) => {
      expect(await shop.refusal(request, body, { 'odata-version': '4.01' })).toMatch(/^40[05] /);
    });

    it("gives the app's own handler its path", async () => {
      await shop.expect(204, 'PATCH Books(2)', { title: 'X' });
      expect([seen.at(-1), (await shop.get('Books(2)')).title]).toEqual(['own 2', 'Ulysses']);
    });

    it('links to what is read-only, and writes through it', async () => {
      await shop.expect(204, 'PUT Books(2)', { title: 'X', 'tags@odata.bind': ['Tags(2)'] });
      await shop.expect(201, "POST Customers('bob')/orders", {});
      await shop.expect(204, "PATCH Customers('ann')/card", { points: 1 });
      expect(await shop.column('Books(2)/tags')).toEqual([2]);
      expect(await shop.column("Customers('bob')/orders")).toEqual([3, 4]);
      expect((await shop.manager.findOneByOrFail(Card, { id: 1 })).points).toBe(1);
    });

    it('says what is allowed', async () => {
      const allowed = async (path: string) =>
        (await shop.expect(405, `POST ${path}`, {})).headers.allow!.split(', ').sort();
      expect(await allowed('Customers')).toEqual(['GET']);
      expect(await allowed('Orders(1)')).toEqual(['DELETE', 'GET', 'PATCH', 'PUT']);
    });
  });
});

it.each([
  [{ operations: ['read'] }, /operations.*create, update, delete/],
  [{ decorators: { updates: [] } }, /updates/],
  [{ decorators: { all: guard('x') } }, /a list of decorators/],
  [{ decorators: { delete: [] } }, /'delete', which is not among its operations/],
])('refuses the options %j', (options, message) => {
  expect(() => EntitySetController(Order, options as never)).toThrow(message);
});

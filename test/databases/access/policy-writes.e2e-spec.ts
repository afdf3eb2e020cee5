import { type CanActivate, UseGuards } from '@nestjs/common';
import {
  EntitySetController,
  filter,
  ODataController,
  ODataFunction,
  ODataPolicy,
  type PolicyContext,
} from 'nestjs-versioned-odata';
import { Book, BOOKSHOP, Card, Line, Order, Tag, writable } from '../support/bookshop.js';
import { describeOnEachDatabase } from '../support/databases.js';
import { ALL, WritableApp } from '../support/writable-app.js';

const headersOf = ({ request }: PolicyContext<any>) => request.headers;
const listed = (context: PolicyContext<any>, name: string) => headersOf(context)[name]?.split(',') ?? [];

/** Everyone reads all orders, and changes their own. */
@ODataPolicy(Order)
class OrderPolicy {
  canWrite = (context: PolicyContext<any>) => filter`customer/id eq ${headersOf(context).user ?? 'ann'}`;
  readOnlyProperties = (context: PolicyContext<any>) => listed(context, 'fixed-of-order');
}

@ODataPolicy(Book)
class BookPolicy {
  hiddenProperties = (context: PolicyContext<any>) => listed(context, 'hidden');
  readOnlyProperties = (context: PolicyContext<any>) => listed(context, 'fixed');
}

@ODataPolicy(Line)
class LinePolicy {
  rows = () => filter`book/title ne 'Ulysses'`;
}

@ODataPolicy(Card)
class CardPolicy {
  rows = (context: PolicyContext<any>) => headersOf(context).user !== 'nobody';
}

const unlessLocked: CanActivate = {
  canActivate: (context) => !context.switchToHttp().getRequest().headers.locked,
};

@ODataController('Tags')
class TagsController extends EntitySetController(Tag, {
  ...ALL,
  decorators: { write: [UseGuards(unlessLocked)] },
}) {}

describeOnEachDatabase('policies on the built-in writes', (kind) => {
  @ODataController()
  class Imports {
    @ODataFunction({ returns: () => [Line] })
    Loaded() {
      return shop.manager.find(Line);
    }
  }
  const shop: WritableApp = new WritableApp(kind, {
    ...BOOKSHOP,
    controllers: [...writable('Tags'), TagsController, Imports],
    providers: [OrderPolicy, BookPolicy, LinePolicy, CardPolicy],
  });
  const ref = (id: string) => ({ '@odata.id': id });
  const [FIXED_KEY, FIXED_LINK] = [{ 'fixed-of-order': 'customerId' }, { 'fixed-of-order': 'customer' }];

  it.each<[string, unknown, Record<string, string>]>([
    ['PATCH Orders(3)', { note: 'x' }, {}],
    ['DELETE Orders(3)', undefined, {}],
    ['PATCH Orders(1)', { customerId: 'bob' }, {}],
    ['PATCH Orders(3)', { customerId: 'ann' }, {}],
    ['POST Orders', { customerId: 'bob' }, {}],
    ["POST Customers('ann')/orders/$ref", ref('Orders(3)'), {}],
    ['POST Customers', { id: 'cy', name: 'Cy', orders: [{}] }, {}],
    ["PATCH Customers('bob')", { orders: [] }, {}],
    ['PATCH Books(1)', { stock: 9 }, { fixed: 'stock' }],
    ['PUT Books(1)/stock', { value: 9 }, { fixed: 'stock' }],
    ['POST Books', { title: 'New', stock: 9 }, { fixed: 'stock' }],
    ['PATCH Lines(orderId=1,bookId=1)', { book: { id: 1, stock: 9 } }, { fixed: 'stock' }],
    ['PATCH Books', { value: [{ id: 1, stock: 9 }] }, { fixed: 'stock' }],
    ['POST Books(2)/tags/$ref', ref('Tags(1)'), { fixed: 'tags' }],
    ['POST Tags(1)/books/$ref', ref('Books(2)'), { fixed: 'tags' }],
    ['PATCH Tags(1)', { 'books@odata.bind': ['Books(2)'] }, { fixed: 'tags' }],
    ['POST Orders', { 'customer@odata.bind': "Customers('ann')" }, FIXED_KEY],
    ["POST Customers('ann')/orders", {}, FIXED_KEY],
    ['POST Orders', { customerId: 'ann' }, FIXED_LINK],
  ])('deny %s with %j under %j', async (request, body, headers) => {
    expect(await shop.refusal(request, body, headers)).toBe('403 WriteDenied');
  });

  it.each<[string, unknown]>([
    ['POST Books(2)/tags/$ref', ref('Tags(1)')],
    ['DELETE Books(1)/tags(1)/$ref', undefined],
    ['POST Books', { title: 'New', 'tags@odata.bind': ['Tags(1)'] }],
    ['POST Books', { title: 'New', tags: [{ label: 'new' }] }],
  ])("pass the write guards of a link's target in %s with %j", async (request, body) => {
    expect(await shop.refusal(request, body, { locked: 'yes' })).toBe('403 Forbidden');
    expect((await shop.send(request, body)).status).toBeLessThan(300);
  });

  it('allow what fits before and after', async () => {
    await shop.expect(204, 'PATCH Orders(3)', { note: 'mine' }, { user: 'bob' });
    await shop.expect(201, 'POST Orders', { customerId: 'ann' });
    await shop.expect(204, 'DELETE Orders(2)');
    expect(await shop.column('Orders', 'note')).toEqual(['first', 'mine', null]);
  });

  it('take a read-only value back unchanged, and let a PUT reset neither it nor a hidden one', async () => {
    await shop.expect(204, 'PUT Books(1)', { title: 'New', stock: 1 }, { fixed: 'stock', hidden: 'isbn' });
    await shop.expect(204, 'PUT Books(2)', {}, { fixed: 'stock,title' });
    expect((await shop.get('Books?$top=2')).value).toMatchObject([
      { title: 'New', stock: 1, isbn: '111' },
      { title: 'Ulysses', stock: 2, isbn: null },
    ]);
  });

  it('check an ETag that a hidden version has no part in', async () => {
    const hidden = { hidden: 'version' };
    const { etag } = (await shop.expect(200, 'GET Books(1)', undefined, hidden)).headers;
    await shop.manager.update(Book, 1, { version: 7 });
    await shop.expect(204, 'PATCH Books(1)', { stock: 2 }, { ...hidden, 'if-match': etag! });
    await shop.expect(412, 'PATCH Books(1)', { stock: 3 }, { ...hidden, 'if-match': etag! });
  });

  it('leave hidden members where they are when a collection is replaced', async () => {
    await shop.expect(204, 'PATCH Orders(1)', { lines: [] });
    expect(await shop.manager.find(Line)).toMatchObject([{ orderId: 1, bookId: 2 }]);
  });

  it('see no row under a rule that is false', async () => {
    expect(await shop.refusal('DELETE Cards(1)', undefined, { user: 'nobody' })).toBe('404 EntityNotFound');
    expect((await shop.get("Customers('ann')?$expand=card", { user: 'nobody' })).card).toBeNull();
  });

  it('look loaded entities up, where a rule needs a relation that they lack', async () => {
    expect(await shop.column('Loaded()', 'bookId')).toEqual([1]);
  });
});

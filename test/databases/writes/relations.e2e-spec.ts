import { BOOKSHOP } from '../support/bookshop.js';
import { describeOnEachDatabase } from '../support/databases.js';
import { WritableApp } from '../support/writable-app.js';

const ref = (id: string) => ({ '@odata.id': id });

describeOnEachDatabase('changing relations', (kind) => {
  const shop = new WritableApp(kind, BOOKSHOP);
  const owners = () => shop.column('Orders', 'customerId');

  it('sets and clears a reference to one', async () => {
    await shop.expect(204, 'PUT Orders(1)/customer/$ref', ref(`${shop.app.origin}/Customers('bob')`));
    await shop.expect(204, 'DELETE Orders(2)/customer/$ref');
    await shop.expect(204, 'DELETE Orders(2)/customer/$ref');
    expect(await owners()).toEqual(['bob', null, 'bob']);
  });

  it.each([
    "Customers('ann')/orders/$ref?$id=../../Orders(1)",
    "Customers('ann')/orders/$ref?$id=ORIGIN/Orders(1)",
    "Customers('ann')/orders(1)/$ref",
  ])('removes a reference at %s', async (path) => {
    await shop.expect(204, `DELETE ${path.replace('ORIGIN', shop.app.origin)}`);
    expect(await owners()).toEqual([null, 'ann', 'bob']);
  });

  it('adds, replaces and clears references to many', async () => {
    await shop.expect(204, "POST Customers('ann')/orders/$ref", ref('Orders(3)'));
    expect(await owners()).toEqual(['ann', 'ann', 'ann']);
    await shop.expect(204, "PUT Customers('ann')/orders/$ref", { value: [ref('Orders(2)')] });
    expect(await owners()).toEqual([null, 'ann', null]);
    await shop.expect(204, "DELETE Customers('ann')/orders/$ref");
    expect(await owners()).toEqual([null, null, null]);
  });

  it('changes a many-to-many relation from both sides', async () => {
    await shop.expect(204, 'POST Books(1)/tags/$ref', ref('Tags(2)'));
    await shop.expect(204, 'POST Tags(2)/books/$ref', ref("Books(isbn='333')"));
    expect(await shop.column('Tags(2)/books')).toEqual([1, 3]);
    await shop.expect(204, 'DELETE Tags(2)/books(1)/$ref');
    await shop.expect(201, 'POST Books(1)/tags', { label: 'fresh' });
    expect(await shop.column('Books(1)/tags')).toEqual([1, 3]);
  });

  it('changes a one-to-one relation from both sides, with no property for its key', async () => {
    await shop.expect(204, 'PUT Cards(1)/holder/$ref', ref("Customers('bob')"));
    expect((await shop.get("Customers('bob')/card")).id).toBe(1);
    await shop.expect(201, 'POST Cards', { points: 0 });
    await shop.expect(204, "PUT Customers('bob')/card/$ref", ref('Cards(2)'));
    expect((await shop.get('Cards?$expand=holder')).value).toMatchObject([
      { holder: null },
      { holder: { id: 'bob' } },
    ]);
  });

  it('creates an entity through a navigation property', async () => {
    const { json, headers } = await shop.expect(201, 'POST Orders(2)/lines', { bookId: 3, quantity: 4 });
    expect(json).toMatchObject({ orderId: 2, bookId: 3 });
    expect(headers.location).toBe(`${shop.app.origin}/Lines(orderId=2,bookId=3)`);
    await shop.expect(201, "PUT Customers('bob')/card", { points: 3 });
    expect((await shop.get('Cards(2)/holder')).id).toBe('bob');
  });

  it('binds: one in place of the old, many beside the old', async () => {
    await shop.expect(204, 'PATCH Orders(1)', { 'customer@odata.bind': "Customers('bob')" });
    await shop.expect(204, 'PATCH Books(1)', { 'tags@odata.bind': ['Tags(2)', 'Tags(2)'] });
    await shop.expect(201, 'POST Customers', { id: 'cy', name: 'Cy', 'orders@odata.bind': ['Orders(2)'] });
    expect(await owners()).toEqual(['bob', 'cy', 'bob']);
    expect(await shop.column('Books(1)/tags')).toEqual([1, 2]);
  });

  it('takes a part of a key from a bind', async () => {
    const body = { 'order@odata.bind': 'Orders(3)', 'book@odata.bind': 'Books(2)', quantity: 1 };
    expect((await shop.expect(201, 'POST Lines', body)).json).toMatchObject({ orderId: 3, bookId: 2 });
  });

  it.each([
    ['PUT Orders(1)/customer/$ref', ref("Customers('nobody')"), '400 InvalidReference'],
    ['PATCH Books(1)', { title: 'X', 'tags@odata.bind': ['Tags(2)', 'Tags(9)'] }, '400 InvalidReference'],
    ['PUT Orders(9)/customer/$ref', ref("Customers('ann')"), '404 EntityNotFound'],
    ["DELETE Customers('ann')/orders(3)/$ref", undefined, '404 EntityNotFound'],
    ['DELETE Orders(1)/lines(orderId=1,bookId=1)/$ref', undefined, '400 ConstraintViolated'],
    ['DELETE Orders(1)/lines/$ref', undefined, '400 ConstraintViolated'],
    ['DELETE Lines(orderId=1,bookId=1)/book/$ref', undefined, '400 ConstraintViolated'],
    ['PUT Lines(orderId=1,bookId=1)/order/$ref', ref('Orders(2)'), '400 ConstraintViolated'],
    ['POST Orders(2)/lines/$ref', ref('Lines(orderId=1,bookId=1)'), '400 ConstraintViolated'],
    ["POST Customers('ann')/orders", { customerId: 'bob' }, '400 ConstraintViolated'],
    ["POST Customers('ann')/orders", { 'customer@odata.bind': "Customers('bob')" }, '400 ConstraintViolated'],
    ['PUT Orders(2)/lines(orderId=1,bookId=3)', { quantity: 1 }, '400 ConstraintViolated'],
    ['POST Orders(1)/customer/$ref', ref("Customers('bob')"), '405 MethodNotAllowed'],
  ])('refuses %s with %j', async (request, body, refusal) => {
    expect(await shop.refusal(request, body)).toBe(refusal);
  });

  it('refuses a reference into another set', async () => {
    expect(await shop.refusal('POST Books(1)/tags/$ref', ref('Orders(2)'))).toMatch(/^400 /);
  });
});

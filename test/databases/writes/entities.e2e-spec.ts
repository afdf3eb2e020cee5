import { BOOKSHOP } from '../support/bookshop.js';
import { describeOnEachDatabase } from '../support/databases.js';
import { WritableApp } from '../support/writable-app.js';

describeOnEachDatabase('writing one entity', (kind) => {
  const shop = new WritableApp(kind, BOOKSHOP);
  // TypeORM makes no checks on MariaDB.
  if (kind === 'mariadb') beforeAll(() => shop.manager.query('ALTER TABLE book ADD CHECK (stock >= 0)'));

  it('creates it, with what the database fills in', async () => {
    const { json, headers } = await shop.expect(201, 'POST Books', { id: 77, title: 'Ünï', version: 9 });
    expect(json).toMatchObject({ id: 4, title: 'Ünï', isbn: null, stock: 5, version: 1 });
    expect(headers.location).toBe(`${shop.app.origin}/Books(4)`);
    expect(headers.etag).toBe((await shop.expect(200, 'GET Books(4)')).headers.etag);
  });

  it('merges with PATCH, and replaces with PUT', async () => {
    await shop.expect(204, 'PATCH Books(1)', { title: 'A' });
    expect(await shop.get('Books(1)')).toMatchObject({ title: 'A', isbn: '111', stock: 1, version: 2 });
    await shop.expect(204, 'PUT Books(1)', { title: 'B' });
    expect(await shop.get('Books(1)')).toMatchObject({
      title: 'B',
      isbn: null,
      stock: 5,
      serial: 'S1',
      version: 3,
    });
    expect(await shop.column('Books(1)/tags')).toEqual([1]);
  });

  it('keeps a foreign key that a PUT leaves out', async () => {
    await shop.expect(204, 'PUT Orders(1)', {});
    expect(await shop.get('Orders(1)')).toMatchObject({ note: null, customerId: 'ann' });
  });

  it('ignores the key, and what is computed or immutable', async () => {
    await shop.expect(204, 'PATCH Books(1)', { id: 2, version: 50, serial: 'X', title: 'A' });
    expect(await shop.column('Books', 'title')).toEqual(['A', 'Ulysses', 'Walden']);
    expect(await shop.get('Books(1)')).toMatchObject({ serial: 'S1', version: 2 });
  });

  it('deletes it, and its rows in a junction', async () => {
    await shop.expect(204, 'DELETE Tags(1)');
    expect(await shop.column('Tags')).toEqual([2]);
    expect(await shop.column('Books(1)/tags')).toEqual([]);
  });

  it.each(['PUT', 'PATCH'])('upserts with %s, by the key in the URL', async (method) => {
    const { headers } = await shop.expect(201, `${method} Customers('a%2Fb''c')`, {
      id: 'other',
      name: 'Cy',
    });
    expect((await shop.app.get(headers.location!)).id).toBe("a/b'c");
  });

  it('updates and upserts by an alternate key', async () => {
    await shop.expect(204, "PATCH Books(isbn='222')", { stock: 9 });
    await shop.expect(201, "PATCH Books(isbn='444')", { title: 'New' });
    expect(await shop.column('Books', 'stock')).toEqual([1, 9, 3, 5]);
    expect((await shop.get('Books(4)')).isbn).toBe('444');
  });

  it('writes at the end of a navigation path', async () => {
    await shop.expect(204, "PATCH Customers('ann')/orders(2)", { note: 'x' });
    await shop.expect(204, 'PATCH Orders(3)/customer', { city: 'Bern' });
    await shop.expect(204, "DELETE Customers('ann')/card");
    await shop.expect(204, 'DELETE Orders(3)/customer');
    expect(await shop.column('Orders', 'note')).toEqual(['first', 'x', 'third']);
    expect(await shop.column('Customers')).toEqual(['ann']);
    expect(await shop.column('Cards')).toEqual([]);
  });

  it('writes one property, as JSON or raw', async () => {
    await shop.expect(204, "PUT Customers('ann')/name", { value: 'Anna' });
    await shop.expect(204, "PUT Customers('bob')/name/$value", 'Rob', { 'content-type': 'text/plain' });
    await shop.expect(204, "DELETE Customers('ann')/city");
    const shown = await shop.expect(
      200,
      'PUT Books(1)/stock',
      { value: 8 },
      { prefer: 'return=representation' },
    );
    expect(shown.json.value).toBe(8);
    expect((await shop.get('Customers')).value).toMatchObject([
      { name: 'Anna', city: null },
      { name: 'Rob', city: 'Rome' },
    ]);
  });

  it.each([
    ['POST Customers', { id: 'ann', name: 'Twin' }, '409 DuplicateKey'],
    ['POST Books', { title: 'Twin', isbn: '111' }, '409 DuplicateKey'],
    ['PATCH Books(2)', { isbn: '111' }, '409 DuplicateKey'],
    ['DELETE Books(1)', undefined, '409 StillReferenced'],
    ['PATCH Books(1)', { stock: -1 }, '400 ConstraintViolated'],
    ['PATCH Orders(1)', { customerId: 'nobody' }, '400 InvalidReference'],
    ['PATCH Orders(3)', { customerId: 'ANN' }, '400 InvalidReference'],
    ['POST Lines', { orderId: 9, bookId: 1, quantity: 1 }, '400 InvalidReference'],
    ['PATCH Books(9)', { title: 'X' }, '404 EntityNotFound'],
    ['PUT Books(9)', { title: 'X' }, '404 EntityNotFound'],
    ["DELETE Customers('ANN')", undefined, '404 EntityNotFound'],
    ["PATCH Customers('bob')/orders(1)", { note: 'X' }, '404 EntityNotFound'],
    ["POST Customers('nobody')/orders", {}, '404 EntityNotFound'],
    ["PATCH Customers('cy')", { city: 'Bern' }, '400 InvalidBody'],
    ['PUT Books(1)/id', { value: 9 }, '400 NotAllowed'],
    ['PUT Books(1)/serial', { value: 'X' }, '400 NotAllowed'],
    ['DELETE Books(1)/title', undefined, '400 ConstraintViolated'],
    ['PUT Books', { value: [] }, '405 MethodNotAllowed'],
    ['DELETE Books', undefined, '405 MethodNotAllowed'],
    ['POST Books(1)', { title: 'X' }, '405 MethodNotAllowed'],
    ['PUT Books(1)/$ref', { '@odata.id': 'Books(2)' }, '405 MethodNotAllowed'],
  ])('refuses %s with %j', async (request, body, refusal) => {
    expect(await shop.refusal(request, body)).toBe(refusal);
  });

  it('tells a client nothing of the database', async () => {
    const { text } = await shop.expect(409, 'POST Books', { title: 'Twin', isbn: '111' });
    expect(text).not.toMatch(/insert|constraint|UQ_|IDX_|111/i);
  });

  it('stores a NUL, or refuses it as a fault of the request', async () => {
    const { status } = await shop.send('PATCH Books(1)', { title: 'a\0b' });
    expect([status, (await shop.get('Books(1)')).title]).toEqual(
      kind === 'postgres' ? [400, 'Emma'] : [204, 'a\0b'],
    );
  });
});

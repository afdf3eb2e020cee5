import { BOOKSHOP } from '../support/bookshop.js';
import { describeOnEachDatabase } from '../support/databases.js';
import { WritableApp } from '../support/writable-app.js';

const V401 = { 'odata-version': '4.01' };

const DEEP = {
  id: 'cy',
  name: 'Cy',
  card: { points: 1 },
  orders: [
    {
      note: 'a',
      lines: [
        { bookId: 1, quantity: 1 },
        { quantity: 2, book: { title: 'New', tags: [{ label: 'x' }, { '@odata.id': 'Tags(1)' }] } },
      ],
    },
    { '@odata.id': 'Orders(3)' },
  ],
};

describeOnEachDatabase('deep writes', (kind) => {
  const shop = new WritableApp(kind, BOOKSHOP);
  const lines = async () =>
    (await shop.get('Lines')).value.map((line: any) => [line.orderId, line.bookId, line.quantity]);

  it('inserts a graph, in the order that its keys need', async () => {
    await shop.expect(201, 'POST Customers', DEEP);
    const json = await shop.get("Customers('cy')?$expand=card,orders($expand=lines)");
    expect(json).toMatchObject({
      card: { id: 2 },
      orders: [{ id: 3 }, { id: 4, lines: [{ bookId: 1 }, { bookId: 4 }] }],
    });
    expect(await shop.column('Books(4)/tags', 'label')).toEqual(['new', 'x']);
  });

  it('answers a deep insert with what it inserted', async () => {
    const { json } = await shop.expect(201, 'POST Orders', { lines: [{ bookId: 1, quantity: 1 }] });
    expect(json).toMatchObject({ id: 4, lines: [{ orderId: 4, bookId: 1 }] });
  });

  it.each([
    ['POST Customers', DEEP, 201],
    [
      'PATCH Orders(1)',
      {
        note: 'x',
        customer: { id: 'cy', name: 'Cy' },
        lines: [
          { bookId: 2, quantity: 9 },
          { bookId: 3, quantity: 1 },
        ],
      },
      204,
    ],
  ])('leaves nothing behind when any one statement of %s fails', async (request, body, success) => {
    const { logger } = shop.database.dataSource;
    const before = await shop.contents();
    let step = 0;
    for (; ; step++) {
      let left = step;
      const spy = jest.spyOn(logger, 'logQuery').mockImplementation((sql) => {
        if (!/^ROLLBACK/.test(sql) && left-- === 0) throw new Error('Injected');
      });
      const { status } = await shop.send(request, body, V401).finally(() => spy.mockRestore());
      expect(status).toBe(left < 0 ? 500 : success);
      if (left >= 0) break;
      expect(await shop.contents()).toEqual(before);
    }
    expect(step).toBeGreaterThan(15);
    expect(await shop.contents()).not.toEqual(before);
  });

  it('replaces a nested collection: changes, adds, and deletes the parts that are left out', async () => {
    await shop.expect(
      204,
      'PATCH Orders(1)',
      {
        lines: [
          { bookId: 2, quantity: 9 },
          { bookId: 3, quantity: 1 },
        ],
      },
      V401,
    );
    expect(await lines()).toEqual([
      [1, 2, 9],
      [1, 3, 1],
    ]);
  });

  it('only unlinks what can exist alone', async () => {
    await shop.expect(
      204,
      "PATCH Customers('ann')",
      { orders: [{ id: 2 }, { id: 3, note: 'moved' }, { note: 'new' }], card: null },
      V401,
    );
    expect(await shop.column('Orders', 'customerId')).toEqual([null, 'ann', 'ann', 'ann']);
    expect(await shop.column('Orders', 'note')).toEqual(['first', 'second', 'moved', 'new']);
    expect((await shop.get('Cards(1)?$expand=holder')).holder).toBeNull();
  });

  it('replaces nested entities under PUT, but not those that are only referred to', async () => {
    await shop.expect(
      204,
      "PUT Customers('ann')",
      { name: 'Ann', orders: [{ '@id': 'Orders(1)' }, { id: 2 }] },
      V401,
    );
    expect(await shop.column('Orders', 'note')).toEqual(['first', null, 'third']);
  });

  it('keeps a change that comes back to the entity through a relation', async () => {
    const body = {
      note: 'outer',
      customer: { id: 'ann', 'orders@delta': [{ id: 1, 'lines@delta': [{ bookId: 1, quantity: 7 }] }] },
    };
    await shop.expect(204, 'PATCH Orders(1)', body, V401);
    expect((await shop.get('Orders(1)')).note).toBe('outer');
    expect(await lines()).toEqual([
      [1, 1, 7],
      [1, 2, 2],
    ]);
  });

  it('applies a nested delta', async () => {
    const delta = [
      { '@removed': { reason: 'changed' }, '@id': 'Orders(1)' },
      { '@removed': { reason: 'deleted' }, id: 2 },
      { '@id': 'Orders(3)' },
      { note: 'new' },
    ];
    await shop.expect(204, "PATCH Customers('ann')", { 'orders@delta': delta }, V401);
    expect((await shop.get('Orders')).value).toMatchObject([
      { id: 1, customerId: null },
      { id: 3, customerId: 'ann' },
      { id: 4, customerId: 'ann' },
    ]);
  });

  it('applies a delta to a set, in its order', async () => {
    const value = [
      { id: 'cy', name: 'Cy' },
      { '@id': "Customers('cy')", city: 'Bern' },
      {
        '@context': '#Customers/$link',
        source: "Customers('cy')",
        relationship: 'orders',
        target: 'Orders(3)',
      },
      {
        '@context': '#Customers/$deletedLink',
        source: "Customers('ann')",
        relationship: 'orders',
        target: 'Orders(2)',
      },
      { '@removed': {}, id: 'bob' },
    ];
    await shop.expect(204, 'PATCH Customers', { '@context': '#$delta', value }, V401);
    expect(await shop.column('Customers', 'city')).toEqual(['Oslo', 'Bern']);
    expect(await shop.column('Orders', 'customerId')).toEqual(['ann', null, 'cy']);
  });

  it('applies a delta to a navigation property', async () => {
    const value = [
      { '@removed': {}, orderId: 1, bookId: 1 },
      { bookId: 3, quantity: 3 },
    ];
    await shop.expect(204, 'PATCH Orders(1)/lines', { '@context': '#$delta', value }, V401);
    expect(await lines()).toEqual([
      [1, 2, 2],
      [1, 3, 3],
    ]);
  });

  it.each([
    ['POST Orders', { customer: { id: 'ann', name: 'Taken' } }, '409 DuplicateKey'],
    [
      'POST Orders',
      {
        lines: [
          { bookId: 1, quantity: 1 },
          { bookId: 1, quantity: 2 },
        ],
      },
      '409 DuplicateKey',
    ],
    ['POST Orders', { lines: [{ bookId: 9, quantity: 1 }] }, '400 InvalidReference'],
    ['PATCH Orders(1)', { lines: [{ bookId: 3 }] }, '400 InvalidBody'],
    ["PATCH Customers('ann')", { orders: [{ id: 9, note: 'x' }] }, '400 InvalidReference'],
    [
      "PATCH Customers('ann')",
      { 'orders@delta': [{ '@removed': { reason: 'deleted' }, id: 3 }] },
      '404 EntityNotFound',
    ],
    [
      'PATCH Customers',
      {
        value: [
          { id: 'cy', name: 'Cy' },
          { '@removed': {}, id: 'bob' },
        ],
      },
      '409 StillReferenced',
    ],
  ])('refuses all of %s with %j', async (request, body, refusal) => {
    expect(await shop.refusal(request, body, V401)).toBe(refusal);
  });
});

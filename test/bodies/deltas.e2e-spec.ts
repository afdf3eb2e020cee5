import { Delta, DeltaSet } from 'nestjs-versioned-odata';
import { useApp } from '../support/test-app.js';
import { Address, client, Customer, Order, orders, RushOrder, Status } from './orders.fixture.js';

const app = useApp(orders());
const { given, faults, refusal, send } = client(app);

const patch = (body: unknown): Promise<Delta<Order>> => given('PATCH /v1/Orders(1)', body);

const stored = (): Order =>
  Object.assign(new Order(), {
    id: 1,
    name: 'old',
    price: 5,
    status: Status.Sent,
    tags: ['a'],
    address: { city: 'Rome', street: 'Via Appia', floor: 3 },
    serial: 'S1',
    created: new Date(0),
    channel: 'phone',
    secret: 'hush',
    customerCode: 'A',
    lines: [1, 2].map((position) => ({ orderId: 1, position, quantity: 1, remark: 'kept' })),
  });

describe('Delta', () => {
  it('tells null from absent, by class field in every version', async () => {
    const delta: Delta<Order> = await given('PATCH /v2/Orders(1)', { title: 'new', price: null });
    expect(delta.changes).toEqual({ name: 'new', price: null });
    expect(delta.changedProperties).toEqual(['name', 'price']);
    expect(delta.unchangedProperties).toEqual(expect.arrayContaining(['weight', 'channel']));
    expect([delta.has('price'), delta.get('price'), delta.has('weight')]).toEqual([true, null, false]);
    expect(delta.instance).toBeInstanceOf(Order);
    expect(delta.instance).toEqual({ id: 1, name: 'new', price: null });
  });

  it('ignores a key, a computed and an immutable value that are sent back', async () => {
    const delta = await patch({ id: 2, created: '2024-01-01T00:00:00Z', serial: 'S2' });
    expect([delta.changes, delta.key]).toEqual([{}, { id: 1 }]);
    expect(delta.patch(stored())).toEqual(stored());
    const customer = await given("PATCH /v1/Customers('A')", { code: 'B' });
    expect([customer.changes, customer.instance]).toEqual([{}, { code: 'A' }]);
  });

  it('can change the alternate key that it is addressed by', async () => {
    const delta = await given("PATCH /v1/Customers(email='a@b.org')", { email: 'c@d.org', code: 'B' });
    expect([delta.key, delta.changes]).toEqual([{ email: 'a@b.org' }, { email: 'c@d.org' }]);
  });

  it('merges a complex value and replaces a collection', async () => {
    const delta = await patch({ address: { street: null }, tags: ['b'] });
    expect(delta.changes).toEqual({ address: { street: null }, tags: ['b'] });
    expect(delta.applyTo(stored())).toEqual({
      ...stored(),
      address: { city: 'Rome', street: null, floor: 3 },
      tags: ['b'],
    });
  });

  it('creates a complex value that is missing', async () => {
    const { address } = (await patch({ address: { city: 'Oslo' } })).patch(new Order());
    expect(address).toBeInstanceOf(Address);
    expect(address).toEqual({ city: 'Oslo' });
  });

  it('merges related entities by key, and drops those that are not listed', async () => {
    const lines = [
      { position: 2, quantity: 9 },
      { position: 3, quantity: 4 },
    ];
    expect((await patch({ lines })).patch(stored()).lines).toEqual([
      { orderId: 1, position: 2, quantity: 9, remark: 'kept' },
      { position: 3, quantity: 4 },
    ]);
  });

  it('resets on put() only what this version can change', async () => {
    const order = (await patch({ name: 'new', address: { city: 'Oslo' } })).put(stored());
    const { id, serial, created, channel, secret, customerCode, lines } = stored();
    expect(order).toMatchObject({ id, serial, created, channel, secret, customerCode, lines });
    expect(order).toMatchObject({ name: 'new', price: null, status: Status.Open, tags: [] });
    expect(order.address).toEqual({ city: 'Oslo', street: null, floor: 3 });
    expect((await given('PATCH /v2/Orders(1)', {})).put(stored()).channel).toBe('web');
  });

  it('leaves a stream alone on put()', async () => {
    const order = Object.assign(stored(), { scan: Buffer.from('x'), scanType: 'text/plain' });
    expect((await patch({})).put(order)).toMatchObject({ scan: Buffer.from('x'), scanType: 'text/plain' });
  });

  it('never copies or resets what is taken off updatableProperties', async () => {
    const delta = await patch({ name: 'new', price: 1, serial: 'S2' });
    delta.updatableProperties.delete('price');
    delta.updatableProperties.delete('tags');
    delta.updatableProperties.add('serial');
    expect(delta.changes).toEqual({ name: 'new', serial: 'S2' });
    expect(delta.put(stored())).toMatchObject({ name: 'new', price: 5, tags: ['a'], serial: 'S2' });
  });

  it("applies the app's own changes", async () => {
    const delta = await patch({ name: 'new', price: 1 });
    delta.set('secret', 'mine');
    delete delta.changes.price;
    expect(delta.patch(stored())).toEqual({ ...stored(), name: 'new', secret: 'mine' });
  });

  it('refuses a target of another type, and takes a plain object', async () => {
    const delta = await patch({ '@odata.type': '#Default.RushOrder', hours: 2 });
    expect(delta.type).toBe(RushOrder);
    expect(() => delta.patch(stored())).toThrow(
      'The body is a Default.RushOrder, but what it changes is not.',
    );
    expect(() => delta.patch(new Customer() as any)).toThrow(
      'A Delta of RushOrder cannot be applied to a Customer.',
    );
    expect(() => delta.patch(undefined as any)).toThrow('cannot be applied to undefined');
    expect(delta.patch({} as Order)).toEqual({ hours: 2 });
  });

  it('merges dynamic properties, removes those sent as null, and on put() those not sent', async () => {
    const customer = () => ({ code: 'A', extras: { a: 1, b: 2, c: 3 } });
    const delta = await given("PUT /v1/Customers('A')", { a: null, b: 5 });
    expect(delta).toBeInstanceOf(Delta);
    expect(delta.patch(customer()).extras).toEqual({ b: 5, c: 3 });
    expect(delta.put(customer()).extras).toEqual({ b: 5 });
  });

  it('leaves a nested delta to the handler', async () => {
    const delta = await patch({
      'lines@odata.bind': ['Lines(orderId=2,position=1)'],
      'lines@delta': [{ '@removed': { reason: 'deleted' }, orderId: 1, position: 2 }],
    });
    expect(delta.patch(stored())).toEqual(stored());
    expect(delta.deltaSet('lines')?.items).toEqual([
      { kind: 'reference', key: { orderId: 2, position: 1 } },
      { kind: 'deleted', key: { orderId: 1, position: 2 }, reason: 'deleted' },
    ]);
  });
});

describe('the instance of a PUT', () => {
  it("has the URL's key and all that is reset, but nothing that the version cannot see", async () => {
    const order = await given('PUT /v1/Orders(1)', { id: 2, name: 'new', serial: 'S2' });
    expect(order).toBeInstanceOf(Order);
    expect(order).toMatchObject({
      id: 1,
      name: 'new',
      price: null,
      status: Status.Open,
      tags: [],
      address: null,
    });
    for (const field of [
      'channel',
      'secret',
      'serial',
      'created',
      'customerCode',
      'lines',
      'scan',
      'scanType',
    ])
      expect(order).not.toHaveProperty(field);
  });

  it('must be complete', async () => {
    expect(await faults('PUT /v1/Orders(1)', { address: {} })).toEqual([
      'address/city Required',
      'name Required',
    ]);
  });

  it('is refused rather than lose a nested delta', async () => {
    expect((await refusal('PUT /v1/Orders(1)', { name: 'ab', 'lines@delta': [] })).status).toBe(501);
  });
});

describe('DeltaSet', () => {
  const outline = (set: DeltaSet<Order>) =>
    [...set].map((item) => (item.kind === 'changed' ? [item.delta.key, item.delta.changes] : item));

  it('has a 4.01 payload in order', async () => {
    const set = await given('PATCH /v1/Orders', {
      '@context': '#$delta',
      value: [
        { id: 1, paid: true },
        { '@removed': { reason: 'changed' }, '@id': 'Orders(2)', '@etag': 'W/"1"' },
        { '@id': 'Orders(3)', price: 2 },
        { name: 'new', serial: 'S' },
        { '@odata.removed': {}, id: 4 },
      ],
    });
    expect(set).toBeInstanceOf(DeltaSet);
    expect(outline(set)).toEqual([
      [{ id: 1 }, { paid: true }],
      { kind: 'deleted', key: { id: 2 }, reason: 'changed', etag: 'W/"1"' },
      [{ id: 3 }, { price: 2 }],
      [{}, { name: 'new', serial: 'S' }],
      { kind: 'deleted', key: { id: 4 } },
    ]);
  });

  it('has a 4.0 payload, with its links', async () => {
    const link = { source: 'Orders(1)', relationship: 'customer' };
    const value = [
      { '@odata.context': '#Orders/$deletedEntity', id: 'Orders(2)', reason: 'deleted' },
      { '@odata.context': '#Orders/$link', ...link, target: "Customers('A')" },
      { '@odata.context': '#Orders/$deletedLink', ...link },
    ];
    expect(outline(await given('PATCH /v1/Orders', { value }))).toEqual([
      { kind: 'deleted', key: { id: 2 }, reason: 'deleted' },
      { kind: 'addedLink', source: { id: 1 }, relationship: 'customer', target: { code: 'A' } },
      { kind: 'deletedLink', source: { id: 1 }, relationship: 'customer' },
    ]);
  });

  it('checks a new entity whole, and takes no bad key for a new entity', async () => {
    const value = [{ id: 1, name: 'x' }, { paid: true }, { id: 'one', name: 'ab' }];
    expect((await faults('PATCH /v1/Orders', { value })).sort()).toEqual([
      'value/0/name RuleFailed',
      'value/1/name Required',
      'value/2/id TypeMismatch',
    ]);
  });

  it('refuses a change to another set', async () => {
    const value = [{ '@odata.context': '#Customers/$entity', code: 'A' }];
    expect((await refusal('PATCH /v1/Orders', { value })).status).toBe(501);
  });

  it('is the only PATCH that a collection takes', async () => {
    const { status, headers } = await send('PATCH /v1/Orders', { name: 'ab' });
    expect([status, headers.allow]).toEqual([405, 'POST']);
  });
});

import { useApp } from '../support/test-app.js';
import { Address, client, Customer, Line, Order, orders, RushOrder, Status } from './orders.fixture.js';

const app = useApp(orders());
const { given, faults, refusal, send } = client(app);

describe('a value', () => {
  it.each<[string, string, unknown]>([
    ['big', '-9223372036854775808', -(2n ** 63n)],
    ['big', '"9223372036854775807"', 2n ** 63n - 1n],
    ['exact', '12345678901234567890.123456789012345678', '12345678901234567890.123456789012345678'],
    ['price', '999.990', 999.99],
    ['price', '"-1.5"', -1.5],
    ['rating', '"5"', 5],
    ['rating', '2.50e1', 25],
    ['weight', '"-INF"', -Infinity],
    ['paid', '"true"', true],
    ['paid', 'null', null],
    ['name', '"😀😀😀😀😀"', '😀😀😀😀😀'],
    ['placed', '"2024-01-31T09:30:00.5+02:00"', new Date('2024-01-31T07:30:00.500Z')],
    ['data', '"_-8"', Buffer.from([0xff, 0xef])],
    ['status', '"Sent"', Status.Sent],
    ['status', '1', Status.Sent],
    ['spot', '{"coordinates":[1.5,2],"type":"Point"}', { type: 'Point', coordinates: [1.5, 2] }],
    ['tags', '[]', []],
  ])('of %s is read from %s', async (name, text, value) => {
    expect((await given('PATCH /v1/Orders(1)', `{"${name}":${text}}`)).changes).toEqual({ [name]: value });
  });

  it.each([
    ['big', '9223372036854775808', 'big TypeMismatch'],
    ['big', '1e999999999', 'big TypeMismatch'],
    ['rating', '256', 'rating TypeMismatch'],
    ['rating', '1.5', 'rating TypeMismatch'],
    ['rating', '""', 'rating TypeMismatch'],
    ['price', '1.005', 'price OutOfRange'],
    ['price', '1000', 'price OutOfRange'],
    ['price', '"1,5"', 'price TypeMismatch'],
    ['weight', '1e400', 'weight TypeMismatch'],
    ['paid', '1', 'paid TypeMismatch'],
    ['name', '12', 'name TypeMismatch'],
    ['name', '"abcdef"', 'name OutOfRange'],
    ['name', 'null', 'name Required'],
    ['placed', '"2024-01-31T09:30:00"', 'placed TypeMismatch'],
    ['placed', '"2024-02-30T09:30:00Z"', 'placed TypeMismatch'],
    ['status', '7', 'status TypeMismatch'],
    ['spot', '{"type":"Point","coordinates":[1]}', 'spot TypeMismatch'],
    ['tags', 'null', 'tags TypeMismatch'],
    ['tags', '["a",null]', 'tags/1 Required'],
    ['address', '[]', 'address TypeMismatch'],
    ['stops', '[{"city":"Rome"},{}]', 'stops/1/city Required'],
    ['__proto__', '{"paid":true}', '__proto__ UnknownProperty'],
    ['constructor', '{"prototype":{}}', 'constructor UnknownProperty'],
    ['price@odata.bind', '"Orders(1)"', 'price UnknownProperty'],
    ['@odata.type', '"#Default.Customer"', '@odata.type UnknownType'],
  ])('of %s is not read from %s', async (name, text, fault) => {
    expect(await faults('PATCH /v1/Orders(1)', `{"${name}":${text}}`)).toEqual([fault]);
  });
});

describe('a new entity', () => {
  it('is an instance, with defaults and initial values', async () => {
    const order = await given('POST /v1/Orders', { name: 'ab', address: { city: 'Rome' } });
    expect(order).toBeInstanceOf(Order);
    expect(order.address).toBeInstanceOf(Address);
    expect(Object.keys(order).sort()).toEqual(['address', 'channel', 'name', 'status']);
    expect(order).toEqual({ name: 'ab', address: { city: 'Rome' }, status: Status.Open, channel: 'web' });
  });

  it('is of the type that it names', async () => {
    const order = await given('POST /v1/Orders', { hours: 2, name: 'ab', '@type': '#Default.RushOrder' });
    expect(order).toBeInstanceOf(RushOrder);
    expect(await faults('POST /v1/Orders', { hours: 2, name: 'ab' })).toEqual(['hours UnknownProperty']);
  });

  it('may be a whole answer sent back, of which the computed values are ignored', async () => {
    const order = await given('POST /v1/Orders', {
      '@odata.context': 'http://elsewhere.test/$metadata#Orders/$entity',
      '@odata.id': 'http://elsewhere.test/Orders(7)',
      '#Default.Cancel': {},
      'lines@odata.navigationLink': 'Orders(7)/lines',
      'name@odata.type': '#String',
      id: 7,
      created: 'whenever',
      name: 'ab',
    });
    expect(order).toEqual({ name: 'ab', status: Status.Open, channel: 'web' });
  });

  it('is refused with one entry for each property, under its name in that version', async () => {
    const error = await refusal('POST /v2/Orders', {
      titel: 'x',
      rating: 300,
      channel: 'x',
      address: { city: 'R' },
    });
    expect(error.message).toBe(
      "Unknown property 'titel' on Order. Did you mean 'title'? See 'details' for 4 more.",
    );
    expect(error.details.map(({ target, message }: any) => [target, message])).toEqual([
      ['titel', "Unknown property 'titel' on Order. Did you mean 'title'?"],
      ['rating', "'rating' takes a whole number from 0 to 255 (Edm.Byte), not the number 300."],
      ['address/city', 'city must be longer than or equal to 2 characters'],
      ['title', "'title' is required."],
      ['channel', 'channel must be longer than or equal to 3 characters'],
    ]);
  });

  it('is refused with no more than 100 entries', async () => {
    expect(await faults('POST /v1/Orders', { name: 'ab', tags: Array(5000).fill(1) })).toHaveLength(100);
  });

  it.each(['channel', 'secret', 'title', 'scanType'])(
    'cannot set %s, which version 1.0 lacks',
    async (name) => {
      const { message } = await refusal('POST /v1/Orders', { name: 'ab', [name]: 'abc' });
      expect(message).toBe(`Unknown property '${name}' on Order. Leave it out.`);
    },
  );
});

describe('related entities', () => {
  it('are inserted inline, and get their foreign key from their parent', async () => {
    const line = { position: 1, quantity: 2 };
    const { lines, customer, customerCode } = await given('POST /v1/Orders', {
      name: 'ab',
      lines: [line],
      customer: { code: 'A' },
    });
    expect([lines, customerCode]).toEqual([[line], 'A']);
    expect(lines[0]).toBeInstanceOf(Line);
    expect(customer).toBeInstanceOf(Customer);
    expect(await given('POST /v1/Orders(1)/lines', line)).toEqual(line);
  });

  it('are checked at any depth', async () => {
    const lines = [{ position: 1, quantity: 1 }, { position: 2, quantity: 0 }, { position: 3 }];
    expect(await faults('POST /v1/Customers', { code: 'A', orders: [{ name: 'ab', lines }] })).toEqual([
      'orders/0/lines/1/quantity RuleFailed',
      'orders/0/lines/2/quantity Required',
    ]);
  });

  it.each([
    () => ({ 'customer@odata.bind': "Customers('A%2FB')" }),
    () => ({
      'customer@odata.bind': `${app().origin}/v1/Customers('A%2FB')`,
      customer: null,
      customerCode: null,
    }),
    () => ({ customer: { '@id': "Customers('A%2FB')" }, customerCode: 'A/B' }),
  ])('are bound by key, in form %#', async (bind) => {
    const { changes } = await given('PATCH /v1/Orders(1)', bind());
    expect(changes).toEqual({ customer: { code: 'A/B' }, customerCode: 'A/B' });
  });

  it.each([{ customer: null }, { 'customer@odata.bind': null }])('are unbound by %j', async (body) => {
    expect((await given('PATCH /v1/Orders(1)', body)).changes).toEqual({
      customer: null,
      customerCode: null,
    });
  });

  it.each([
    [{ 'customer@odata.bind': 'Orders(1)' }, 'customer InvalidEntityId'],
    [{ 'customer@odata.bind': 'Customers' }, 'customer InvalidEntityId'],
    [{ 'customer@odata.bind': "http://elsewhere.test/v1/Customers('A')" }, 'customer InvalidEntityId'],
    [{ 'customer@odata.bind': ["Customers('A')"] }, 'customer InvalidEntityId'],
    [{ 'customer@odata.bind': "Customers('A')", customerCode: 'B' }, 'customerCode Contradiction'],
    [{ 'customer@odata.bind': "Customers('A')", customer: { code: 'B' } }, 'customer Contradiction'],
    [{ 'customer@delta': [] }, 'customer Contradiction'],
    [{ 'lines@odata.bind': 'Lines(orderId=1,position=1)' }, 'lines TypeMismatch'],
    [{ lines: null }, 'lines TypeMismatch'],
    [{ lines: [], 'lines@delta': [] }, 'lines Contradiction'],
    [{ lines: [], 'lines@odata.nextLink': 'more' }, 'lines Contradiction'],
    [{ 'lines@delta': [{ '@removed': {} }] }, 'lines/0 Required'],
    [{ 'lines@delta': [{ quantity: 0, position: 1 }] }, 'lines/0/quantity RuleFailed'],
  ])('are refused in %j', async (body, fault) => {
    expect(await faults('PATCH /v1/Orders(1)', body)).toEqual([fault]);
  });
});

describe('an open type', () => {
  it('keeps what it does not declare, with all digits', async () => {
    const body =
      '{"code":"A","n":1.5,"big":9007199254740993,"o":{"a":[true]},"i@odata.type":"#Int32","i":"4"}';
    expect((await given('POST /v1/Customers', body)).extras).toEqual({
      n: 1.5,
      big: '9007199254740993',
      o: { a: [true] },
      i: 4,
    });
  });

  it.each([
    ['"__proto__":{"a":1}', '__proto__ UnknownProperty'],
    ['"o":[{"__proto__":{"a":1}}]', 'o/0 UnknownProperty'],
    ['"a b":1', 'a b UnknownProperty'],
    ['"d@odata.type":"#Date","d":"today"', 'd TypeMismatch'],
  ])('refuses %s', async (member, fault) => {
    expect(await faults('POST /v1/Customers', `{"code":"A",${member}}`)).toEqual([fault]);
  });
});

describe("a property's own URL", () => {
  const plain = { 'content-type': 'text/plain' };

  it.each<[string, unknown, unknown, Record<string, string>?]>([
    ['PUT /v1/Orders(1)/price', { '@odata.context': 'x', value: '1.5' }, 1.5],
    ['PUT /v1/Orders(1)/price', { value: null }, null],
    ['PUT /v1/Orders(1)/price/$value', '1.5\r\n', 1.5, plain],
    [
      'PUT /v1/Orders(1)/data/$value',
      Buffer.from([0, 255]),
      Buffer.from([0, 255]),
      { 'content-type': 'a/b' },
    ],
    ['PUT /v1/Orders(1)/tags', { value: ['a', 'b'] }, ['a', 'b']],
    ['POST /v1/Orders(1)/tags', { value: 'c' }, 'c'],
    ['PUT /v1/Orders(1)/address', { city: 'Rome' }, { city: 'Rome', street: null }],
    ['PUT /v1/Orders(1)/address', { value: { city: 'Rome' } }, { city: 'Rome', street: null }],
    ['PUT /v1/Orders(1)/address', { value: null }, null],
    ["PUT /v1/Customers('A')/email/$value", ' A@B.org ', 'a@b.org', plain],
    [
      'PUT /v1/Orders(1)/customer/$ref',
      { '@odata.id': "Customers('A')" },
      { '@odata.id': "Customers('A')", key: 'A' },
    ],
    [
      'PUT /v1/Orders(1)/lines/$ref',
      { value: [{ '@id': 'Lines(position=2,orderId=1)' }] },
      [{ '@odata.id': 'Lines(orderId=1,position=2)', key: { orderId: 1, position: 2 } }],
    ],
  ])('%s takes %j', async (request, body, expected, headers = {}) => {
    expect(await given(request, body, headers)).toEqual(expected);
  });

  it.each<[string, unknown, string, Record<string, string>?]>([
    ['PUT /v1/Orders(1)/price', { price: 1 }, 'TypeMismatch'],
    ['PUT /v1/Orders(1)/price', { value: 1, other: 2 }, 'TypeMismatch'],
    ['PUT /v1/Orders(1)/price/$value', '1000', 'price OutOfRange', plain],
    ['POST /v1/Orders(1)/tags', { value: 'a b' }, 'tags RuleFailed'],
    ['PUT /v1/Orders(1)/address', { street: 'x' }, 'city Required'],
    ['PATCH /v1/Orders(1)/address', { city: 'R' }, 'city RuleFailed'],
    ["PUT /v1/Customers('A')/email", { value: 'no' }, 'email RuleFailed'],
    ["PUT /v1/Customers('A')/email/$value", 'no', 'email RuleFailed', plain],
    ['PUT /v1/Orders(1)/customer/$ref', { code: 'A' }, 'TypeMismatch'],
    ['PUT /v1/Orders(1)/customer/$ref', { '@id': 'Orders(1)' }, 'InvalidEntityId'],
  ])('%s refuses %j', async (request, body, fault, headers = {}) => {
    expect(await faults(request, body, headers)).toEqual([fault]);
  });

  it('takes no JSON for a raw value', async () => {
    expect((await refusal("PUT /v1/Customers('A')/email/$value", '"a@b.org"')).status).toBe(415);
  });
});

describe('a stream', () => {
  const bytes = Buffer.from([1, 2, 255]);

  it.each(['PUT /v1/Orders(1)/scan', 'POST /v1/Attachments'])(
    'comes as bytes to %s, but JSON does not',
    async (request) => {
      expect(await given(request, bytes, { 'content-type': 'image/png' })).toEqual(bytes);
      expect((await send(request, { id: 1 })).status).toBe(415);
    },
  );

  it('may be sent inside its entity', async () => {
    const { changes } = await given('PATCH /v1/Orders(1)', {
      scan: 'AQL_',
      'scan@mediaContentType': 'image/png',
    });
    expect(changes).toEqual({ scan: bytes, scanType: 'image/png' });
    const header = { scan: 'x', 'scan@mediaContentType': 'text/plain;\r\nSet-Cookie: a=b' };
    expect((await refusal('PATCH /v1/Orders(1)', header)).status).toBe(415);
  });
});

import { DataSource } from 'typeorm';
import { AppModule } from '../../apps/northwind/app.module.js';
import { Order } from '../../apps/northwind/entities/index.js';
import { answersIn, jsonBatch } from '../support/batches.js';
import { useApp } from '../support/test-app.js';

const app = useApp(AppModule);
const STAFF = { authorization: 'Bearer staff' };

let me: string;
let other: string;
let mine: any[];
let theirs: any;

const send = (line: string, body?: unknown, headers?: object) => {
  const [, method, path] = /^(\w+) (.*)$/s.exec(line)!;
  const filled = path!.replace(
    /\{(\w+)\}/g,
    (_, name) =>
      ({ me, other, own: mine[0].OrderID, theirs: theirs.OrderID, line: theirs.Order_Details[0].ProductID })[
        name as 'me'
      ],
  );
  return app().send(`/portal/${filled}`, {
    method,
    body,
    headers: { authorization: `Bearer customer:${me}`, ...headers },
  });
};
const get = async (path: string) => (await send(`GET ${path}`)).json;
const ids = (orders: any[]) => orders.map(({ OrderID }) => OrderID).sort();
const freightOf = async ({ OrderID }: any) => (await app().get(`/portal/Orders(${OrderID})`, STAFF)).Freight;

beforeAll(async () => {
  const { value } = await app().get('/portal/Orders?$expand=Order_Details&$filter=Freight gt 0', STAFF);
  me = value[0].CustomerID;
  theirs = value.find(({ CustomerID }: any) => CustomerID !== me);
  other = theirs.CustomerID;
  mine = (await app().get(`/odata/Orders?$expand=Order_Details&$filter=CustomerID eq '${me}'`)).value;
});

describe('the portal', () => {
  it.each(['', '/', '/$metadata', '/Products', '/Orders/$count'])(
    'asks for a token at /portal%s',
    async (path) => {
      expect(await app().send(`/portal${path}`)).toMatchObject({
        status: 401,
        headers: { 'www-authenticate': 'Bearer' },
        json: { error: {} },
      });
    },
  );

  it('is in version 1.0 only', async () => {
    expect((await send('GET Orders?api-version=2.0')).json.error.code).toBe('UnsupportedApiVersion');
  });
});

describe("a customer's reads", () => {
  it('give its own orders by every route', async () => {
    const expected = ids(mine);
    expect(ids((await get('Orders')).value)).toEqual(expected);
    expect(ids((await get('Shippers?$expand=Orders')).value.flatMap(({ Orders }: any) => Orders))).toEqual(
      expected,
    );
    expect([...new Set(ids((await get('Order_Details')).value))]).toEqual(expected);
    expect(ids((await get('Order_Details?$apply=groupby((OrderID))')).value)).toEqual(expected);
    expect((await get('Orders/$ref?$count=true'))['@odata.count']).toBe(mine.length);
    expect((await get('Shippers(1)?$compute=$root/Orders/$count as N')).N).toBe(mine.length);
    expect((await get('Products?$apply=aggregate(Order_Details/$count as N)')).value[0].N).toBe(
      mine.flatMap((order) => order.Order_Details).length,
    );
    expect((await get('Customers')).value).toMatchObject([{ CustomerID: me }]);
    expect((await get("Products?$filter=Order_Details/any(d:d/Order/CustomerID ne '{me}')")).value).toEqual(
      [],
    );
    expect((await get('Orders?$search={other}')).value).toEqual([]);
  });

  it.each([
    'Orders(#)',
    'Orders(#)/ShipName/$value',
    'Orders(#)/Order_Details',
    'Orders(#)/Customer/$ref',
    'Shippers(1)/Orders(#)',
    '$entity?$id=Orders(#)',
  ])("cannot tell another's order from a missing one at %s", async (path) => {
    const [hidden, missing] = [
      await send(`GET ${path.replace('#', '{theirs}')}`),
      await send(`GET ${path.replace('#', '1')}`),
    ];
    expect([hidden.status, hidden.text]).toEqual([404, missing.text]);
  });

  it.each([
    'Orders?$select=#',
    'Orders?$select=freight_#',
    'Orders?$orderby=#',
    "Orders?$filter=# eq 'no number'",
    'Orders?$filter=1 in (#,2)',
    'Orders?$filter=@a gt 1&@a=#',
    'Orders?$filter=isdefined(#)',
    'Orders?$compute=# as F',
    'Orders?$apply=groupby((#))',
    'Orders/$count?$filter=# gt 1',
    'Orders/$filter(# gt 1)',
    'Orders({own})/#',
    'Orders({own})/#/$value',
    'Customers?$expand=Orders($select=#)',
    'Shippers?$filter=Orders/any(o:o/# gt 1)',
    'Order_Details?$orderby=Order/#',
    'Products?$filter=$root/Orders({own})/# gt 1',
  ])('cannot tell the hidden property from an unknown one in %s', async (path) => {
    const [hidden, unknown] = [
      await send(`GET ${path.replace('#', 'Freight')}`),
      await send(`GET ${path.replace('#', 'Qqqqqqq')}`),
    ];
    expect([hidden.status, hidden.text.replaceAll('Freight', 'Qqqqqqq')]).toEqual([
      unknown.status,
      unknown.text,
    ]);
    expect(hidden.status).toBeGreaterThanOrEqual(400);
  });

  it.each(['GET Orders?$select=Frieght', 'GET Orders({own})/Frieght', 'PATCH Orders({own})'])(
    'are not told of it after a typing error in %s',
    async (request) => {
      const body = request.startsWith('PATCH') ? { Frieght: 1 } : undefined;
      expect((await send(request, body)).text).not.toContain('Freight');
      expect((await send(request, body, STAFF)).text).toContain("Did you mean 'Freight'");
    },
  );

  it('may use its name for a value of their own', async () => {
    expect((await get('Orders({own})?$compute=1 as Freight')).Freight).toBe(1);
  });

  it.each([
    'Employees',
    'Orders({own})/Employee',
    'Orders?$orderby=Employee/LastName',
    'Shippers?$filter=$root/Employees/any()',
    'Orders?$expand=*',
  ])('pass the guard of Employees at %s', async (path) => {
    expect((await send(`GET ${path}`)).status).toBe(403);
  });

  it('are its own in a batch, whatever a part says', async () => {
    const batch = jsonBatch([
      { url: 'Orders/$count', headers: STAFF },
      { url: 'Employees', headers: STAFF },
      { url: '/odata/Orders/$count' },
    ]);
    const answers = answersIn(await send('POST $batch', batch.body));
    expect(answers.map(({ status }) => status)).toEqual([200, 403, 404]);
    expect(String(answers[0]!.body)).toBe(String(mine.length));
  });
});

describe("a customer's writes", () => {
  const contents = async () => {
    const source = app().nest.get(DataSource);
    return Promise.all(
      ['Orders', 'Order_Details', 'Customers', 'Shippers', 'Products'].map((table) =>
        source.query(`SELECT * FROM ${table}`),
      ),
    );
  };
  const line = { UnitPrice: 1, Quantity: 1, Discount: 0 };

  it.each<[string, () => unknown, number]>([
    ['PATCH Orders({theirs})', () => ({ ShipName: 'x' }), 404],
    ['PUT Orders({theirs})/ShipName', () => ({ value: 'x' }), 404],
    ['DELETE Orders({theirs})', () => undefined, 404],
    ['POST Orders({theirs})/Order_Details', () => ({ ProductID: 77, ...line }), 404],
    ['PATCH Order_Details(OrderID={theirs},ProductID={line})', () => ({ Quantity: 1 }), 404],
    ['PUT Order_Details(OrderID={theirs},ProductID={line})', () => line, 404],
    ['PUT Order_Details(OrderID={theirs},ProductID=9999)', () => line, 404],
    ["PATCH Customers('{other}')", () => ({ City: 'x' }), 404],
    ["PUT Customers('NEW')", () => ({ CompanyName: 'x' }), 404],
    ['PATCH Orders', () => ({ value: [{ OrderID: theirs.OrderID, ShipName: 'x' }] }), 404],
    ['POST Orders', () => ({ CustomerID: other }), 403],
    ['POST Orders', () => ({ CustomerID: 'NONE' }), 403],
    ['POST Orders', () => ({}), 403],
    ['POST Order_Details', () => ({ OrderID: theirs.OrderID, ProductID: 77, ...line }), 403],
    ['PATCH Orders({own})', () => ({ CustomerID: other }), 403],
    ['DELETE Orders({own})/Customer/$ref', () => undefined, 403],
    ['PUT Orders({own})/Customer/$ref', () => ({ '@odata.id': `Customers('${other}')` }), 400],
    ['POST Orders', () => ({ 'Customer@odata.bind': `Customers('${other}')` }), 400],
    ['POST Orders', () => ({ CustomerID: me, Shipper: { CompanyName: 'Mine' } }), 403],
    ['PATCH Orders({own})', () => ({ Shipper: { ShipperID: 1, CompanyName: 'Mine' } }), 403],
    ['POST Orders', () => ({ CustomerID: me, 'Employee@odata.bind': 'Employees(1)' }), 403],
    ['PATCH Products(1)', () => ({ UnitPrice: 0 }), 403],
    ['DELETE Shippers(1)', () => undefined, 403],
    ["PATCH Customers('{me}')", () => ({ City: 'x' }), 403],
    ['PATCH Orders({own})', () => ({ Freight: 0 }), 400],
    ["POST Customers('{me}')/Orders", () => ({ Freight: 0 }), 400],
    ['PUT Orders({own})/Freight', () => ({ value: 0 }), 404],
    ['DELETE Orders({own})/Freight', () => undefined, 404],
    ['PATCH Orders({own})?$select=Freight', () => ({ ShipName: 'x' }), 400],
  ])('refuse %s (case %#)', async (request, body, status) => {
    const before = await contents();
    expect((await send(request, body())).status).toBe(status);
    expect(await contents()).toEqual(before);
  });

  it('replace an order without erasing what is hidden', async () => {
    const { text } = await send(
      'PUT Orders({own})',
      { ShipName: 'New' },
      { prefer: 'return=representation' },
    );
    expect([JSON.parse(text).ShipCity, text.includes('Freight')]).toEqual([null, false]);
    expect(await freightOf(mine[0])).toBe(mine[0].Freight);
  });

  it('create an order with its lines, and delete them', async () => {
    const Order_Details = [{ 'Product@odata.bind': 'Products(1)', ...line }];
    const { status, json } = await send("POST Customers('{me}')/Orders", { ShipVia: 1, Order_Details });
    expect([status, json.CustomerID, json.Order_Details.length]).toEqual([201, me, 1]);
    expect((await send(`PUT Order_Details(OrderID=${json.OrderID},ProductID=2)`, line)).status).toBe(201);
    expect((await send(`PATCH Orders(${json.OrderID})`, { Order_Details: [] })).status).toBe(204);
    expect((await send(`DELETE Orders(${json.OrderID})`)).status).toBe(204);
    expect(await app().nest.get(DataSource).manager.existsBy(Order, { OrderID: json.OrderID })).toBe(false);
  });
});

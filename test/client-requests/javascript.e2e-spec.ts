import { EnableQuery, EntityType, Key, ODataController, ODataRoute, Property } from 'nestjs-versioned-odata';
import { AppModule } from '../../apps/northwind/app.module.js';
import { serviceWith } from '../query/service.fixture.js';
import { multipartBatch, post } from '../support/batches.js';
import { useApp } from '../support/test-app.js';
import {
  Client,
  column,
  CUSTOMERS,
  OLD_PROTOCOLS,
  ORDERS,
  PROTOCOLS,
  statusesOf,
} from './services.fixture.js';

@EntityType({ etag: { required: true } })
class Note {
  @Key() id!: number;
  @Property() text!: string;
}

@ODataController('Notes')
class NotesController {
  @EnableQuery() get() {
    return [{ id: 1, text: 'a' }];
  }
  @ODataRoute('({key})') delete() {}
}

const guarded = useApp(
  serviceWith([NotesController], { model: (builder) => builder.entitySet('Notes', Note) }),
);
const app = useApp(AppModule);
const client = new Client(app, 'v4');
const TEA = { ProductName: 'Tea', Discontinued: false };

describe('odata2ts', () => {
  it.each(OLD_PROTOCOLS)('merges through POST in %s', async (protocol) => {
    const old = new Client(app, protocol);
    const { ProductID } = await old.create('Products', TEA);
    await old.expect(204, `POST Products(${ProductID})`, { UnitPrice: '2.5' }, { 'X-Http-Method': 'MERGE' });
    expect(await old.one(`Products(${ProductID})`)).toMatchObject({ ...TEA, UnitPrice: '2.5' });
  });

  it('posts a query as plain text', async () => {
    const query = '%24select=OrderID&%24filter=OrderID%20lt%2010003';
    const { json } = await client.expect(200, 'POST Orders/$query', query, { 'content-type': 'text/plain' });
    expect(json.value).toEqual([{ OrderID: 10001 }, { OrderID: 10002 }]);
  });

  it.each(PROTOCOLS)('expands what it creates in %s', async (protocol) => {
    const product = await new Client(app, protocol).create('Products?%24expand=Category', {
      ...TEA,
      CategoryID: 1,
    });
    expect(product.Category).toMatchObject({ CategoryName: 'Drinks' });
  });

  it('learns from $metadata which sets want If-Match', async () => {
    const strict = new Client(guarded, 'v4');
    expect((await strict.send('GET $metadata')).text).toContain('.OptimisticConcurrency');
    await strict.expect(428, 'DELETE Notes(1)');
    expect((await client.send('GET $metadata')).text).not.toContain('.OptimisticConcurrency');
    await client.expect(204, `DELETE Products(${(await client.create('Products', TEA)).ProductID})`);
  });
});

describe.each(PROTOCOLS)('o.js with %s', (protocol) => {
  const o = new Client(app, protocol, { accept: 'application/json', 'content-type': 'application/json' });

  it('escapes every sign in a query', async () => {
    const { rows } = await o.read('Customers?%24filter=%28City%20eq%20%27Lyon%27%29&%24select=%2A');
    expect(column(rows, 'Phone')).toEqual(
      column(
        CUSTOMERS.filter(({ City }) => City === 'Lyon'),
        'Phone',
      ),
    );
  });

  it('names JSON as the type of no body', async () => {
    const { ShipperID } = await o.create('Shippers', { CompanyName: 'Gone' });
    expect((await o.send(`DELETE Shippers(${ShipperID})`)).status).toBe(204);
    await o.expect(404, `GET Shippers(${ShipperID})`);
  });

  it('batches writes outside a change set or in one, by absolute URLs', async () => {
    const write = (id: string) => post(`${o.root}/Shippers`, { CompanyName: `${protocol}-${id}` }, id);
    const { body, headers } = multipartBatch([write('1'), [write('2')]]);
    const answer = await o.send('POST $batch', body, { ...headers, accept: '*/*' });
    expect(statusesOf(answer)).toEqual([201, 201]);
    expect(answer.text.match(/^content-id.*/gim)).toEqual(['Content-ID: 1', 'Content-ID: 2']);
    expect(answer.text).toContain('boundary=changesetresponse_');
    expect(answer.text).not.toMatch(/(?<!\r)\n/);
    expect((await o.read(`Shippers?$filter=startswith(CompanyName,'${protocol}-')`)).rows).toHaveLength(2);
  });
});

describe('odata-query', () => {
  const buys = (customer: any, test: (order: any) => boolean) =>
    ORDERS.some((order) => order.CustomerID === customer.CustomerID && test(order));

  it.each<['Customers' | 'Orders', string, (row: any) => boolean]>([
    ['Orders', 'OrderID in (10001,10003)', ({ OrderID }) => [10001, 10003].includes(OrderID)],
    ['Orders', 'OrderID in () or ShipVia eq 1', ({ ShipVia }) => ShipVia === 1],
    ['Orders', 'Freight lt 1.5M', ({ Freight }) => Freight < 1.5],
    [
      'Orders',
      'OrderDate lt 2023-01-05T00:00:00.001Z',
      ({ OrderDate }) => OrderDate <= new Date('2023-01-05'),
    ],
    ['Customers', "City eq @city&@city='Lyon'", ({ City }) => City === 'Lyon'],
    ['Customers', "Orders/any() and City eq 'Lyon'", (one) => one.City === 'Lyon' && buys(one, () => true)],
    [
      'Customers',
      'Orders/any(orders:orders/Freight gt 590)',
      (one) => buys(one, ({ Freight }) => Freight > 590),
    ],
  ])('filters %s by %s', (set, filter, keeps) => client.expectFilter(set, filter, keeps));

  it('counts what a filter keeps', async () => {
    const { text } = await client.expect(200, 'GET Orders/$count?$filter=OrderID le 10007');
    expect(text).toBe('7');
  });
});

import { APP_GUARD } from '@nestjs/core';
import { TypeOrmModule } from '@nestjs/typeorm';
import { ODataModule, type ModelBuilder } from 'nestjs-versioned-odata';
import { typeormData } from 'nestjs-versioned-odata/typeorm';
import { DataSource } from 'typeorm';
import { CONTROLLERS } from '../../apps/northwind/controllers.js';
import { DATABASE } from '../../apps/northwind/database/connection.js';
import { fillIfEmpty } from '../../apps/northwind/database/fill.js';
import { ENTITIES } from '../../apps/northwind/entities/index.js';
import { DemoTokenGuard } from '../../apps/northwind/portal/guards.js';
import { POLICIES } from '../../apps/northwind/portal/policies.js';
import { multipartBatch, post, type Items } from '../support/batches.js';
import { useApp } from '../support/test-app.js';
import {
  Client,
  column,
  contentOf,
  OLD_PROTOCOLS,
  ORDERS,
  partsOf,
  type Protocol,
} from './services.fixture.js';

// The rules are those that test/access and test/samples/portal hold OData 4 to.

function model(builder: ModelBuilder): void {
  for (const [name, entity] of Object.entries(ENTITIES)) builder.entitySet<object>(name, entity);
}

const database = TypeOrmModule.forRoot({ ...DATABASE, entities: Object.values(ENTITIES) });

/** The sample's portal, where a customer sees only its own orders, and not their Freight. */
const portalIn = (protocol: Protocol) => ({
  imports: [
    database,
    ODataModule.forRootAsync({
      inject: [DataSource],
      useFactory: async (dataSource: DataSource) => {
        await fillIfEmpty(dataSource);
        const limits = { maxResponseRows: 3000, maxBatchParts: 6 };
        const service = {
          routePrefix: 'portal',
          namespace: 'Northwind',
          query: { maxExpansionDepth: 3 },
          limits,
        };
        return {
          versioning: { versions: ['1.0', '2.0'], assumeDefaultVersionWhenUnspecified: true },
          services: [{ ...service, protocol, model, data: typeormData(dataSource) }],
        };
      },
    }),
  ],
  controllers: CONTROLLERS,
  providers: [{ provide: APP_GUARD, useClass: DemoTokenGuard }, ...POLICIES],
});

const ME = ORDERS[0].CustomerID;
const MINE = column(
  ORDERS.filter(({ CustomerID }) => CustomerID === ME),
  'OrderID',
);
const THEIRS = ORDERS.find(({ CustomerID }) => CustomerID !== ME);
const DATA = 'http://schemas.microsoft.com/ado/2007/08/dataservices';
const ATOM = { 'content-type': 'application/atom+xml' };
const entry = (properties: string) =>
  `<entry xmlns="http://www.w3.org/2005/Atom" xmlns:d="${DATA}" xmlns:m="${DATA}/metadata">` +
  `<content type="application/xml"><m:properties>${properties}</m:properties></content></entry>`;

describe.each(OLD_PROTOCOLS)('a guarded service in %s', (protocol) => {
  const app = useApp(portalIn(protocol));
  const as = (token: string) =>
    new Client(
      app,
      protocol,
      { accept: 'application/json;odata=verbose', authorization: `Bearer ${token}` },
      '/portal',
    );
  const [me, staff] = [as(`customer:${ME}`), as('staff')];
  const batch = (items: Items) =>
    me.send('POST $batch', multipartBatch(items).body, multipartBatch(items).headers);

  /** `#` in the request stands for the name. */
  const expectAsUnknown = async (
    client: Client,
    name: string,
    ...[line, body, headers]: Parameters<Client['send']>
  ) => {
    const send = (given: string) =>
      client.send(line.replace('#', given), (body as string)?.replaceAll('#', given), headers);
    const [hidden, unknown] = [await send(name), await send('Qqqqqqq')];
    expect([hidden.status, hidden.text.replaceAll(name, 'Qqqqqqq')]).toEqual([unknown.status, unknown.text]);
    expect([400, 404]).toContain(hidden.status);
  };

  it.each(['=0', '=-1', ''])('keeps its page size under odata.maxpagesize%s', async (value) => {
    expect((await staff.read('Order_Details', { prefer: `odata.maxpagesize${value}` })).rows).toHaveLength(
      1000,
    );
  });

  it.each([
    'Orders?$select=#',
    'Orders?$orderby=#',
    'Orders?$filter=# gt 1M',
    "Orders?$filter=substringof('1',#)",
    'Orders?$filter=1 in (#,2)',
    'Orders?$filter=@a gt 1&@a=#',
    'Orders/$count?$filter=# gt 1',
    `Orders(${MINE[0]})/#/$value`,
    'Customers?$expand=Orders&$select=Orders/#',
    'Customers?$expand=Orders/#',
    `Customers('${ME}')/$links/Orders?$orderby=#`,
    'Shippers?$filter=Orders/any(o:o/# gt 1)',
  ])('treats a hidden property as an unknown one in %s', (url) =>
    expectAsUnknown(me, 'Freight', `GET ${url}`, undefined, { accept: '*/*' }),
  );

  it.each([
    ['GET Customers?api-version=2.0&$select=#'],
    [`MERGE Customers('${ME}')?api-version=2.0`, '{"#":"1"}'],
    [`MERGE Customers('${ME}')?api-version=2.0`, entry('<d:#>1</d:#>'), ATOM],
  ])("treats another version's property as an unknown one in %s (case %#)", (...request) =>
    expectAsUnknown(staff, 'Fax', ...(request as [string])),
  );

  it.each(['application/json', 'application/json;odata=verbose', 'application/atom+xml'])(
    'leaves a hidden property out of %s',
    async (accept) => {
      const { text } = await me.expect(200, 'GET Customers?$expand=Orders&$select=Orders/*', undefined, {
        accept,
      });
      expect([text.includes('ShipCity'), text.includes('Freight')]).toEqual([true, false]);
    },
  );

  it("shows only the caller's rows by every route", async () => {
    const shipped = (await me.read('Shippers?$expand=Orders')).rows.flatMap(({ Orders }) => Orders.results);
    expect(column(shipped, 'OrderID').sort()).toEqual(MINE);
    expect((await me.read('Orders?$inlinecount=allpages&$top=0')).count).toBe(String(MINE.length));
    const links = await Promise.all([1, 2, 3].map((id) => me.column(`Shippers(${id})/$links/Orders`, 'uri')));
    expect(links.flat().sort()).toEqual(MINE.map((id) => `${me.root}/Orders(${id})`));
    expect((await me.read(`Shippers?$filter=Orders/any(o:o/CustomerID ne '${ME}')`)).rows).toEqual([]);
    await me.expect(404, `GET Orders(${THEIRS.OrderID})/$links/Customer`);
    await me.expect(403, 'GET Orders?$expand=Employee');
    await me.expect(403, `GET Orders(${MINE[0]})/$links/Employee`);
  });

  it('refuses a skip token that is altered, is a filter, or is of an order by a hidden value', async () => {
    const { next } = await staff.read('Orders?$orderby=Freight', { prefer: 'odata.maxpagesize=1' });
    const token = new URL(next!).searchParams.get('$skiptoken')!;
    for (const url of [`Orders?$orderby=Freight&$skiptoken=A${token}`, 'Orders?$skiptoken=1 or Freight gt 1'])
      expect((await staff.expect(400, `GET ${url}`)).json.error.code).toBe('InvalidSkipToken');
    expect((await me.expect(400, `GET Orders?$skiptoken=${token}`)).json.error.code).toBe('InvalidSkipToken');
  });

  it('holds each part of a batch to its caller, its host, its root and the guards', async () => {
    const headers = {
      authorization: 'Bearer staff',
      cookie: 'a=b',
      host: 'other.example',
      'x-forwarded-host': 'other.example',
    };
    const [orders, ...refused] = partsOf(
      await batch([
        { id: '1', url: 'Orders', headers },
        { url: 'Employees', headers },
        { url: '$1/../../elsewhere' },
        { url: '/elsewhere/Orders' },
        { url: 'http://other.example/portal/Orders' },
      ]),
    );
    expect(contentOf(orders!.body).rows.map(({ __metadata }) => __metadata.uri)).toEqual(
      MINE.map((id) => `${me.root}/Orders(${id})`),
    );
    expect(column(refused, 'status')).toEqual([403, 400, 404, 400]);
  });

  it('refuses a batch that is too long or holds another', async () => {
    expect((await batch(Array(7).fill({ url: 'Orders' }))).json.error.code).toBe('LimitExceeded');
    expect((await batch([post('$batch', '')])).json.error.code).toBe('InvalidBatch');
  });

  it.each([
    ['matchesPattern', "Orders?$filter=matchesPattern(ShipCity,'a')"],
    ['maxSyntaxDepth', `Orders?$filter=${'('.repeat(200)}true${')'.repeat(200)}`],
    ['maxSyntaxDepth', `Orders?$filter=${'replace('.repeat(200)}ShipCity${",'a','b')".repeat(200)} eq ''`],
    ['Depth', `Orders?$expand=${'Customer/Orders/'.repeat(200)}Customer`],
    ['@a', 'Orders?$filter=@a&@a=@b&@b=@a'],
    ['maxResponseRows', 'Orders?$expand=Order_Details/Product'],
  ])('names %s in a 400 (case %#)', async (name, url) => {
    expect((await staff.expect(400, `GET ${url}`)).json.error.message.value).toContain(name);
  });

  it('refuses a DOCTYPE', async () => {
    const body = `<!DOCTYPE entry [<!ENTITY a "b">]>${entry('<d:CompanyName>&a;</d:CompanyName>')}`;
    expect((await staff.expect(400, 'POST Shippers', body, ATOM)).text).toContain('DOCTYPE');
  });

  it.each(['__proto__', 'constructor', 'prototype'])('changes no prototype for the name %s', async (name) => {
    const poison = `"${name}":{"polluted":1,"prototype":{"polluted":1}}`;
    await staff.expect(400, 'POST Shippers', `{"__metadata":{${poison}},${poison}}`);
    await staff.expect(
      400,
      'POST Shippers',
      entry(`<d:${name}><d:polluted>1</d:polluted></d:${name}>`),
      ATOM,
    );
    await staff.expect(400, `GET Shippers?$select=${name}/polluted&$expand=${name}/polluted`);
    expect([({} as any).polluted, (Object as any).polluted]).toEqual([undefined, undefined]);
  });

  it('lets a write reach only what the caller may set and see', async () => {
    const [own, theirs] = [`Orders(${MINE[0]})`, `Orders(${THEIRS.OrderID})`];
    const before = [await staff.one(own), await staff.one(theirs)];
    await expectAsUnknown(me, 'Freight', `MERGE ${own}`, entry('<d:#>1</d:#>'), ATOM);
    await expectAsUnknown(me, 'Freight', `MERGE Customers('${ME}')`, '{"Orders":{"results":[{"#":"1"}]}}');
    await me.expect(404, `MERGE ${theirs}`, { ShipName: 'Mine' });
    await me.expect(403, `MERGE ${own}`, { CustomerID: THEIRS.CustomerID });
    const Customer = { __metadata: { uri: `${me.root}/Customers('${THEIRS.CustomerID}')` } };
    await me.expect(400, `MERGE ${own}`, { Customer });
    await me.expect(400, `PUT ${own}/$links/Customer`, Customer.__metadata);
    expect([await staff.one(own), await staff.one(theirs)]).toEqual(before);
  });

  it('takes wildcards and quotes in a value as text', async () => {
    const names = await staff.column("Products?$filter=substringof('%25',ProductName)", 'ProductName');
    expect(new Set(names.map((name) => name.split(' ')[0]))).toEqual(new Set(['100%']));
    for (const filter of ["substringof('_',ProductName)", "replace(ProductName,'x'' or ''','') eq ''"])
      expect((await staff.read(`Products?$filter=${filter}`)).rows).toEqual([]);
  });
});

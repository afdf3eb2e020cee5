import { UnauthorizedException } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { AppModule } from '../../apps/northwind/app.module.js';
import { multipartBatch } from '../support/batches.js';
import { useApp } from '../support/test-app.js';
import { Client, column, CUSTOMERS, OLD_PROTOCOLS, ORDERS, partsOf, PROTOCOLS } from './services.fixture.js';

const CHALLENGE = 'Bearer authorization_uri=https://login.example/tenant/oauth2/authorize';
const app = useApp(AppModule, (nest) =>
  nest.useGlobalGuards({
    canActivate(context) {
      if (context.switchToHttp().getRequest().query.signIn === undefined) return true;
      context.switchToHttp().getResponse().header('WWW-Authenticate', CHALLENGE);
      throw new UnauthorizedException();
    },
  }),
);

const USUAL = {
  accept:
    'application/json;odata.metadata=minimal;q=1.0,application/json;odata=minimalmetadata;q=0.9,' +
    'application/atomsvc+xml;q=0.8,application/atom+xml;q=0.8,application/xml;q=0.7,text/plain;q=0.7',
  'OData-MaxVersion': '4.0',
  MaxDataServiceVersion: '3.0',
};
const excel = new Client(app, 'v4', USUAL);
const headersNamed = (pattern: RegExp, { rawHeaders }: { rawHeaders: string[] }) =>
  rawHeaders.flatMap((name, i) => (i % 2 === 0 && pattern.test(name) ? `${name}: ${rawHeaders[i + 1]}` : []));

describe('Excel and Power BI', () => {
  it.each([
    ['v4', 'application/json;odata.metadata=minimal', '"@odata.context"'],
    ['v3', 'application/json;odata=minimalmetadata', '"odata.metadata"'],
    ['v2', 'application/atom+xml', '<feed'],
  ] as const)('get the best format that %s has for their Accept', async (protocol, type, mark) => {
    const { headers, text } = await new Client(app, protocol, USUAL).expect(200, 'GET Shippers');
    expect(headers['content-type']!.replaceAll(' ', '')).toContain(type);
    expect(text).toContain(mark);
  });

  it.each([
    [
      'v4',
      'application/json;odata.metadata=none;q=0.5,application/json;odata.metadata=full',
      'metadata=full',
    ],
    ['v3', 'application/json;q=0.5,application/atom+xml;q=0.6', 'atom'],
    ['v3', 'application/json;odata=nometadata;q=0.5,application/json;odata=verbose', 'verbose'],
    ['v3', 'application/json;q=0,*/*', 'atom'],
    ['v3', 'application/json;odata=minimalmetadata;q=0,application/json;odata=verbose;q=0.1', 'verbose'],
    ['v2', 'application/atom+xml;q=0.5,application/json;q=0.6', 'json'],
  ] as const)('are answered by weight, not position: %s, %s', async (protocol, accept, type) => {
    const { headers } = await new Client(app, protocol, { accept }).expect(200, 'GET Shippers');
    expect(headers['content-type']).toContain(type);
  });

  it.each(PROTOCOLS)('get nothing that has no weight from %s', async (protocol) => {
    const { status } = await new Client(app, protocol, { accept: 'application/json;q=0' }).send(
      'GET Shippers',
    );
    expect(status).toBe(406);
  });

  it.each(['', '$metadata', 'Shippers', 'Shippers/$count', 'Shippers(99)', 'Nothing'])(
    "tell the protocol by a single header of '/%s', while they offer both",
    async (url) => {
      const [v4, v3, v2] = await Promise.all(
        PROTOCOLS.map(async (protocol) =>
          headersNamed(
            /^(?:odata-|dataservice)version$/i,
            await new Client(app, protocol, USUAL).send(`GET ${url}`),
          ),
        ),
      );
      expect({ v4, v3, v2 }).toEqual({
        v4: ['OData-Version: 4.0'],
        v3: ['DataServiceVersion: 3.0'],
        v2: ['DataServiceVersion: 2.0'],
      });
    },
  );

  it.each(PROTOCOLS)('get the $metadata of %s as XML', async (protocol) => {
    for (const accept of [USUAL.accept, 'application/xml', '*/*']) {
      const { headers, text } = await new Client(app, protocol, { ...USUAL, accept }).send('GET $metadata');
      expect([accept, headers['content-type']]).toEqual([accept, expect.stringMatching(/^application\/xml/)]);
      expect(text).toContain('<edmx:Edmx');
    }
  });

  it('get $metadata as JSON only by asking for just that', async () => {
    const { json } = await excel.send('GET $metadata', undefined, { accept: 'application/json' });
    expect(json.$EntityContainer).toMatch(/^Northwind\./);
  });

  it('get absolute context URLs in the style of 4.0', async () => {
    expect((await excel.one('Orders?$select=Freight&$expand=Customer'))['@odata.context']).toBe(
      `${excel.root}/$metadata#Orders(Freight,Customer)`,
    );
    expect((await excel.one('Orders?$expand=Customer'))['@odata.context']).not.toContain('()');
  });

  it('test their credentials at a root with no query, and can have the version in the path', async () => {
    expect(await excel.column('/odata', 'name')).toContain('Products');
    expect((await excel.one('/api/v2'))['@odata.context']).toBe(`${app().origin}/api/v2/$metadata`);
    expect((await excel.send('GET /api/v2/$metadata')).text).not.toContain('"ProductName"');
    expect((await excel.send('GET /odata/$metadata')).text).toContain('"ProductName"');
  });

  it.each([
    ['v4', 'Shippers?$expand=Orders($expand=Customer)&api-version=2.0'],
    ['v4', '/api/v2/Shippers?$expand=Orders($expand=Customer)'],
    ['v3', 'Shippers?$expand=Orders/Customer&api-version=2.0'],
    ['v2', 'Shippers?$expand=Orders/Customer&api-version=2.0'],
  ] as const)('stay in their version by every next link of %s %s', async (protocol, url) => {
    const accept = protocol === 'v4' ? USUAL.accept : 'application/json;odata=verbose';
    const client = new Client(app, protocol, { accept, prefer: 'odata.maxpagesize=2' });
    const { rows, next } = await client.read(url);
    const nested = await client.read(rows[0]['Orders@odata.nextLink'] ?? rows[0].Orders.__next);
    const [{ Orders }] = (await client.read(next!)).rows;
    expect(column(nested.rows, 'OrderID')).toEqual(
      column(
        ORDERS.filter(({ ShipVia }) => ShipVia === 1),
        'OrderID',
      ).slice(2, 4),
    );
    for (const { Customer } of [nested.rows[0], (Orders.results ?? Orders)[0]])
      expect(['Phone' in Customer, 'Fax' in Customer]).toEqual([true, false]);
  });

  describe.each(PROTOCOLS)('fold their steps into a query of %s', (protocol) => {
    const client = new Client(app, protocol);

    it('with a filter and chosen columns', async () => {
      const { rows } = await client.read(
        "Customers?$filter=ContactTitle eq 'Owner'&$select=CustomerID%2CCountry",
      );
      expect(rows.map((row) => ({ ...row, __metadata: undefined }))).toEqual(
        CUSTOMERS.filter((one) => one.ContactTitle === 'Owner').map(({ CustomerID, Country }) => ({
          CustomerID,
          Country,
        })),
      );
    });

    it('with an order, a range of rows and a count', async () => {
      expect(await client.column('Orders?$orderby=OrderID desc&$skip=2&$top=2', 'OrderID')).toEqual([
        10828, 10827,
      ]);
      expect((await client.send('GET Orders/$count', undefined, USUAL)).text).toBe('830');
    });

    it('for a preview', async () => {
      expect(await client.all('Orders?$top=1000&$select=OrderID')).toHaveLength(830);
    });

    it('for an incremental refresh', async () => {
      const at = (day: string) => (protocol === 'v4' ? `${day}T00:00:00Z` : `datetime'${day}T00:00:00'`);
      await client.expectFilter(
        'Orders',
        `OrderDate ge ${at('2023-03-01')} and OrderDate lt ${at('2023-04-01')}`,
        ({ OrderDate }) => OrderDate.toISOString().startsWith('2023-03'),
      );
    });
  });

  it.each(PROTOCOLS)('expand a column of %s row by row, in at most two statements each', async (protocol) => {
    const statements = jest.spyOn(app().nest.get(DataSource).logger, 'logQuery');
    const { CustomerID } = ORDERS[0];
    expect(await new Client(app, protocol).column(`Customers('${CustomerID}')/Orders`, 'OrderID')).toEqual(
      column(
        ORDERS.filter((order) => order.CustomerID === CustomerID),
        'OrderID',
      ),
    );
    expect([1, 2]).toContain(statements.mock.calls.length);
    statements.mockRestore();
  });

  it.each(PROTOCOLS)('move a long URL into a batch of %s', async (protocol) => {
    const ids = column(ORDERS.slice(0, 90), 'OrderID');
    const url = `Orders?$filter=${ids.map((id) => `OrderID%20eq%20${id}`).join('%20or%20')}`;
    const client = new Client(app, protocol);
    const { body, headers } = multipartBatch([{ url: `${client.root}/${url}` }]);
    const [answer] = partsOf(await client.send('POST $batch', body, headers));
    expect(url.length).toBeGreaterThan(2048);
    expect(column(answer!.body.value ?? answer!.body.d.results, 'OrderID')).toEqual(ids);
  });

  it.each(PROTOCOLS)("learn where to sign in from the app's 401 in %s", async (protocol) => {
    for (const url of ['', '$metadata', 'Orders'])
      for (const token of [{}, { authorization: 'Bearer' }])
        expect(
          await new Client(app, protocol, USUAL).send(`GET ${url}?signIn`, undefined, token),
        ).toMatchObject({
          status: 401,
          headers: { 'www-authenticate': CHALLENGE },
        });
  });

  it.each(OLD_PROTOCOLS)('find the sets at the root of %s', async (protocol) => {
    const client = new Client(app, protocol, USUAL);
    expect((await client.expect(200, `GET ${client.path}`)).text).toMatch(/(?:href=|"url":)"Products"/);
  });
});

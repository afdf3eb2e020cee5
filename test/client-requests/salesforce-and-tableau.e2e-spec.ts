import { AppModule } from '../../apps/northwind/app.module.js';
import { useApp } from '../support/test-app.js';
import { Client, column, CUSTOMERS, OLD_PROTOCOLS, ORDERS, PROTOCOLS } from './services.fixture.js';

const BASIC = `Basic ${Buffer.from('ann:pass').toString('base64')}`;
const app = useApp(AppModule, (nest) =>
  nest.useGlobalGuards({
    canActivate(context) {
      const { query, headers } = context.switchToHttp().getRequest();
      return query.signIn === undefined || headers.authorization === BASIC;
    },
  }),
);

describe.each([
  ['2.0', 'v2', { MaxDataServiceVersion: '2.0' }, '$inlinecount=allpages', '$inlinecount=none'],
  ['4.0', 'v4', { 'OData-MaxVersion': '4.0' }, '$count=true', '$count=false'],
  ['4.01', 'v4', { 'OData-MaxVersion': '4.01' }, '$count=true', '$count=false'],
] as const)("Salesforce Connect's adapter for %s", (_, protocol, version, counted, uncounted) => {
  const salesforce = new Client(app, protocol, { accept: 'application/json', ...version });

  it('reads a page of 202 rows, with or without a count', async () => {
    const url =
      'Orders?$filter=OrderID gt 10100&$select=OrderID,ShipName&$orderby=OrderID desc&$top=202&$skip=1';
    const [first, second] = [
      await salesforce.read(`${url}&${counted}`),
      await salesforce.read(`${url}&${uncounted}`),
    ];
    expect([Number(first.count), second.count]).toEqual([730, undefined]);
    expect(column(first.rows, 'OrderID')).toEqual(column(ORDERS.toReversed().slice(1, 203), 'OrderID'));
    expect([second.rows, second.next]).toEqual([first.rows, undefined]);
  });

  it('searches for one phrase, which may hold hyphens', async () => {
    const { Phone } = CUSTOMERS[0];
    for (const [phrase, search] of [
      [Phone, `"${Phone}"`],
      [Phone.slice(-8), Phone.slice(-8)],
    ])
      expect(await salesforce.column(`Customers?$search=${search}`, 'CustomerID')).toEqual(
        column(
          CUSTOMERS.filter((one) => `${one.Phone} ${one.Fax}`.includes(phrase)),
          'CustomerID',
        ),
      );
  });

  it('gets a large set in pages far below 8 MB', async () => {
    const { text } = await salesforce.expect(200, 'GET Order_Details');
    expect(text).toMatch(/nextLink|__next/);
    expect(Buffer.byteLength(text)).toBeLessThan(1_000_000);
  });

  it('sees each row once when it pages with no $orderby', async () => {
    const seen = [];
    for (let skip = 0; skip < 100; skip += 25)
      seen.push(...(await salesforce.column(`Customers?$top=25&$skip=${skip}`, 'CustomerID')));
    expect(seen).toEqual(column(CUSTOMERS, 'CustomerID'));
  });

  it('names the API version in a header, and tunnels its writes through POST', async () => {
    const own = { 'api-version': '2.0', 'X-CSRF-Token': 'abc' };
    const { ProductID } = await salesforce.create('Products', { Name: 'Old', Discontinued: false }, own);
    const tunnel = (method: string, body?: object) =>
      salesforce.expect(204, `POST Products(${ProductID})`, body, { ...own, 'X-HTTP-METHOD': method });
    await tunnel(protocol === 'v2' ? 'MERGE' : 'PATCH', { Name: 'New' });
    expect(await salesforce.one(`Products(${ProductID})`)).toMatchObject({ ProductName: 'New' });
    await tunnel('DELETE');
    await salesforce.expect(404, `GET Products(${ProductID})`);
  });
});

describe('Tableau', () => {
  it.each(PROTOCOLS)('extracts each row of %s once, with the version and a password', async (protocol) => {
    const tableau = new Client(app, protocol, { accept: 'application/json', authorization: BASIC });
    const url = 'Order_Details?api-version=2.0&signIn';
    const keys = (await tableau.all(url)).map(({ OrderID, ProductID }) => `${OrderID} ${ProductID}`);
    const count = Number((await tableau.send('GET Order_Details/$count', undefined, { accept: '*/*' })).text);
    expect([keys.length, new Set(keys).size]).toEqual([count, count]);
    await new Client(app, protocol).expect(403, `GET ${(await tableau.read(url)).next}`);
  });

  it('starts from a service that has the version in its path', async () => {
    const tableau = new Client(app, 'v4', {}, '/api/v2');
    const { url } = (await tableau.read('')).rows.find(({ name }) => name === 'Products');
    expect((await tableau.read(url)).rows[0]).toHaveProperty('Name');
  });

  it.each(OLD_PROTOCOLS)('reads %s as Atom alone in its old releases', async (protocol) => {
    const tableau = new Client(app, protocol, { accept: 'application/atom+xml,application/xml' });
    expect((await tableau.expect(200, 'GET')).text).toContain('<collection href="Orders"');
    const ids: string[] = [];
    for (let url: string | undefined = 'Order_Details'; url;) {
      const { text }: { text: string } = await tableau.expect(200, `GET ${url}`);
      ids.push(...text.match(/<id>[^<]*\)<\/id>/g)!);
      url = /<link rel="next" href="([^"]+)"/.exec(text)?.[1]?.replace(/&(?:amp|#38);/g, '&');
    }
    const count = Number((await tableau.send('GET Order_Details/$count', undefined, { accept: '*/*' })).text);
    expect([ids.length, new Set(ids).size]).toEqual([count, count]);
  });
});

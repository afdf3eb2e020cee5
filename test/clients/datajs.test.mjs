/* global OData, send */
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { AWKWARD, iso, startSample } from './sample.mjs';
import { openUi5 } from './ui5-page.mjs';

const FORMATS = [
  ['Atom', '/odata-v2/', 'application/atom+xml'],
  ['Atom', '/odata-v3/', 'application/atom+xml'],
  ['verbose JSON', '/odata-v3/', 'application/json;odata=verbose'],
  ['JSON light', '/odata-v3/', 'application/json;odata=minimalmetadata'],
  ['JSON light with full metadata', '/odata-v3/', 'application/json;odata=fullmetadata'],
];

test("OpenUI5's datajs", async (t) => {
  const { origin, db } = await startSample(t);
  const { run, complaints } = await openUi5(t, origin, { OData: 'sap/ui/thirdparty/datajs' });

  async function connect({ root, type }) {
    const request = (sent, handler, metadata) =>
      new Promise((resolve, reject) => {
        const fail = ({ message, response }) =>
          reject(new Error(`${message} ${response?.statusCode} ${response?.body}`));
        OData.request(
          sent,
          (data, response) => resolve({ data, response }),
          fail,
          handler,
          undefined,
          metadata,
        );
      });
    const { data: metadata } = await request({ requestUri: `${root}$metadata` }, OData.metadataHandler);
    globalThis.send = (path, { headers, ...rest } = {}, handler = undefined) =>
      request(
        {
          requestUri: path.startsWith('http') ? path : root + path,
          headers: { Accept: type, ...(rest.data && !handler && { 'Content-Type': type }), ...headers },
          ...rest,
        },
        handler,
        metadata,
      );
  }

  for (const [index, [name, root, type]] of FORMATS.entries()) {
    await t.test(`${name} at ${root}`, async (t) => {
      await run(connect, { root, type });
      const read = (path) => run(async (path) => (await send(path)).data, path);

      await t.test('reads the service document', async () => {
        const { workspaces } = await run(
          async (Accept) => (await send('', { headers: { Accept } })).data,
          type.replace('atom+', 'atomsvc+'),
        );
        const { href } = workspaces[0].collections.find(({ title }) => title === 'Orders');
        assert.equal(new URL(href, origin).href, `${origin}${root}Orders`);
      });

      await t.test('lists, with strings, decimals and dates intact', async () => {
        const { results } = await read('Orders?$top=50');
        assert.deepEqual(
          results.map((order) => [
            order.OrderID,
            order.ShipName,
            Number(order.Freight),
            order.OrderDate.toISOString(),
          ]),
          db.rows(`select OrderID, ShipName, Freight, ${iso('OrderDate')} from Orders order by 1 limit 50`),
        );
      });

      await t.test('filters and pages, with a count', async () => {
        const filter =
          "substringof('ía',ShipName) and Freight gt 10.5M and OrderDate ge datetime'2024-01-01T00:00'";
        const { results, __count } = await read(
          `Orders?$filter=${filter}&$orderby=Freight desc&$skip=2&$top=3&$inlinecount=allpages`,
        );
        const ids = db.column(`select OrderID from Orders where instr(ShipName, 'ía') and Freight > 10.5
          and OrderDate >= '2024-01-01' order by Freight desc, 1`);
        assert.deepEqual(
          [Number(__count), results.map((order) => order.OrderID)],
          [ids.length, ids.slice(2, 5)],
        );
      });

      await t.test('follows next links to the last row', async () => {
        const lines = await run(async () => {
          const found = [];
          for (let link = 'Order_Details?$select=OrderID,ProductID'; link;) {
            const { data } = await send(link);
            found.push(...data.results.map((line) => `${line.OrderID} ${line.ProductID}`));
            link = data.__next;
          }
          return found;
        });
        assert.deepEqual(
          lines,
          db.column("select OrderID || ' ' || ProductID from Order_Details order by OrderID, ProductID"),
        );
      });

      await t.test('expands to one and to many, two deep', async () => {
        const { Customer, Order_Details } = await read(
          'Orders(10002)?$expand=Customer,Order_Details/Product',
        );
        assert.deepEqual(
          Order_Details.results.map((line) => [
            Customer.CompanyName,
            line.Product.ProductName,
            line.Quantity,
          ]),
          db.rows(`select CompanyName, ProductName, Quantity from Orders join Customers using (CustomerID)
            join Order_Details using (OrderID) join Products using (ProductID) where OrderID = 10002 order by ProductID`),
        );
      });

      await t.test('creates, merges, puts back what it read and deletes, under an ETag', async () => {
        const id = await run(async (ProductName) => {
          const Category = { __metadata: { uri: 'Categories(2)' } };
          const { data } = await send('Products', {
            method: 'POST',
            data: { ProductName, UnitPrice: '12.3456', Discontinued: false, Category },
          });
          return data.ProductID;
        }, AWKWARD);
        const stored = () =>
          db.row(`select ProductName, UnitPrice, CategoryID from Products where ProductID = ${id}`);
        const change = (method, changes) =>
          run(
            async ([path, method, changes]) => {
              const { data: entity } = await send(path);
              const data = method === 'PUT' ? Object.assign(entity, changes) : changes;
              await send(path, { method, data, headers: { 'If-Match': entity.__metadata.etag } });
            },
            [`Products(${id})`, method, changes],
          );
        assert.deepEqual(stored(), [AWKWARD, 12.3456, 2]);
        await change('MERGE', { UnitPrice: '14' });
        assert.deepEqual(stored(), [AWKWARD, 14, 2]);
        await change('PUT', { ProductName: 'Tea' });
        assert.deepEqual(stored(), ['Tea', 14, 2]);
        await change('DELETE');
        assert.equal(stored(), undefined);
      });

      await t.test('writes a date in a batch, and reads it back', async () => {
        const date = new Date(Date.UTC(2001, 1, 3, 4, 5, index));
        const [changes, { data }] = await run(
          async ([type, HireDate]) => {
            const headers = () => ({ Accept: type, 'Content-Type': type });
            const __batchRequests = [
              {
                __changeRequests: [
                  { requestUri: 'Employees(1)', method: 'MERGE', headers: headers(), data: { HireDate } },
                ],
              },
              { requestUri: 'Employees(1)', headers: { Accept: type } },
            ];
            const sent = {
              method: 'POST',
              headers: { Accept: 'multipart/mixed' },
              data: { __batchRequests },
            };
            return (await send('$batch', sent, OData.batchHandler)).data.__batchResponses;
          },
          [type, date],
        );
        assert.equal(changes.__changeResponses[0].statusCode, '204');
        assert.equal(
          db.value(`select ${iso('HireDate')} from Employees where EmployeeID = 1`),
          date.toISOString(),
        );
        assert.deepEqual(data.HireDate, date);
      });
    });
  }
  assert.deepEqual(await complaints(), []);
});

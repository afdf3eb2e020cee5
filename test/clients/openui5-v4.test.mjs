/* global ODataModel, Filter, Sorter, model, rowsOf */
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { AWKWARD, iso, startSample } from './sample.mjs';
import { openUi5 } from './ui5-page.mjs';

test("OpenUI5's v4 model", async (t) => {
  const { origin, db } = await startSample(t);
  const { run, complaints } = await openUi5(t, origin, {
    ODataModel: 'sap/ui/model/odata/v4/ODataModel',
    Filter: 'sap/ui/model/Filter',
    Sorter: 'sap/ui/model/Sorter',
  });
  await run(() => {
    globalThis.model = new ODataModel({
      serviceUrl: '/api/v1/',
      operationMode: 'Server',
      earlyRequests: true,
    });
    globalThis.rowsOf = async (list, start = 0, length = Infinity) =>
      (await list.requestContexts(start, length)).map((context) => context.getObject());
  });
  const quietly = (name, body) =>
    t.test(name, async () => {
      await body();
      assert.deepEqual(await complaints(), []);
    });

  await quietly('reads types and annotations from $metadata', async () => {
    const paths = [
      '/Orders/Freight/$Scale',
      '/Orders/Customer/$Type',
      '/Orders/OrderID@Org.OData.Core.V1.Computed',
    ];
    const found = await run(
      (paths) => Promise.all(paths.map((path) => model.getMetaModel().requestObject(path))),
      paths,
    );
    assert.deepEqual(found, [4, 'Northwind.Customer', true]);
  });

  await quietly('lists, with strings, decimals and dates intact', async () => {
    const orders = await run(() => rowsOf(model.bindList('/Orders')));
    assert.deepEqual(
      orders.map((order) => [order.OrderID, order.ShipName, order.Freight, order.OrderDate]),
      db
        .rows(`select OrderID, ShipName, Freight, ${iso('OrderDate')} from Orders order by 1`)
        .map(([id, name, freight, day]) => [id, name, String(freight), day.replace('.000', '')]),
    );
  });

  await quietly('pages by $skip and $top, with a count', async () => {
    const [orders, count] = await run(async () => {
      const list = model.bindList('/Orders', null, new Sorter('Freight', true), [], { $count: true });
      return [await rowsOf(list, 10, 5), list.getCount()];
    });
    assert.equal(count, 830);
    assert.deepEqual(
      orders.map((order) => order.OrderID),
      db.column('select OrderID from Orders order by Freight desc, 1 limit 5 offset 10'),
    );
  });

  await quietly("reads on past the server's page size", async () => {
    // The model takes a next link to mean that there is more, and a list control then asks for that by $skip.
    const pages = await run(async () => {
      const list = model.bindList('/Order_Details');
      const found = [];
      while (!list.isLengthFinal()) found.push(await rowsOf(list, found.flat().length, 5000));
      return found;
    });
    assert.equal(pages.length, 3);
    assert.deepEqual(
      pages.flat().map((line) => [line.OrderID, line.ProductID]),
      db.rows('select OrderID, ProductID from Order_Details order by 1, 2'),
    );
  });

  await quietly('filters by text, decimal, date, null and related rows', async () => {
    const orders = await run(() =>
      rowsOf(
        model.bindList(
          '/Orders',
          null,
          [],
          [
            new Filter({ path: 'ShipName', operator: 'Contains', value1: 'GARC', caseSensitive: false }),
            new Filter('Freight', 'GT', '10.5'),
            new Filter('OrderDate', 'GE', '2024-01-01T00:00:00Z'),
            new Filter('ShippedDate', 'NE', null),
            new Filter({
              path: 'Order_Details',
              operator: 'Any',
              variable: 'd',
              condition: new Filter('d/Quantity', 'GT', 30),
            }),
          ],
        ),
      ),
    );
    assert.deepEqual(
      orders.map((order) => order.OrderID),
      db.column(`select distinct OrderID from Orders join Order_Details using (OrderID) where ShipName like '%garc%'
        and Freight > 10.5 and OrderDate >= '2024-01-01' and ShippedDate is not null and Quantity > 30 order by 1`),
    );
  });

  await quietly('expands to one and to many, two deep', async () => {
    const { Customer, Order_Details } = await run(() => {
      const $expand = { Customer: { $select: 'CompanyName' }, Order_Details: { $expand: 'Product' } };
      return model.bindContext('/Orders(10002)', null, { $expand }).requestObject();
    });
    assert.deepEqual(
      Order_Details.map((line) => [Customer.CompanyName, line.Product.ProductName, line.Quantity]),
      db.rows(`select CompanyName, ProductName, Quantity from Orders join Customers using (CustomerID)
        join Order_Details using (OrderID) join Products using (ProductID) where OrderID = 10002 order by ProductID`),
    );
  });

  await quietly('aggregates, with a grand total and a count', async () => {
    const [rows, count] = await run(async () => {
      const $$aggregation = {
        aggregate: { Freight: { grandTotal: true, with: 'max' } },
        group: { ShipVia: {} },
      };
      const list = model.bindList('/Orders', null, new Sorter('ShipVia'), [], {
        $$aggregation,
        $count: true,
      });
      return [await rowsOf(list, 0, 10), list.getCount()];
    });
    assert.equal(count, 3);
    assert.deepEqual(
      rows.map((row) => [row.ShipVia ?? 'all', Number(row.Freight)]),
      db.rows(
        "select 'all', max(Freight) from Orders union all select ShipVia, max(Freight) from Orders group by 1",
      ),
    );
  });

  await quietly('creates, updates twice and deletes under the ETag that it keeps', async () => {
    const stored = () => db.row('select ProductName, UnitPrice from Products where ProductID = 78');
    const id = await run(async (ProductName) => {
      globalThis.product = model
        .bindList('/Products')
        .create({ ProductName, UnitPrice: '12.3456', Discontinued: false });
      await globalThis.product.created();
      return globalThis.product.getProperty('ProductID');
    }, AWKWARD);
    assert.deepEqual([id, stored()], [78, [AWKWARD, 12.3456]]);
    await run(() => globalThis.product.setProperty('UnitPrice', '14'));
    await run(() => globalThis.product.setProperty('ProductName', 'Tea'));
    assert.deepEqual(stored(), ['Tea', 14]);
    await run(() => globalThis.product.delete());
    assert.equal(stored(), undefined);
  });

  await quietly('creates an order with its lines', async () => {
    const [id, lines] = await run(async () => {
      const deep = new ODataModel({ serviceUrl: '/api/v1/', autoExpandSelect: true });
      const orders = deep.bindList('/Orders', null, [], [], { $expand: 'Order_Details' });
      const order = orders.create({ OrderDate: '2025-03-04T05:06:07Z' }, true);
      const lines = deep.bindList('Order_Details', order);
      lines.create({ ProductID: 3, UnitPrice: '2.5', Quantity: 4, Discount: 0.25 });
      await order.created();
      return [order.getProperty('OrderID'), (await lines.requestContexts()).map((line) => line.getPath())];
    });
    assert.deepEqual(lines, [`/Orders(${id})/Order_Details(OrderID=${id},ProductID=3)`]);
    assert.deepEqual(db.rows(`select UnitPrice, Quantity from Order_Details where OrderID = ${id}`), [
      [2.5, 4],
    ]);
  });

  await quietly('calls a function and an action of the version in its URL', async () => {
    const names = await run(async () => {
      const second = new ODataModel({ serviceUrl: '/odata/?api-version=2.0' });
      const list = second.bindList('/Products');
      const [first] = await list.requestContexts(0, 1);
      await second.bindContext('Northwind.Discontinue(...)', first).invoke();
      const call = second.bindContext('Northwind.MostExpensive(...)', list.getHeaderContext());
      await call.setParameter('count', 3).invoke();
      return call
        .getBoundContext()
        .getObject()
        .value.map((product) => product.Name);
    });
    assert.deepEqual(names, db.column('select ProductName from Products order by UnitPrice desc limit 3'));
    assert.equal(db.value('select Discontinued from Products where ProductID = 1'), 1);
  });

  await quietly('sends its credentials with a batch', async () => {
    const orders = await run(() => {
      const httpHeaders = { Authorization: 'Bearer customer:IIDXY' };
      return rowsOf(new ODataModel({ serviceUrl: '/portal/', httpHeaders }).bindList('/Orders'));
    });
    assert.deepEqual(
      orders.map((order) => order.OrderID),
      db.column("select OrderID from Orders where CustomerID = 'IIDXY' order by 1"),
    );
  });

  await t.test('learns which change of a set failed, and none of it stays', async () => {
    const messages = await run(async () => {
      const [first, second] = await model.bindList('/Shippers').requestContexts(0, 2);
      await Promise.allSettled([
        first.setProperty('Phone', 'Undone'),
        second.setProperty('CompanyName', 'x'.repeat(41)),
      ]);
      return [first, second].map((row) =>
        row.getMessages().map((message) => `${message.getTargets()}: ${message.getMessage()}`),
      );
    });
    assert.deepEqual(messages[0], []);
    assert.deepEqual(
      new Set(messages[1]),
      new Set(["/Shippers(2)/CompanyName: 'CompanyName' takes at most 40 characters."]),
    );
    assert.equal(db.value("select count(*) from Shippers where Phone = 'Undone'"), 0);
  });
});

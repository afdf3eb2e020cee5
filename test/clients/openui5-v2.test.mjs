/* global ODataModel, Filter, Sorter, model, call, rowsOf */
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { AWKWARD, iso, startSample } from './sample.mjs';
import { openUi5 } from './ui5-page.mjs';

const SETTINGS = {
  'in batches': {},
  'without batches': { useBatch: false, defaultCountMode: 'Inline' },
  'in Atom': { json: false },
};

test("OpenUI5's v2 model", async (t) => {
  const { origin, db } = await startSample(t);
  const ui5 = await openUi5(t, origin, {
    ODataModel: 'sap/ui/model/odata/v2/ODataModel',
    Filter: 'sap/ui/model/Filter',
    Sorter: 'sap/ui/model/Sorter',
  });
  for (const [name, settings] of Object.entries(SETTINGS))
    await t.test(name, (t) => drive(t, ui5, db, settings));
});

async function drive(t, { run, complaints }, db, settings) {
  await complaints();
  await run(async (settings) => {
    globalThis.model?.destroy();
    globalThis.model = new ODataModel('/odata-v2/', settings);
    await model.metadataLoaded(true);
    globalThis.call = (method, ...args) =>
      new Promise((success, reject) => {
        const error = (cause) => reject(new Error(`${cause.statusCode} ${cause.responseText}`));
        model[method](...args.slice(0, -1), { ...args.at(-1), success, error });
      });
    // As a list control does: ask, and ask again on each change until the rows are there.
    globalThis.rowsOf = (list, start, length) =>
      new Promise((resolve) => {
        const ask = () => {
          const contexts = list.getContexts(start, length);
          if (!contexts.dataRequested) resolve(contexts.map((context) => context.getObject()));
        };
        list.attachChange(ask);
        list.initialize();
        ask();
      });
  }, settings);
  const quietly = (name, body) =>
    t.test(name, async () => {
      await body();
      assert.deepEqual(await complaints(), []);
    });

  await quietly('lists, with strings, decimals and dates intact', async () => {
    const orders = await run(() => rowsOf(model.bindList('/Orders'), 0, 200));
    assert.deepEqual(
      orders.map((order) => [
        order.OrderID,
        order.ShipName,
        Number(order.Freight),
        order.OrderDate.toISOString(),
      ]),
      db.rows(`select OrderID, ShipName, Freight, ${iso('OrderDate')} from Orders order by 1 limit 200`),
    );
  });

  await quietly('pages by $skip and $top, with a count', async () => {
    const [orders, count] = await run(async () => {
      const list = model.bindList('/Orders', null, new Sorter('Freight', true));
      return [await rowsOf(list, 10, 5), list.getCount()];
    });
    assert.equal(count, db.value('select count(*) from Orders'));
    assert.deepEqual(
      orders.map((order) => order.OrderID),
      db.column('select OrderID from Orders order by Freight desc, 1 limit 5 offset 10'),
    );
  });

  await quietly("reads on past the server's page size", async () => {
    const lines = await run(() =>
      rowsOf(model.bindList('/Order_Details', null, [], [], { select: 'OrderID,ProductID' }), 0, 1100),
    );
    assert.deepEqual(
      lines.map((line) => [line.OrderID, line.ProductID]),
      db.rows('select OrderID, ProductID from Order_Details order by 1, 2 limit 1100'),
    );
  });

  await quietly('filters by text, decimal, date, null and a related row', async () => {
    const orders = await run(() => {
      const filters = [
        new Filter({ path: 'ShipName', operator: 'Contains', value1: 'garc', caseSensitive: false }),
        new Filter('Freight', 'GT', '10.5'),
        new Filter('OrderDate', 'GE', new Date('2024-01-01')),
        new Filter('ShippedDate', 'NE', null),
        new Filter('Customer/Country', 'NE', 'Germany'),
      ];
      return rowsOf(model.bindList('/Orders', null, [], filters), 0, 830);
    });
    assert.deepEqual(
      orders.map((order) => order.OrderID),
      db.column(`select OrderID from Orders join Customers using (CustomerID) where ShipName like '%garc%' and Freight > 10.5
          and OrderDate >= '2024-01-01' and ShippedDate is not null and Country <> 'Germany' order by 1`),
    );
  });

  await quietly('expands to one and to many, into its cache', async () => {
    const lines = await run(async () => {
      await call('read', '/Orders(10002)', { urlParameters: { $expand: 'Customer,Order_Details/Product' } });
      return model
        .getProperty('/Orders(10002)/Order_Details')
        .map((key) =>
          ['/Orders(10002)/Customer/CompanyName', `/${key}/Product/ProductName`, `/${key}/Quantity`].map(
            (path) => model.getProperty(path),
          ),
        );
    });
    assert.deepEqual(
      lines,
      db.rows(`select CompanyName, ProductName, Quantity from Orders join Customers using (CustomerID)
          join Order_Details using (OrderID) join Products using (ProductID) where OrderID = 10002 order by ProductID`),
    );
  });

  await quietly('creates, updates twice and deletes under the ETag that it keeps', async () => {
    const path = await run(async (ProductName) => {
      const product = model.createEntry('/Products', {
        properties: { ProductName, UnitPrice: '12.3456', Discontinued: false },
      });
      model.submitChanges();
      await product.created();
      return product.getPath();
    }, AWKWARD);
    const id = db.value('select max(ProductID) from Products');
    const stored = () => db.row(`select ProductName, UnitPrice from Products where ProductID = ${id}`);
    assert.deepEqual([path, stored()], [`/Products(${id})`, [AWKWARD, 12.3456]]);

    await run(async (path) => {
      model.setProperty(`${path}/UnitPrice`, '14');
      await new Promise(
        (resolve) => (model.attachEventOnce('requestCompleted', resolve), model.submitChanges()),
      );
      await call('update', path, { ProductName: 'Tea' }, {});
    }, path);
    assert.deepEqual(stored(), ['Tea', 14]);

    await run((path) => call('remove', path, {}), path);
    assert.equal(stored(), undefined);
  });

  await quietly('creates an order with its lines', async () => {
    const { OrderID } = await run(() => {
      const Order_Details = [{ ProductID: 3, UnitPrice: '2.5', Quantity: 4, Discount: '0.25' }];
      return call('create', '/Orders', { OrderDate: new Date('2025-03-04T05:06:07Z'), Order_Details }, {});
    });
    assert.deepEqual(
      db.rows(`select ${iso('OrderDate')}, ProductID, UnitPrice, Quantity, Discount from Orders
          join Order_Details using (OrderID) where OrderID = ${OrderID}`),
      [['2025-03-04T05:06:07.000Z', 3, 2.5, 4, 0.25]],
    );
  });

  await quietly('calls a function and an action of the version in its URL', async () => {
    const id = db.value('select ProductID from Products where not Discontinued');
    const names = await run(
      async ([settings, ProductID]) => {
        const second = new ODataModel('/odata-v2/?api-version=2.0', settings);
        const invoke = (name, method, urlParameters) =>
          new Promise((success, error) =>
            second.callFunction(name, { method, urlParameters, success, error }),
          );
        await invoke('/Discontinue', 'POST', { ProductID });
        return (await invoke('/MostExpensive', 'GET', { count: 3 })).results.map((product) => product.Name);
      },
      [settings, id],
    );
    assert.deepEqual(names, db.column('select ProductName from Products order by UnitPrice desc limit 3'));
    assert.equal(db.value(`select Discontinued from Products where ProductID = ${id}`), 1);
  });

  await t.test("is refused a stale change, and shows the server's message", async () => {
    await assert.rejects(
      run(() => call('update', '/Products(1)', { UnitPrice: '1' }, { eTag: 'W/"stale"' })),
      /412/,
    );
    await assert.rejects(
      run(() => call('update', '/Shippers(1)', { CompanyName: 'x'.repeat(41) }, {})),
      /400/,
    );
    const messages = await run(() =>
      model.getMessagesByEntity('/Shippers(1)').map((message) => message.getMessage()),
    );
    assert.match(messages.join(), /CompanyName.*40/);
  });

  if (settings.useBatch === false) return;
  await t.test('learns which change of a set failed, and none of it stays', async () => {
    const messages = await run(async () => {
      await call('read', '/Suppliers', {});
      model.setProperty('/Suppliers(1)/CompanyName', 'Undone');
      model.setProperty('/Suppliers(2)/CompanyName', 'x'.repeat(41));
      await call('submitChanges', {});
      return ['/Suppliers(1)', '/Suppliers(2)'].map((path) =>
        model.getMessagesByEntity(path).map((message) => `${message.getTargets()}: ${message.getMessage()}`),
      );
    });
    assert.deepEqual(messages[0], []);
    assert.deepEqual(
      new Set(messages[1]),
      new Set(["/Suppliers(2)/CompanyName: 'CompanyName' takes at most 40 characters."]),
    );
    assert.equal(db.value("select count(*) from Suppliers where CompanyName = 'Undone'"), 0);
  });
}

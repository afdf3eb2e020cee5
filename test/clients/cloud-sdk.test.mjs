import assert from 'node:assert/strict';
import { test } from 'node:test';
import v2 from '@sap-cloud-sdk/odata-v2';
import v4 from '@sap-cloud-sdk/odata-v4';
import BigNumber from 'bignumber.js';
import moment from 'moment';
import { generate } from './generate.mjs';
import { AWKWARD, iso, startSample } from './sample.mjs';

const PROTOCOLS = {
  v4: {
    sdk: v4,
    basePath: '/api/v1',
    contains: (field, text) => v4.filterFunctions().contains(field, text),
    withRelated: (request, order, line) =>
      request.expand(order.CUSTOMER, order.ORDER_DETAILS.expand(line.PRODUCT)),
  },
  v2: {
    sdk: v2,
    basePath: '/odata-v2',
    contains: (field, text) => v2.filterFunctions().substringOf(text, field),
    withRelated: (request, order, line) =>
      request.select(order.CUSTOMER, order.ORDER_DETAILS.select(line.QUANTITY, line.PRODUCT)),
  },
};

const failsWith = (status) => (error) => (assert.equal(error.rootCause.response.status, status), true);

for (const [name, { sdk, basePath, contains, withRelated }] of Object.entries(PROTOCOLS)) {
  test(`SAP Cloud SDK, generated from ${name}`, async (t) => {
    const { origin, db } = await startSample(t);
    const { northwind, batch, changeset } = await generate({
      name: `cloud-sdk-${name}`,
      root: origin + basePath,
      command: ['generate-odata-client', '-i', 'northwind.edmx', '-o', 'out', '-s', 'options.json'],
      files: { 'options.json': JSON.stringify({ 'northwind.edmx': { basePath } }) },
      entry: 'out/northwind/index.ts',
    });
    const { customersApi, ordersApi, order_DetailsApi: linesApi, productsApi, shippersApi } = northwind();
    const [orders, products, shippers] = [ordersApi, productsApi, shippersApi].map((api) =>
      api.requestBuilder(),
    );
    const order = ordersApi.schema;
    const destination = { url: origin };
    const shipper = (companyName) => shippersApi.entityBuilder().companyName(companyName).build();

    await t.test('lists, with strings, decimals and dates intact', async () => {
      const found = await orders.getAll().execute(destination);
      assert.deepEqual(
        found.map((row) => [row.orderId, row.shipName, row.freight.toNumber(), row.orderDate.toISOString()]),
        db.rows(`select OrderID, ShipName, Freight, ${iso('OrderDate')} from Orders order by 1`),
      );
    });

    await t.test('pages by $skip and $top, and counts', async () => {
      const found = await orders
        .getAll()
        .select(order.ORDER_ID)
        .orderBy(sdk.desc(order.FREIGHT))
        .skip(10)
        .top(5)
        .execute(destination);
      assert.deepEqual(
        found.map((row) => row.orderId),
        db.column('select OrderID from Orders order by Freight desc, 1 limit 5 offset 10'),
      );
      assert.equal(await orders.getAll().count().execute(destination), 830);
    });

    await t.test('filters by text, decimal, date, null and a related row', async () => {
      const found = await orders
        .getAll()
        .filter(
          contains(order.SHIP_NAME, 'ía').equals(true),
          order.FREIGHT.greaterThan(new BigNumber('10.5')),
          order.ORDER_DATE.greaterOrEqual(moment.utc('2024-01-01')),
          order.SHIP_VIA.notEquals(null),
          order.CUSTOMER.filter(customersApi.schema.COUNTRY.notEquals('Germany')),
        )
        .execute(destination);
      assert.deepEqual(
        found.map((row) => row.orderId),
        db.column(`select OrderID from Orders join Customers using (CustomerID) where instr(ShipName, 'ía') and Freight > 10.5
          and OrderDate >= '2024-01-01' and ShipVia is not null and Country <> 'Germany' order by 1`),
      );
    });

    await t.test('expands to one and to many, two deep', async () => {
      const { customer, orderDetails } = await withRelated(
        orders.getByKey(10002),
        order,
        linesApi.schema,
      ).execute(destination);
      assert.deepEqual(
        orderDetails.map((line) => [customer.companyName, line.product.productName, line.quantity]),
        db.rows(`select CompanyName, ProductName, Quantity from Orders join Customers using (CustomerID)
          join Order_Details using (OrderID) join Products using (ProductID) where OrderID = 10002 order by ProductID`),
      );
    });

    await t.test('creates, updates, replaces and deletes under the ETag that it keeps', async () => {
      const draft = productsApi
        .entityBuilder()
        .productName(AWKWARD)
        .unitPrice(new BigNumber('12.3456'))
        .discontinued(false);
      const { productId } = await products.create(draft.build()).execute(destination);
      const read = () => products.getByKey(productId).execute(destination);
      const stored = () => db.row('select ProductName, UnitPrice from Products where ProductID = 78');
      assert.deepEqual(stored(), [AWKWARD, 12.3456]);

      const [fresh, stale] = [await read(), await read()];
      fresh.unitPrice = new BigNumber(14);
      stale.unitPrice = new BigNumber(15);
      const updated = await products.update(fresh).execute(destination);
      await assert.rejects(products.update(stale).execute(destination), failsWith(412));
      assert.deepEqual(stored(), [AWKWARD, 14]);

      updated.productName = 'Tea';
      await products.update(updated).replaceWholeEntityWithPut().execute(destination);
      assert.deepEqual(stored(), ['Tea', 14]);

      await products.delete(await read()).execute(destination);
      assert.equal(stored(), undefined);
    });

    await t.test('creates an order with its lines', async () => {
      const line = linesApi
        .entityBuilder()
        .productId(3)
        .unitPrice(new BigNumber('2.5'))
        .quantity(4)
        .discount(0.25);
      const draft = ordersApi
        .entityBuilder()
        .orderDate(moment.utc('2025-03-04T05:06:07Z'))
        .orderDetails([line.build()]);
      const { orderId } = await orders.create(draft.build()).execute(destination);
      assert.deepEqual(
        db.rows(`select ${iso('OrderDate')}, ProductID, UnitPrice, Quantity, Discount from Orders
          join Order_Details using (OrderID) where OrderID = ${orderId}`),
        [['2025-03-04T05:06:07.000Z', 3, 2.5, 4, 0.25]],
      );
    });

    await t.test('sends a batch of a change set and reads', async () => {
      const doomed = await shippers.create(shipper('Doomed')).execute(destination);
      const renamed = await shippers.getByKey(1).execute(destination);
      renamed.companyName = 'Renamed';
      const [changes, all, missing] = await batch(
        changeset(shippers.create(shipper(AWKWARD)), shippers.update(renamed), shippers.delete(doomed)),
        shippers.getAll(),
        shippers.getByKey(doomed.shipperId),
      ).execute(destination);

      assert.deepEqual(
        changes.responses.map((response) => response.httpCode),
        [201, 204, 204],
      );
      assert.equal(changes.responses[0].as(shippersApi).companyName, AWKWARD);
      const names = db.column('select CompanyName from Shippers order by ShipperID');
      assert.deepEqual([names[0], names.slice(3)], ['Renamed', [AWKWARD]]);
      assert.deepEqual(
        all.as(shippersApi).map((row) => row.companyName),
        names,
      );
      assert.equal(missing.httpCode, 404);
    });

    await t.test('learns why a change set failed, and none of it stays', async () => {
      const [failure] = await batch(
        changeset(shippers.create(shipper('Undone')), shippers.create(shipper('x'.repeat(41)))),
      ).execute(destination);
      assert.equal(failure.httpCode, 400);
      assert.match(JSON.stringify(failure.body.error.message), /CompanyName.*40/);
      assert.equal(db.value("select count(*) from Shippers where CompanyName = 'Undone'"), 0);
    });
  });
}

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { o } from 'odata';
import { AWKWARD, startSample } from './sample.mjs';

test('o.js', async (t) => {
  const { origin, db } = await startSample(t);
  const root = `${origin}/api/v1/`;

  await t.test('lists, in the version that its URL or query names', async () => {
    const names = db.column('select ProductName from Products order by ProductID');
    const first = await o(root).get('Products').query();
    const second = await o(`${origin}/odata/`, { query: { 'api-version': '2.0' } })
      .get('Products')
      .query();
    assert.deepEqual(
      first.map((product) => product.ProductName),
      names,
    );
    assert.deepEqual(
      second.map((product) => product.Name),
      names,
    );
  });

  await t.test('pages by $skip and $top, and counts', async () => {
    const found = await o(root).get('Orders').query({ $orderby: 'Freight desc', $skip: 10, $top: 5 });
    assert.deepEqual(
      found.map((order) => order.OrderID),
      db.column('select OrderID from Orders order by Freight desc, 1 limit 5 offset 10'),
    );
    assert.equal(await o(root).get('Orders/$count').query(), 830);
  });

  await t.test('follows next links to the last row', async () => {
    const lines = [];
    for (let link = 'Order_Details'; link;) {
      const page = await (await o(root).get(link).fetch()).json();
      lines.push(...page.value.map((line) => [line.OrderID, line.ProductID]));
      link = page['@odata.nextLink'];
    }
    assert.deepEqual(lines, db.rows('select OrderID, ProductID from Order_Details order by 1, 2'));
  });

  await t.test('filters, with every quote and bracket escaped', async () => {
    const $filter = "contains(ShipName,'ía') and Order_Details/any(d:d/Quantity gt 50)";
    assert.deepEqual(
      (await o(root).get('Orders').query({ $filter, $select: '*' })).map((order) => order.OrderID),
      db.column(`select distinct OrderID from Orders join Order_Details using (OrderID)
        where instr(ShipName, 'ía') and Quantity > 50 order by 1`),
    );
  });

  await t.test('expands to one and to many, two deep', async () => {
    const $expand = 'Customer($select=CompanyName),Order_Details($select=Quantity;$expand=Product)';
    const { Customer, Order_Details } = await o(root).get('Orders(10002)').query({ $expand });
    assert.deepEqual(
      Order_Details.map((line) => [Customer.CompanyName, line.Product.ProductName, line.Quantity]),
      db.rows(`select CompanyName, ProductName, Quantity from Orders join Customers using (CustomerID)
        join Order_Details using (OrderID) join Products using (ProductID) where OrderID = 10002 order by ProductID`),
    );
  });

  await t.test('creates, updates, replaces and deletes', async () => {
    const { ShipperID } = await o(root).post('Shippers', { CompanyName: AWKWARD }).query();
    const path = `Shippers(${ShipperID})`;
    const stored = () => db.row('select CompanyName, Phone from Shippers where ShipperID = 4');
    assert.deepEqual(stored(), [AWKWARD, null]);
    await o(root).patch(path, { Phone: '555' }).query();
    assert.deepEqual(stored(), [AWKWARD, '555']);
    await o(root).put(path, { CompanyName: 'Replaced' }).query();
    assert.deepEqual(stored(), ['Replaced', null]);
    await o(root).delete(path).query();
    assert.equal(stored(), undefined);
    await assert.rejects(o(root).get(path).query(), { status: 404 });
  });

  await t.test('sends a batch of writes and reads', async () => {
    const [created, updated, read] = await o(root)
      .post('Customers', { CustomerID: 'OJS', CompanyName: AWKWARD })
      .patch("Customers('OJS')", { City: 'Oslo' })
      .get("Customers('OJS')")
      .batch();
    assert.deepEqual([created.status, updated.status, read.status], [201, 204, 200]);
    assert.deepEqual([read.body.CompanyName, read.body.City], [AWKWARD, 'Oslo']);
  });

  await t.test('sends a change set', async () => {
    const handler = o(root);
    Object.assign(handler.config.batch, { useChangset: true, useRelativeURLs: true });
    const answers = await handler
      .post('Customers', { CustomerID: 'SET', CompanyName: 'In a set' })
      .patch("Customers('SET')", { City: 'Bergen' })
      .batch();
    assert.deepEqual(
      answers.map(({ contentId, status }) => [contentId, status]),
      [
        [1, 201],
        [2, 204],
      ],
    );
    assert.equal(db.value("select City from Customers where CustomerID = 'SET'"), 'Bergen');
  });
});

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { FetchClient } from '@odata2ts/http-client-fetch';
import { generate } from './generate.mjs';
import { AWKWARD, iso, startSample } from './sample.mjs';

const PROTOCOLS = {
  v4: {
    path: 'api/v1',
    one: (data) => data,
    list: (data) => data.value,
    count: (data) => data['@odata.count'],
    next: (data) => data['@odata.nextLink'],
    etag: (entity) => entity['@odata.etag'],
    decimal: Number,
    date: (text) => text.replace('.000', ''),
  },
  v2: {
    path: 'odata-v2',
    one: (data) => data.d,
    list: (data) => data.d.results,
    count: (data) => Number(data.d.__count),
    next: (data) => data.d.__next,
    etag: (entity) => entity.__metadata.etag,
    decimal: String,
    date: (text) => `/Date(${Date.parse(text)})/`,
  },
};

async function connect(name, root) {
  const { NorthwindService } = await generate({
    name: `odata2ts-${name}`,
    root,
    command: ['odata2ts', '-s', 'northwind.edmx', '-o', 'out', '-e', 'ts', '--disable-auto-managed-key'],
    files: { 'tsconfig.json': '{ "compilerOptions": {} }' },
    entry: 'out/NorthwindService.ts',
  });
  return new NorthwindService(new FetchClient(), root);
}

for (const [name, { path, one, list, count, next, etag, decimal, date }] of Object.entries(PROTOCOLS)) {
  test(`odata2ts, generated from ${name}`, async (t) => {
    const { origin, db } = await startSample(t);
    const service = await connect(name, `${origin}/${path}`);

    await t.test('lists, with strings, decimals and dates intact', async () => {
      const { data } = await service.Orders().query();
      assert.deepEqual(
        list(data).map((order) => [order.OrderID, order.ShipName, order.Freight, order.OrderDate]),
        db
          .rows(`select OrderID, ShipName, Freight, ${iso('OrderDate')} from Orders order by 1`)
          .map(([id, shipName, freight, day]) => [id, shipName, decimal(freight), date(day)]),
      );
    });

    await t.test('pages by $skip and $top, with a count', async () => {
      const { data } = await service
        .Products()
        .query((query, product) =>
          query.select('ProductID').orderBy(product.UnitPrice.desc()).skip(10).top(5).count(),
        );
      assert.equal(count(data), 77);
      assert.deepEqual(
        list(data).map((product) => product.ProductID),
        db.column('select ProductID from Products order by UnitPrice desc, 1 limit 5 offset 10'),
      );
    });

    await t.test('follows next links to the last row', async () => {
      const pages = [(await service.Order_Details().query()).data];
      while (next(pages.at(-1))) pages.push((await new FetchClient().get(next(pages.at(-1)))).data);
      assert.equal(pages.length, 3);
      assert.deepEqual(
        pages.flatMap(list).map((line) => [line.OrderID, line.ProductID]),
        db.rows('select OrderID, ProductID from Order_Details order by 1, 2'),
      );
    });

    await t.test('filters by text, decimal, date, null and a related row', async () => {
      const { data } = await service
        .Orders()
        .query((query, order) =>
          query.filter(
            order.ShipName.contains('ía'),
            order.Freight.gt(decimal(10.5)),
            order.OrderDate.ge('2024-01-01T00:00:00Z'),
            order.ShippedDate.isNotNull(),
            order.Customer.props.Country.ne('Germany'),
          ),
        );
      assert.deepEqual(
        list(data).map((order) => order.OrderID),
        db.column(`select OrderID from Orders join Customers using (CustomerID) where instr(ShipName, 'ía') and Freight > 10.5
          and OrderDate >= '2024-01-01' and ShippedDate is not null and Country <> 'Germany' order by 1`),
      );
    });

    await t.test('expands to one and to many, two deep', async () => {
      const { data } = await service.Orders(10002).query((query) =>
        query
          .select('Order_Details')
          .expanding('Customer', (customer) => customer.select('CompanyName'))
          .expanding('Order_Details', (lines) => lines.expand('Product')),
      );
      const { Customer, Order_Details } = one(data);
      assert.deepEqual(
        Order_Details.map((line) => [Customer.CompanyName, line.Product.ProductName, line.Quantity]),
        db.rows(`select CompanyName, ProductName, Quantity from Orders join Customers using (CustomerID)
          join Order_Details using (OrderID) join Products using (ProductID) where OrderID = 10002 order by ProductID`),
      );
    });

    await t.test('navigates from a composite key', async () => {
      const [OrderID, ProductID, productName] = db.row(
        'select OrderID, ProductID, ProductName from Order_Details join Products using (ProductID)',
      );
      const { data } = await service.Order_Details({ OrderID, ProductID }).Product().query();
      assert.equal(one(data).ProductName, productName);
    });

    await t.test('creates, updates, replaces and deletes under an ETag', async () => {
      const { data } = await service
        .Categories(2)
        .Products()
        .create({ ProductName: AWKWARD, UnitPrice: decimal(12.3456), Discontinued: false });
      const product = service.Products(one(data).ProductID);
      const stored = () =>
        db.row('select ProductName, UnitPrice, CategoryID from Products where ProductID = 78');
      const first = { headers: { 'If-Match': etag(one(data)) } };
      const current = async () => ({ headers: { 'If-Match': etag(one((await product.query()).data)) } });
      assert.deepEqual(stored(), [AWKWARD, 12.3456, 2]);

      await product.patch({ UnitPrice: decimal(14) }, first);
      await assert.rejects(product.patch({ UnitPrice: decimal(15) }, first), { status: 412 });
      assert.deepEqual(stored(), [AWKWARD, 14, 2]);

      await product.update({ ProductName: 'Tea', CategoryID: 3, Discontinued: true }, await current());
      assert.deepEqual(stored(), ['Tea', null, 3]);

      await product.delete(await current());
      assert.equal(stored(), undefined);
    });

    await t.test('finds a row by a key that needs escaping', async () => {
      await service.Customers().create({ CustomerID: 'A/é #', CompanyName: 'Keyed' });
      assert.equal(one((await service.Customers('A/é #').query()).data).CompanyName, 'Keyed');
    });

    await t.test("shows the server's message", async () => {
      await assert.rejects(service.Shippers().create({ CompanyName: 'x'.repeat(41) }), {
        status: 400,
        message: /CompanyName.*40/,
      });
    });
  });
}

test('odata2ts, generated from API version 2.0', async (t) => {
  const { origin, db } = await startSample(t);
  const service = await connect('api-2.0', `${origin}/api/v2`);

  await t.test('calls a bound function, and reads the renamed property', async () => {
    const { data } = await service.Products().MostExpensive({ count: 3 });
    assert.deepEqual(
      data.value.map((product) => product.Name),
      db.column('select ProductName from Products order by UnitPrice desc limit 3'),
    );
  });

  await t.test('calls a bound action', async () => {
    const id = db.value('select ProductID from Products where not Discontinued');
    await service.Products(id).Discontinue({ headers: { 'If-Match': '*' } });
    assert.equal(db.value(`select Discontinued from Products where ProductID = ${id}`), 1);
  });
});

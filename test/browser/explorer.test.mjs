import assert from 'node:assert/strict';
import { test } from 'node:test';
import { startChromium } from '../support/chromium.mjs';
import { startNorthwind } from '../support/northwind.mjs';

test('the explorer', async (t) => {
  const server = await startNorthwind(t);
  const { page, faults } = await (await startChromium(t))(`${server.origin}/$odata`);
  const press = (name) => page.getByRole('button', { name, exact: true }).click();
  const texts = async (selector) => (
    await page.locator('.status').waitFor(),
    page.locator(selector).allTextContents()
  );
  const columns = () => texts('.rows > table > thead th');
  async function run(query) {
    await page.getByLabel('Query', { exact: true }).fill(query);
    await press('Run');
  }

  await t.test("shows a set's properties, relations and rows in the chosen version", async () => {
    await press('Products');
    assert.equal((await columns())[1], 'Name');
    await press('1.0');
    assert.equal((await columns())[1], 'ProductName');
    assert.deepEqual(await texts('.relation [aria-pressed] span'), ['Category', 'Supplier', 'Order_Details']);
  });

  await t.test('builds a query by clicks, and opens related rows', async () => {
    await page.getByRole('button', { name: /^ProductName/ }).click();
    await page.getByRole('button', { name: /^Category Category/ }).click();
    assert.deepEqual(await columns(), ['ProductName', 'Category']);
    await page.locator('.rows summary').first().click();
    await page.locator('.rows details th', { hasText: 'CategoryName' }).waitFor();
  });

  await t.test('runs each of its examples', async () => {
    for (const name of ['First ten', 'Filter', 'Sort', 'Expand', 'Group']) {
      await press(name);
      assert.deepEqual(await texts('.status .badge'), ['200 OK'], name);
    }
  });

  await t.test('follows a next link, and goes back', async () => {
    await run('Order_Details?$count=true');
    const first = await texts('.rows tbody tr:first-child td');
    await press('Next page');
    assert.notDeepEqual(await texts('.rows tbody tr:first-child td'), first);
    await page.goBack();
    assert.deepEqual(await texts('.rows tbody tr:first-child td'), first);
  });

  await t.test('marks the position of an error', async () => {
    await run("Products?$top=1&$filter=ProductName eq 'a&b' or Nmae eq 1");
    assert.deepEqual(await texts('.error mark'), ['Nmae']);
    await run('Products(1)/Nope');
    assert.deepEqual(await texts('.error mark'), ['Nope']);
  });

  await t.test('shows the SQL that ran, and data as text', async () => {
    const CompanyName = '<img src=x onerror=f()>#+&%';
    await server.send('Shippers', { method: 'POST', body: { CompanyName } });
    await run(`Shippers?$select=CompanyName&$filter=CompanyName eq '${CompanyName}'`);
    assert.deepEqual(await texts('.rows td'), [CompanyName]);
    assert.match((await texts('.sql pre'))[0], /^SELECT [^]*FROM "Shippers"/);
    assert.equal((await texts('.sql code'))[0], `'${CompanyName}'`);
    assert.equal(await page.locator('img').count(), 0);
  });

  for (const service of ['odata-v2', 'odata-v3']) {
    await t.test(`shows the rows, pages and errors of ${service}`, async () => {
      await page.getByRole('combobox', { name: 'Service' }).selectOption(service);
      await press('Orders');
      for (const name of ['First ten', 'Filter', 'Sort', 'Expand', 'Group']) {
        await press(name);
        assert.deepEqual(await texts('.status .badge'), ['200 OK'], name);
      }

      const [{ OrderID, OrderDate }] = (await server.send('Orders?$top=1')).json.value;
      await run('Orders?$select=OrderID,OrderDate&$top=1');
      assert.deepEqual(await columns(), ['OrderID', 'OrderDate']);
      const [id, date] = await texts('.rows td');
      assert.deepEqual([id, Date.parse(date)], [String(OrderID), Date.parse(OrderDate)]);

      await run('Products?$top=1&$expand=Category&$select=Category/CategoryName');
      await page.locator('.rows summary').first().click();
      await page.locator('.rows details th', { hasText: 'CategoryName' }).waitFor();

      await run('Order_Details?$inlinecount=allpages');
      const first = await texts('.rows tbody tr:first-child td');
      await press('Next page');
      assert.notDeepEqual(await texts('.rows tbody tr:first-child td'), first);

      await run('Products?$filter=Nmae eq 1');
      assert.deepEqual(await texts('.error mark'), ['Nmae']);
    });
  }

  await t.test("meets the app's guards and policies", async () => {
    await page.getByRole('combobox', { name: 'Service' }).selectOption('portal');
    await press('Customers');
    assert.deepEqual(await texts('.status .badge'), ['401 Unauthorized']);
    const [{ CustomerID }] = (await server.send('Customers?$top=1')).json.value;
    await page.getByText('Headers').click();
    await page.getByLabel('Headers').fill(`Authorization: Bearer customer:${CustomerID}`);
    await run('Customers?$select=CustomerID');
    assert.deepEqual(await texts('.rows td'), [CustomerID]);
    assert.doesNotMatch(page.url(), /Bearer/);
  });

  await t.test('lists routes', async () => {
    await press('Routes');
    await page.getByLabel('Filter routes').fill('/odata/ discontinue');
    assert.deepEqual(await page.locator('.routes td').allTextContents(), [
      'POST',
      '/odata/Products({key})/Discontinue',
      '2.0',
      'ProductsController',
      'Discontinue',
      'convention',
    ]);
  });

  await t.test('shows what changed between two versions', async () => {
    await press('Changes');
    await page.getByRole('combobox', { name: 'Service' }).selectOption('odata');
    await page.getByText('The entity set Employees is new.').waitFor();
    await page.getByLabel('To', { exact: true }).selectOption('2.0');
    await page.getByText('Product.ProductName is renamed to Name.').waitFor();
  });

  assert.deepEqual(faults, []);
});

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { startChromium } from '../support/chromium.mjs';
import { startNorthwind } from '../support/northwind.mjs';

test('Swagger UI picks a version, and calls an operation in it', async (t) => {
  const { origin } = await startNorthwind(t);
  const { page, faults } = await (await startChromium(t))(`${origin}/docs`);

  async function firstProduct() {
    await page.locator('.opblock-tag[data-tag="Products"]').click();
    const operation = page.locator('#operations-Products-Products_list');
    await operation.locator('.opblock-summary-control').click();
    await operation.getByRole('button', { name: 'Try it out' }).click();
    await operation.getByPlaceholder('$top').fill('1');
    await operation.getByRole('button', { name: 'Execute' }).click();
    return JSON.parse(await operation.locator('.live-responses-table .highlight-code code').textContent())
      .value[0];
  }

  await page.locator('.info .version', { hasText: '2.0' }).waitFor();
  assert.deepEqual(await page.locator('#select option').allTextContents(), ['v0.9 (deprecated)', 'v1', 'v2']);
  assert.ok('Name' in (await firstProduct()));

  await page.locator('#select').selectOption({ label: 'v0.9 (deprecated)' });
  await page.getByText('It ends on 2030-01-01.').waitFor();
  await page.goto(`${origin}/docs?urls.primaryName=v1`);
  assert.ok('ProductName' in (await firstProduct()));
  assert.deepEqual(faults, []);
});

// Compiled beside the types that openapi-typescript makes: see typed-client.test.mjs.
import assert from 'node:assert/strict';
import createClient from 'openapi-fetch';
import type { paths } from './schema.js';

const client = createClient<paths>({ baseUrl: process.argv[2] });

const list = await client.GET('/odata/Products', {
  params: {
    query: { 'api-version': '2.0', $filter: 'UnitPrice gt 20', $top: 2, $count: true, $expand: 'Category' },
  },
});
const [first] = list.data!.value;
assert.equal(list.data!.value.length, 2);
assert.ok(list.data!['@odata.count']! > 2);
assert.ok(first!.Name!.length > 0 && first!.Category!.CategoryName!.length > 0);
// @ts-expect-error -- 2.0 has renamed it
assert.equal(first!.ProductName, undefined);

const created = await client.POST('/api/v2/Products', {
  body: { Name: 'Tea', Discontinued: false, 'Category@odata.bind': 'Categories(1)' },
});
const params = { path: { key: created.data!.ProductID! } };
await client.PATCH('/api/v2/Products({key})', { params, body: { UnitPrice: 9999 } });
await client.POST('/api/v2/Products({key})/Discontinue', { params });
const dearest = await client.GET('/api/v2/Products/MostExpensive(count={count})', {
  params: { path: { count: 1 } },
});
assert.deepEqual(
  dearest.data!.value.map(({ Name, Discontinued }) => [Name, Discontinued]),
  [['Tea', true]],
);
assert.equal((await client.DELETE('/api/v2/Products({key})', { params })).response.status, 204);

// @ts-expect-error -- a new product needs its name
const refused = await client.POST('/api/v2/Products', { body: { Discontinued: false } });
assert.equal(refused.error!.error.details![0]!.target, 'Name');

const missing = await client.GET("/api/v2/Customers('{key}')", { params: { path: { key: 'a/b c' } } });
assert.equal(missing.error!.error.code, 'EntityNotFound');

// What requests leave behind on the heap, when a client sends just those that make the caches largest.
import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { test } from 'node:test';
import { SAMPLE, startServer } from '../../bench/support/server.mjs';

const COLUMNS = ['OrderID', 'Freight', 'ShipName', 'ShipCity', 'ShipVia', 'ShipRegion', 'ShipCountry'];
const longFilter = () => `$filter=ShipName ne '${randomBytes(400_000).toString('hex')}'`;

async function megabytesLeftBy(sendAll) {
  const server = await startServer(SAMPLE);
  async function send(query, headers) {
    const options = { method: 'POST', headers: { 'content-type': 'text/plain', ...headers } };
    const [response] = await once(
      request(`${server.origin}/odata/Orders/$query`, options).end(query),
      'response',
    );
    const answer = await text(response);
    assert.equal(response.statusCode, 200, answer);
  }
  const held = () => server.usage('collect').then(() => server.usage('collect'));
  try {
    await send('$top=1');
    const before = await held();
    await sendAll(send);
    return ((await held()).held - before.held) / 2 ** 20;
  } finally {
    await server.stop();
  }
}

test('a short option does not keep the long query that it came in', async () => {
  const left = await megabytesLeftBy(async (send) => {
    for (let i = 1; i <= 60; i++) await send(`$top=1&$expand=Order_Details($top=${i})&${longFilter()}`);
  });
  assert.ok(left < 15, `${left} MB`);
});

test('a writer of rows does not keep the query that it was made for', async () => {
  const left = await megabytesLeftBy(async (send) => {
    for (const column of COLUMNS) {
      const query = `$top=1&$select=${column}&$expand=Customer`;
      for (let i = 0; i < 2; i++) await send(query);
      for (let i = 0; i < 8; i++)
        await send(`${query}&${longFilter()}`, { host: `host${i}`, prefer: 'omit-values=nulls' });
    }
  });
  assert.ok(left < 15, `${left} MB`);
});

test('wide shapes in many variants stay within one budget', async () => {
  const left = await megabytesLeftBy(async (send) => {
    for (let i = 0; i < 100; i++) {
      const expand = `$expand=Shipper($filter=Phone ne '${i}'),*($levels=2)`;
      for (const column of COLUMNS)
        for (const top of [1, 2, 4])
          await send(`$filter=OrderID eq 0&$top=${top}&$select=${column}&${expand}`);
    }
  });
  assert.ok(left < 25, `${left} MB`);
});

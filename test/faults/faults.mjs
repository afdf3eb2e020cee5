// What only separate processes can show. It runs the built northwind sample: `npm run test:faults`.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { IS_SERVER, startNorthwind, startRelay } from '../support/northwind.mjs';

const onServers = { skip: !IS_SERVER && 'needs a DATABASE_URL of PostgreSQL or MariaDB' };
const PARTS = 5;

const changeSet = (name) => ({
  requests: Array.from({ length: PARTS }, (_, i) => ({
    id: `${i}`,
    atomicityGroup: 'g',
    method: 'post',
    url: 'Shippers',
    body: { CompanyName: name },
  })),
});

/** Writes change sets until it is told to stop, and gives the names of those that were acknowledged. */
function keepWriting(server, prefix) {
  const acknowledged = [];
  let isOn = true;
  const writers = [0, 1, 2, 3].map(async (writer) => {
    for (let i = 0; isOn; i++) {
      const name = `${prefix} ${writer} ${i}`;
      const answer = await server
        .send('$batch', { method: 'POST', body: changeSet(name) })
        .catch(() => undefined);
      if (answer?.json.responses?.every(({ status }) => status === 201)) acknowledged.push(name);
    }
  });
  return {
    async until(count) {
      while (acknowledged.length < count) await sleep(3);
    },
    async stop() {
      isOn = false;
      await Promise.all(writers);
      return acknowledged;
    },
  };
}

async function assertWhole(server, prefix, acknowledged) {
  const { json } = await server.send(
    `Shippers?$apply=filter(startswith(CompanyName,'${prefix}'))/groupby((CompanyName),aggregate($count as N))`,
  );
  assert.deepEqual(
    json.value.filter(({ N }) => N !== PARTS),
    [],
  );
  assert.deepEqual(
    acknowledged.filter((name) => !json.value.some(({ CompanyName }) => CompanyName === name)),
    [],
  );
}

test('a killed server loses no acknowledged write, and leaves no half change set', async (t) => {
  let server = await startNorthwind(t);
  for (const round of [1, 2, 3]) {
    const writing = keepWriting(server, `Kill ${round}`);
    await writing.until(5 * round);
    await sleep(7 * round);
    await server.kill();
    const acknowledged = await writing.stop();
    server = await startNorthwind(t);
    await assertWhole(server, `Kill ${round}`, acknowledged);
  }
});

test('a database that goes away gives errors, and service again when it is back', onServers, async (t) => {
  const relay = await startRelay(t);
  const server = await startNorthwind(t, { database: relay.url });
  for (const round of [1, 2, 3]) {
    const writing = keepWriting(server, `Outage ${round}`);
    await writing.until(3 * round);
    relay.stop();
    const acknowledged = await writing.stop();
    for (const init of [{}, { method: 'POST', body: { CompanyName: 'Lost' } }]) {
      const { status, json } = await server.send('Shippers', init);
      assert.deepEqual(
        [status, json],
        [500, { error: { code: 'InternalServerError', message: 'Internal server error' } }],
      );
    }
    await relay.resume();
    await assertWhole(server, `Outage ${round}`, acknowledged);
  }
  assert.match(server.log(), /ECONNREFUSED/);
  const many = Array.from({ length: 30 }, () =>
    server.send('Shippers', { method: 'POST', body: { CompanyName: 'Back' } }),
  );
  assert.deepEqual(new Set((await Promise.all(many)).map(({ status }) => status)), new Set([201]));
});

test('two instances follow the links of each other, and let one writer win', onServers, async (t) => {
  const servers = [await startNorthwind(t), await startNorthwind(t)];
  const query = 'Orders?$orderby=ShipCity desc&$select=OrderID';
  const seen = [];
  for (let [path, turn] = [query, 0]; path; turn++) {
    const { json } = await servers[turn % 2].send(path, { headers: { prefer: 'odata.maxpagesize=100' } });
    seen.push(...json.value);
    path = json['@odata.nextLink']?.split('/odata/')[1];
  }
  assert.deepEqual(seen, (await servers[0].send(query)).json.value);

  for (let round = 0; round < 20; round++) {
    const headers = { 'if-match': (await servers[0].send('Products(1)')).headers.get('etag') };
    const writes = servers.map((server, i) =>
      server.send('Products(1)', { method: 'PATCH', headers, body: { UnitsInStock: 1000 + 2 * round + i } }),
    );
    assert.deepEqual((await Promise.all(writes)).map(({ status }) => status).sort(), [204, 412]);
  }
});

test(
  'a heap of 256 MB withstands the largest inputs',
  { skip: IS_SERVER && 'is the same on every database' },
  async (t) => {
    const server = await startNorthwind(t, { heap: 256 });
    const NINE_MB = 9 * 1024 * 1024;
    const filled = (piece) => piece.repeat(NINE_MB / piece.length);
    const post = (body, headers) => ({ method: 'POST', body, headers });
    const multipart = (body) => post(body, { 'content-type': 'multipart/mixed; boundary=b' });
    const text = { 'content-type': 'text/plain' };
    const part = '--b\r\nContent-Type: application/http\r\n\r\nGET Shippers HTTP/1.1\r\n';
    const names = Array.from({ length: 700_000 }, (_, i) => `"n${i}":1`).join();
    const cases = {
      'a body past the limit': ['Shippers', post(filled('xx') + filled('xx')), 413],
      'a gigabyte in gzip': [
        'Shippers',
        post(Buffer.concat(Array(100).fill(gzipSync(Buffer.alloc(10_000_000)))), {
          'content-encoding': 'gzip',
        }),
        413,
      ],
      'nested arrays': ['Shippers', post(filled('[')), 400],
      'empty objects': ['Shippers', post(`{"Orders":[${filled('{},')}{}]}`), 413],
      numbers: ['Shippers', post(`{"Orders":[${filled('1,')}1]}`), 413],
      names: ['Shippers', post(`{${names}}`), 400],
      escapes: ['Shippers', post(`{"CompanyName":"${filled('\\n')}"}`), 400],
      'one long number': ['Products', post(`{"UnitPrice":${filled('9')}}`), 400],
      'a long query': ['Orders/$query', post(`$filter=${filled('OrderID eq 1 or ')}true`, text), 414],
      'a query of many nodes': [
        'Orders/$query',
        post(`$filter=${'OrderID+eq+1+or+'.repeat(60_000)}true`, text),
        400,
      ],
      parts: ['$batch', multipart(`${filled(`${part}\r\n\r\n`)}--b--`), 400],
      'headers of a part': ['$batch', multipart(`${part}${filled('a:\r\n')}\r\n\r\n--b--`), 400],
      boundaries: ['$batch', multipart(filled('--b\r\n')), 400],
      'line ends': ['$batch', multipart(filled('\n')), 400],
      'an expansion that multiplies': [
        'Orders?$expand=Shipper($expand=Orders($expand=Shipper($expand=Orders)))',
        {},
        400,
      ],
      'a join that multiplies': [
        'Shippers?$apply=join(Orders as a)/join(Orders as b)/join(Orders as c)/join(Orders as d)/aggregate(d/Freight with max as M)',
        {},
        400,
      ],
    };
    for (const [name, [path, init, expected]] of Object.entries(cases)) {
      // The server may hang up on a body that it will not read to its end.
      const status = await server.send(path, init).then(
        (answer) => answer.status,
        (error) => (expected === 413 && !server.log() ? 413 : error),
      );
      assert.deepEqual([name, status], [name, expected]);
      assert.equal((await server.send('Shippers(1)')).status, 200);
    }
  },
);

// Paging and streaming over about a million orders, on SQLite or on the empty database at DATABASE_URL.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { get } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { interleaved, median, printHead, printRow, spread } from './support/figures.mjs';
import { send } from './support/load.mjs';
import { benchServer, SAMPLE, startServer } from './support/server.mjs';

const { SCALE = '1200', DATABASE_URL = `build/bench/northwind-${SCALE}.db` } = process.env;
const PAGE = 1000;
const MB = 2 ** 20;
const ORDERS = ['OrderID', 'ShipVia', 'EmployeeID desc,OrderID desc'];
// MariaDB has an index for the order of a text only if its column has a binary collation, which the sample's lacks.
if (!/^(mysql|mariadb):/.test(DATABASE_URL)) ORDERS.push('CustomerID');

async function timeOf({ origin }, path, times = 10) {
  const start = performance.now();
  for (let i = 0; i < times; i++) await send(origin, path, false);
  return (performance.now() - start) / times;
}

async function paging(server, total) {
  for (const order of ORDERS) {
    const first = `/odata/Orders?$orderby=${order}`;
    const before = JSON.parse(await send(server.origin, `${first}&$skip=${total - 2 * PAGE}`));
    const last = decodeURI(before['@odata.nextLink'].slice(server.origin.length));
    const { value, '@odata.nextLink': further } = JSON.parse(await send(server.origin, last));
    assert.deepEqual([value.length, further], [PAGE, undefined]);

    const rounds = await interleaved({
      first: () => timeOf(server, first),
      last: () => timeOf(server, last),
    });
    const ratio = spread(rounds.map((round) => round.last / round.first));
    const time = median(rounds.map((round) => round.first)).toFixed(0);
    printRow(`Time of the last page ÷ the first (${time} ms), by \`${order}\``, ratio);
  }
}

/** Takes the whole answer, with a long pause after its start, and counts its entities. */
async function download({ origin }) {
  const [response] = await once(get(`${origin}/odata/Orders`), 'response');
  await sleep(3000);
  const start = performance.now();
  let [objects, bytes] = [0, 0];
  for await (const chunk of response) {
    for (let at = chunk.indexOf('{'); at >= 0; at = chunk.indexOf('{', at + 1)) objects++;
    bytes += chunk.length;
  }
  return { rows: objects - 1, bytes, time: performance.now() - start };
}

async function streaming(server, total) {
  const other = '/odata/Orders(10001)';
  await timeOf(server, other, 200);
  const idle = (await server.usage('collect')).rss;

  let [peak, result] = [idle, undefined];
  const waits = [];
  const downloading = download(server).then((done) => (result = done));
  while (!result) {
    waits.push(await timeOf(server, other, 1));
    peak = Math.max(peak, (await server.usage()).rss);
    await Promise.race([downloading, sleep(10)]);
  }

  assert.equal(result.rows, total);
  const size = `${total.toLocaleString('en')} rows, ${(result.bytes / MB).toFixed(0)} MB`;
  printRow(`Streaming ${size}`, `${(result.time / 1000).toFixed(1)} s`);
  printRow('Most memory above idle meanwhile', `${((peak - idle) / MB).toFixed(0)} MB`);
  printRow('Longest wait of another request meanwhile', `${Math.max(...waits).toFixed(0)} ms`);
}

const sample = await startServer(SAMPLE, { SCALE, DATABASE_URL });
const total = Number(await send(sample.origin, '/odata/Orders/$count'));
printHead(`On ${/^(\w+):\/\//.exec(DATABASE_URL)?.[1] ?? 'SQLite'}`, 'Measure', 'Figure');
await paging(sample, total);
await sample.stop();

const unpaged = await startServer(benchServer('unpaged'), { DATABASE_URL });
await streaming(unpaged, total);
await unpaged.stop();

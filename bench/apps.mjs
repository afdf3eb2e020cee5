// What the library costs beside queries: on a route that is not its own, in memory, and with a large model.
import assert from 'node:assert/strict';
import { interleaved, printHead, printRow, spread } from './support/figures.mjs';
import { load, send, warmUp } from './support/load.mjs';
import { dataOf } from './support/same-data.mjs';
import { benchServer, startServer } from './support/server.mjs';

const ratios = (rounds) => spread(rounds.map(({ ours, other }) => ours / other));

/** Each side is a server and its requests. */
async function cpuRatio(ours, other, { milliseconds = 250, rounds = 21, requests } = {}) {
  await warmUp([ours, other], requests);
  const cpuOf = (side) => async () => (await load(...side, milliseconds)).cpu;
  return ratios(await interleaved({ ours: cpuOf(ours), other: cpuOf(other) }, rounds));
}

const PARTS = {
  async route() {
    const ours = await startServer(benchServer('other-route'), { WITH_ODATA: '1' });
    const ping = () => '/ping';
    for (const [name, env] of [
      ['without the module', {}],
      ['without it but tuned', { TUNED: '1' }],
    ]) {
      const other = await startServer(benchServer('other-route'), env);
      const ratio = await cpuRatio([ours, ping], [other, ping], { rounds: 41 });
      printRow(`CPU of another's route, with ÷ ${name}`, ratio, 1.05);
      await other.stop();
    }
    await ours.stop();
  },

  async objects() {
    const server = await startServer(benchServer('objects'));
    // About 45,000 pass, so the second has to sort them all.
    const stretches = [
      ['the first 1,000', 0, 1000],
      ['1,000 from the 35,000th on', 35_000, 1000],
      ['all that pass', 0, 100_000],
    ];
    for (const [name, skip, top] of stretches) {
      const ours = (i) =>
        `/odata/Items?$filter=price gt ${400 + (i % 200)} and inStock&$orderby=name&$skip=${skip}&$top=${top}`;
      const byHand = (i) => `/items?least=${400 + (i % 200)}&skip=${skip}&top=${top}`;
      assert.deepEqual(
        dataOf(await send(server.origin, ours(1))),
        dataOf(await send(server.origin, byHand(1))),
      );
      const ratio = await cpuRatio([server, ours], [server, byHand], {
        milliseconds: 700,
        rounds: 7,
        requests: 30,
      });
      printRow(`CPU to filter and sort 100,000 objects and send ${name} ÷ by hand`, ratio, 2);
    }
    await server.stop();
  },

  async start() {
    const timeOf = (name) => async () => {
      const start = performance.now();
      const server = await startServer(benchServer(name), { SETS: '300' });
      const time = performance.now() - start;
      await server.stop();
      return time;
    };
    const rounds = await interleaved({ ours: timeOf('many-sets'), other: timeOf('many-routes') });
    printRow('Time to start with 300 sets in 10 versions ÷ plain Nest with 3,000 routes', ratios(rounds), 2);
  },

  async model() {
    const large = await startServer(benchServer('many-sets'), { SETS: '300' });
    const small = await startServer(benchServer('many-sets'), { SETS: '3' });
    const query = (sets) => (i) => `/odata/Things${sets - 1}x?api-version=7.0&$filter=price lt ${5 + i}`;
    printRow(
      'CPU of a request among 300 sets ÷ among 3',
      await cpuRatio([large, query(300)], [small, query(3)]),
      1,
    );
    await Promise.all([large.stop(), small.stop()]);
  },
};

printHead('Median (least–most)', 'Measure', 'Ratio', 'Target');
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS)) await PARTS[name]();

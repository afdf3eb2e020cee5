// The northwind sample against its baselines, on SQLite or on the PostgreSQL at DATABASE_URL.
// Arguments pick requests by a part of their name.
import assert from 'node:assert/strict';
import { REQUESTS } from './northwind-requests.mjs';
import { interleaved, median, printHead, printRow, spread } from './support/figures.mjs';
import { load, send, warmUp } from './support/load.mjs';
import { postgresCpu } from './support/postgres-cpu.mjs';
import { dataOf } from './support/same-data.mjs';
import { benchServer, SAMPLE, startServer } from './support/server.mjs';

const { DATABASE_URL, ROUND_MS = 250, ROUNDS = 21 } = process.env;
const picks = process.argv.slice(2);
const requests = REQUESTS.filter(
  ({ name }) => picks.length === 0 || picks.some((pick) => name.includes(pick)),
);

const sample = await startServer(SAMPLE);
const METADATA = await send(sample.origin, '/odata/$metadata');
const floor = await startServer(benchServer('floor'), { METADATA });
const tuned = await startServer(benchServer('floor'), { METADATA, TUNED: '1' });
const typeorm = await startServer(benchServer('typeorm'));
const database = DATABASE_URL ? await postgresCpu(DATABASE_URL) : undefined;
const baselinesOf = ({ isFloorOnly }) => (isFloorOnly ? { floor, tuned } : { floor, tuned, typeorm });

async function checkSameData(request) {
  const data = async ({ origin }, sent) => {
    const answer = dataOf(await send(origin, sent));
    return request.generated ? { ...answer, [request.generated]: typeof answer[request.generated] } : answer;
  };
  for (let i = 0; i < 15; i++) {
    const ours = await data(sample, request.odata(i));
    assert.notEqual(ours.value?.length, 0, `${request.name} finds no rows`);
    for (const baseline of Object.values(baselinesOf(request)))
      assert.deepEqual(await data(baseline, request.plain(i)), ours);
  }
}

async function measure(request) {
  const baselines = Object.entries(baselinesOf(request));
  const sides = [['sample', sample, request.odata], ...baselines.map((each) => [...each, request.plain])];
  await warmUp(sides.map((side) => side.slice(1)));
  // Short rounds, since a shared machine changes its pace within seconds.
  const rivals = sides.map(([name, server, make]) => [
    name,
    () => load(server, make, Number(ROUND_MS), database?.read),
  ]);
  const rounds = await interleaved(Object.fromEntries(rivals), Number(ROUNDS));

  const against = (name, figure) =>
    rounds[0][name] ? spread(rounds.map((round) => round.sample[figure] / round[name][figure])) : '';
  printRow(
    request.name,
    median(rounds.map((round) => round.sample.cpu)).toFixed(0),
    against('floor', 'cpu'),
    database ? '' : request.target,
    against('tuned', 'cpu'),
    against('typeorm', 'cpu'),
    ...['rate', 'p99', 'memory'].map((figure) => against('floor', figure)),
  );
}

for (const request of requests) await checkSameData(request);
printHead(
  `On ${database ? "PostgreSQL, with the database's CPU" : 'SQLite'}: the sample ÷ a baseline, median (least–most)`,
  ...['Request', 'CPU, µs', 'CPU ÷ floor', 'Target', 'CPU ÷ tuned floor', 'CPU ÷ TypeORM'],
  ...['Requests/s ÷ floor', 'p99 ÷ floor', 'Memory ÷ floor'],
);
for (const request of requests) await measure(request);
await Promise.all([sample.stop(), floor.stop(), tuned.stop(), typeorm.stop(), database?.close()]);

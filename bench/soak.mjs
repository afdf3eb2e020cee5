// Mixed load with ever-new query texts, for MINUTES. A cache without a bound would show as a rising line.
import { REQUESTS } from './northwind-requests.mjs';
import { printHead, printRow } from './support/figures.mjs';
import { load } from './support/load.mjs';
import { SAMPLE, startServer } from './support/server.mjs';

const MINUTES = Number(process.env.MINUTES ?? 10);
const COLUMNS = [
  'Freight',
  'ShipName',
  'OrderDate',
  'ShipCity',
  'ShipVia',
  'EmployeeID',
  'ShipRegion',
  'ShipCountry',
];

const someColumns = (n) => ['OrderID', ...COLUMNS.filter((_, bit) => (n >> bit) & 1)].join();
/** A condition whose SQL differs for each number. */
const condition = (n) =>
  Array.from(n.toString(4), (digit) => `EmployeeID ${['gt', 'ne', 'le', 'ge'][digit]} ${n % 5}`).join(' or ');

const KINDS = [
  ...REQUESTS.filter(({ generated }) => !generated).map(({ odata }) => odata),
  (n) => `/odata/Orders?$select=${someColumns(n)}&$filter=${condition(n)}&$top=5`,
  (n) => `/api/v2/Customers?$top=2&$expand=Orders($select=${someColumns(n)};$filter=${condition(n)};$top=2)`,
  (n) => `/odata/Products?$compute=UnitPrice mul ${n} as total${n}&$orderby=total${n}&$top=3&nonce${n}=1`,
  (n) => `/odata/Orders?$apply=filter(Freight gt @a${n})/aggregate($count as n${n})&@a${n}=${n % 90}`,
  (n) => `/odata/Customers?$search=word${n}&api-version=0.9`,
  (n) => `/odata-v2/Orders?$filter=ShipName ne 'x${n}'&$top=3&$expand=Customer`,
  (n) => ({ path: '/odata/Shippers?$top=1', headers: { accept: `application/json, text/x${n};q=0.1` } }),
];

/** Some caches take a text only when it comes again. */
const REPEATS = 3;

const server = await startServer(SAMPLE);
let sent = 0;
function next() {
  const n = Math.floor(sent++ / REPEATS);
  return KINDS[n % KINDS.length](n);
}
const megabytes = (bytes) => (bytes / 2 ** 20).toFixed(1);

printHead('After a collection of garbage', 'Minute', 'Requests', 'Heap and buffers, MB', 'Resident, MB');
for (let minute = 1; minute <= MINUTES; minute++) {
  await load(server, next, 60_000);
  await server.usage('collect');
  const { held, rss } = await server.usage('collect');
  printRow(minute, sent, megabytes(held), megabytes(rss));
}
await server.stop();

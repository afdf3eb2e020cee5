// Shows how the time and memory of each reader grow with its input: about 10 is linear, about 100 quadratic.
import 'reflect-metadata';
import { batchFormatsOf, parseJson } from '../build/package/formats/index.js';
import { readXml } from '../build/package/formats/old-protocols/parse-xml.js';
import { xmlAsVerbose } from '../build/package/formats/old-protocols/read-xml.js';
import { parseQueryOptions, splitQuery } from '../build/package/uri/index.js';

const ROUNDS = 15;
const SMALL = 1_000;
const repeat = (count, item, separator) => Array.from({ length: count }, (_, i) => item(i)).join(separator);

const MULTIPART = 'multipart/mixed; boundary=b';
const UNLIMITED = { maxBatchParts: Infinity, maxChangeSetRequests: Infinity, maxSyntaxDepth: 100 };
const url = (query) => parseQueryOptions(splitQuery(query), { maxDepth: 100 });
const json = (text) => parseJson(text, 100);
const multipart = (text) =>
  batchFormatsOf(MULTIPART, 'v4', {}).sent.read(Buffer.from(text), MULTIPART, UNLIMITED);
const xml = (text) => readXml({ bytes: Buffer.from(text) }, { maxDepth: 100, maxObjects: Infinity });
const [ORDER, LINES] = [
  { kind: 'entity', derivedTypes: [] },
  { kind: 'navigation', isCollection: true },
];
const atom = (text) =>
  xmlAsVerbose(
    xml(`<entry xmlns="http://www.w3.org/2005/Atom">${text}</entry>`),
    {
      kind: 'structured',
      type: ORDER,
    },
    () => LINES,
  );
const link = (i) =>
  `<link rel="http://schemas.microsoft.com/ado/2007/08/dataservices/related/Lines" href="Lines(${i})"/>`;
const part = (body) =>
  `--b\r\nContent-Type: application/http\r\n\r\nPOST Shippers HTTP/1.1\r\n\r\n${body}\r\n`;

const INPUTS = {
  'URL: or terms': [url, (n) => `$filter=${repeat(n, (i) => `ID eq ${i}`, ' or ')}`],
  'URL: bracketed terms': [
    url,
    (n) => `$filter=${repeat(n, (i) => `((((contains(Name,'${i}')))))`, ' and ')}`,
  ],
  'URL: in list': [url, (n) => `$filter=ID in (${repeat(n, (i) => i, ',')})`],
  'URL: quotes in a string': [url, (n) => `$filter=Name eq '${"a''%20".repeat(10 * n)}'`],
  'URL: nested options': [
    url,
    (n) => `$expand=${repeat(n, (i) => `N${i}($select=A;$expand=B($top=1))`, ',')}`,
  ],
  'URL: search words': [url, (n) => `$search=${repeat(n, (i) => `word${i}`, ' OR ')}`],
  'JSON: objects': [json, (n) => `[${repeat(n, (i) => `{"id":${i},"name":"n${i}"}`, ',')}]`],
  'JSON: names': [json, (n) => `{${repeat(n, (i) => `"n${i}":true`, ',')}}`],
  'JSON: escapes': [json, (n) => `"${'a\\n\\u00e9'.repeat(10 * n)}"`],
  'XML: elements': [xml, (n) => `<a>${repeat(n, (i) => `<b c="${i}">text</b>`, '')}</a>`],
  'XML: attributes': [xml, (n) => `<a ${repeat(n, (i) => `xmlns:p${i}="u${i}" p${i}:b="c"`, ' ')}/>`],
  'XML: references': [xml, (n) => `<a>${'é&amp;&#x1F600;\r\n'.repeat(n)}</a>`],
  'Atom: links': [atom, (n) => repeat(n, link, '')],
  'multipart: parts': [multipart, (n) => `${repeat(n, (i) => part(`{"id":${i}}`), '')}--b--`],
  'multipart: near boundaries': [multipart, (n) => `${part('\r\n--bx'.repeat(10 * n))}--b--`],
};

/** The time of one read, and the memory that its result holds. */
function costOf(read, input, times) {
  const memory = () => (
    globalThis.gc(),
    globalThis.gc(),
    process.memoryUsage().heapUsed + process.memoryUsage().arrayBuffers
  );
  const [before, start] = [memory(), process.hrtime.bigint()];
  const results = Array.from({ length: times }, () => read(input));
  const time = Number(process.hrtime.bigint() - start) / times;
  return { time, bytes: (memory() - before) / results.length };
}

function spread(ratios) {
  const [least, median, most] = [0, ROUNDS >> 1, ROUNDS - 1].map((i) =>
    ratios.toSorted((a, b) => a - b)[i].toFixed(1),
  );
  return `${median} (${least} to ${most})`.padEnd(22);
}

console.log(`${'ten times the input costs'.padEnd(28)}${'time'.padEnd(22)}memory: median (least to most)`);
for (const [name, [read, make]] of Object.entries(INPUTS)) {
  const [small, large] = [make(SMALL), make(10 * SMALL)];
  const rounds = Array.from({ length: ROUNDS }, () => [costOf(read, small, 30), costOf(read, large, 3)]);
  const ratios = (cost) => spread(rounds.map(([less, more]) => more[cost] / less[cost]));
  console.log(name.padEnd(28) + ratios('time') + ratios('bytes'));
}

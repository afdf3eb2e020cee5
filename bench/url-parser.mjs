// Shows how the URL parser's time grows with its input: about 10 is linear, about 100 quadratic.
import 'reflect-metadata';
import { parseQueryOptions, splitQuery } from '../dist/esm/uri/index.js';

const ROUNDS = 15;
const SMALL = 2_000;
const repeat = (count, item, separator) => Array.from({ length: count }, (_, i) => item(i)).join(separator);

const INPUTS = {
  'or terms': (n) => `$filter=${repeat(n, (i) => `ID eq ${i}`, ' or ')}`,
  'bracketed terms': (n) => `$filter=${repeat(n, (i) => `((((contains(Name,'${i}')))))`, ' and ')}`,
  'in list': (n) => `$filter=ID in (${repeat(n, (i) => i, ',')})`,
  'quotes in a string': (n) => `$filter=Name eq '${"a''%20".repeat(10 * n)}'`,
  'nested options': (n) => `$expand=${repeat(n, (i) => `N${i}($select=A;$expand=B($top=1))`, ',')}`,
  'search words': (n) => `$search=${repeat(n, (i) => `word${i}`, ' OR ')}`,
};

function timeOf(query, times) {
  const start = process.hrtime.bigint();
  for (let i = 0; i < times; i++) parseQueryOptions(splitQuery(query), { maxDepth: 100 });
  return Number(process.hrtime.bigint() - start) / times;
}

console.log('time for ten times the input, as a multiple: median (least to most)');
for (const [name, make] of Object.entries(INPUTS)) {
  const [small, large] = [make(SMALL), make(10 * SMALL)];
  const ratios = Array.from({ length: ROUNDS }, () => timeOf(large, 1) / timeOf(small, 10)).sort(
    (a, b) => a - b,
  );
  const [least, median, most] = [0, ROUNDS >> 1, ROUNDS - 1].map((i) => ratios[i].toFixed(1));
  console.log(`${name.padEnd(20)} ${median} (${least} to ${most})`);
}

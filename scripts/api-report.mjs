// Compares the built package's API with its report, and checks each export. `--write` makes the report anew.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { format, resolveConfig } from 'prettier';
import { entryPoints, reachedFrom } from './public-api.mjs';

const REPORT = 'libs/entry-points/public-api.txt';
const { write } = parseArgs({ options: { write: { type: 'boolean' } } }).values;

const pages = readdirSync('docs', { recursive: true }).filter((name) => name.endsWith('.md'));
const manual = ['README.md', ...pages.map((name) => `docs/${name}`)].map((file) =>
  readFileSync(file, 'utf8'),
);
// Only code counts: `filter` and `created` are plain words too.
const namedInManual = new Set(
  manual
    .flatMap((page) => page.match(/```.*?```|`[^`]+`/gs) ?? [])
    .join(' ')
    .match(/\w+/g),
);

const itemsOf = (exports) => exports.map(({ item }) => item);
const byName = (one, other) => one.name.localeCompare(other.name, 'en');
const [main] = entryPoints;

function* faultsOf({ name: entryPoint, exports }) {
  const needed = reachedFrom(itemsOf(exports.filter(({ name }) => namedInManual.has(name))));
  for (const { name, isType, item } of exports) {
    if (!item.hasComment) yield `${name} of ${entryPoint} has no doc comment.`;
    if (!namedInManual.has(name) && !(isType && needed.has(item)))
      yield `The manual never names ${name} of ${entryPoint}. Describe it, or do not export it.`;
  }
  // Every app has the main entry point, but for one that only has versions.
  const nameable = itemsOf(entryPoint.endsWith('/versioning') ? exports : [...exports, ...main.exports]);
  for (const item of reachedFrom(itemsOf(exports))) {
    if (item.needsName && !nameable.includes(item))
      yield `${entryPoint} shows ${item.name}, which it does not export. Export it, or mark what uses it @internal.`;
  }
}

/** An item is written out once, under the last entry point that has it. */
function reportText() {
  const homeOf = (item) => entryPoints.findLast(({ exports }) => itemsOf(exports).includes(item));
  const sections = entryPoints.map((entryPoint) => [
    `// ==== ${entryPoint.name} ====`,
    ...entryPoint.exports.toSorted(byName).map(({ name, isType, item }) => {
      const home = homeOf(item);
      if (home !== entryPoint) return `export ${isType ? 'type ' : ''}{ ${name} } from '${home.name}';`;
      const note = isType && /^(abstract )?class /.test(item.text) ? '// Only as a type.\n' : '';
      return note + item.text.replace(/^(?=[a-z])/gm, 'export declare ');
    }),
  ]);
  const unnamed = [...reachedFrom(entryPoints.flatMap(({ exports }) => itemsOf(exports)))].filter(
    (item) => !homeOf(item),
  );
  return [
    '// The public API. `npm run api` compares the build with it, and `npm run api -- --write` makes it anew.',
    ...sections.flat(),
    '// ==== Used above, and not exported ====',
    ...unnamed.sort(byName).map(({ text }) => `declare ${text}`),
  ]
    .join('\n\n')
    .replace(/declare (?=type|interface)/g, '');
}

const faults = entryPoints.flatMap((entryPoint) => [...faultsOf(entryPoint)]);
const report = await format(reportText(), { ...(await resolveConfig(REPORT)), parser: 'typescript' });
if (write) writeFileSync(REPORT, report);
else if (readFileSync(REPORT, 'utf8') !== report)
  faults.push(
    `The API differs from ${REPORT}. Run 'npm run api -- --write', read the diff, and commit it if it is meant.`,
  );

for (const fault of faults) console.error(fault);
process.exitCode = faults.length > 0 ? 1 : 0;

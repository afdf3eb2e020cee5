import { existsSync, readFileSync } from 'node:fs';

const root = new URL('../', import.meta.url);
const { projects } = JSON.parse(readFileSync(new URL('nest-cli.json', root), 'utf8'));
const name = process.argv[2] ?? '';

function fail(message) {
  console.error(message);
  process.exit(2);
}

if (!Object.hasOwn(projects, name)) fail(`Usage: npm run serve -- <${Object.keys(projects).join('|')}>`);
const entry = new URL(`build/${name}/${projects[name].entryFile}.js`, root);
if (!existsSync(entry)) fail(`The ${name} sample is not built. Run \`npm run build\` first.`);
await import(entry.href);

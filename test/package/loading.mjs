import { fileURLToPath } from 'node:url';
import { run } from './programs.mjs';

// The hook sees what `import` loads, and the cache has what `require` loads.
const HOOK = `
  import { writeSync } from 'node:fs';
  export function load(url, context, next) {
    writeSync(1, url + '\\n');
    return next(url, context);
  }`;
const LOAD = `
  require('node:module').register(${JSON.stringify(`data:text/javascript,${encodeURIComponent(HOOK)}`)});
  import(process.argv[1]).then(() => console.log(Object.keys(require.cache).join('\\n')));`;

/** The paths of all files that a new process loads for one file of the checkout. */
export async function filesLoadedBy(file) {
  const lines = (await run(process.execPath, ['--eval', LOAD, file])).split('\n');
  return [...new Set(lines.map((line) => (line.startsWith('file:') ? fileURLToPath(line) : line)))];
}

// Bundles the explorer's script and style into a module, so that the package reads no file at run time.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';

const home = new URL('../libs/odata/explorer-page/', import.meta.url);

function bundle(name) {
  const entryPoints = [fileURLToPath(new URL(`client/${name}`, home))];
  const [{ text }] = buildSync({ entryPoints, bundle: true, minify: true, write: false }).outputFiles;
  return JSON.stringify(text);
}

export default function buildExplorer() {
  const file = new URL('client.generated.ts', home);
  const code = `export const SCRIPT: string = ${bundle('main.ts')};\nexport const STYLE: string = ${bundle('style.css')};\n`;
  // Another check may be reading it.
  if (!existsSync(file) || readFileSync(file, 'utf8') !== code) writeFileSync(file, code);
}

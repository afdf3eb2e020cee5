// Runs `nest-odata check`, or another of its commands, on each built sample.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';

const [command = 'check'] = process.argv.slice(2);
const { bin } = JSON.parse(readFileSync('package.json', 'utf8'));

for (const name of Object.keys(JSON.parse(readFileSync('nest-cli.json', 'utf8')).projects)) {
  console.log(`${name}:`);
  const flags = ['--module', `build/${name}/app.module.js`, '--dir', `apps/${name}/contracts`];
  const { status } = spawnSync(process.execPath, [bin['nest-odata'], command, ...flags], {
    stdio: 'inherit',
  });
  if (status !== 0) process.exitCode = 1;
}

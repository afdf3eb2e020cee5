import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';

export const CHECKOUT = resolve(import.meta.dirname, '../..');
export const readJson = (file) => JSON.parse(readFileSync(join(CHECKOUT, file), 'utf8'));
export const manifest = readJson('package.json');

/** Gives what the program prints, and throws with that if it fails. */
export async function run(program, args, cwd = CHECKOUT, env = {}) {
  try {
    return (await promisify(execFile)(program, args, { cwd, env: { ...process.env, ...env } })).stdout;
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`, { cause: error });
  }
}

/** Runs a program of the checkout, so that no app has to install it. */
export const tool = (name, ...rest) => run(join(CHECKOUT, 'node_modules/.bin', name), ...rest);

import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Type } from '@nestjs/common';

const USUAL_FILES = ['dist/app.module.js', 'dist/src/app.module.js'];

/** The app's root module, from its compiled file. */
export async function loadModule(given: string | undefined, name: string | undefined): Promise<Type> {
  const file = given ?? USUAL_FILES.find((one) => existsSync(one));
  if (file === undefined)
    throw new Error(
      `There is no ${USUAL_FILES.join(' or ')}. Build the app, or name its root module's file with --module.`,
    );
  if (!existsSync(file)) throw new Error(`There is no file '${file}'. Build the app first.`);
  if (/\.[cm]?ts$/.test(file))
    throw new Error(`'${file}' is TypeScript. Build the app, and name the compiled file.`);

  const loaded = (await import(pathToFileURL(resolve(file)).href)) as Record<string, unknown>;
  // A CommonJS file's exports are all under `default`.
  const exported = Object.entries({ ...(typeof loaded.default === 'object' && loaded.default), ...loaded });
  const classes = new Map(
    exported.filter((entry): entry is [string, Type] => typeof entry[1] === 'function'),
  );
  const [only, second] = new Set(classes.values());
  const module =
    name === undefined ? (classes.get('AppModule') ?? (second ? undefined : only)) : classes.get(name);
  if (module) return module;
  const names = [...classes.keys()].join(', ') || 'no class';
  throw new Error(
    `'${file}' does not export ${name ?? 'AppModule'}. It exports ${names}. Name the root module with --export.`,
  );
}

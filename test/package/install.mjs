import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { CHECKOUT, manifest, readJson, run } from './programs.mjs';

/** Builds the package, as `npm pack` does for a user, and gives the tarball's path. */
export async function pack(folder) {
  await run('npm', ['pack', '--silent', '--pack-destination', folder]);
  return join(folder, `${manifest.name}-${manifest.version}.tgz`);
}

/** A repository with the checkout's files as they are now, committed or not. */
export async function gitUrl(folder) {
  const repository = join(folder, 'repository.git');
  const settings = ['user.name=Test', 'user.email=test@example.com', 'commit.gpgsign=false'];
  const git = (...args) =>
    run('git', [
      ...settings.flatMap((one) => ['-c', one]),
      '--git-dir',
      repository,
      '--work-tree',
      CHECKOUT,
      ...args,
    ]);
  await run('git', ['init', '--quiet', '--bare', repository], folder);
  // .gitignore misses a node_modules that is a link.
  await git('add', '--all', '--', '.', ':(exclude,glob)**/node_modules');
  await git('commit', '--quiet', '--message', 'The checkout');
  return `git+${pathToFileURL(repository)}`;
}

/** What an app installs, in the versions that the lock file of `folder` has, or else that of the checkout. */
export function nestOf(folder) {
  const locked = {
    ...readJson('package-lock.json').packages,
    ...readJson(`${folder}/package-lock.json`).packages,
  };
  const pin = (name) => `${name}@${locked[`node_modules/${name}`].version}`;
  return {
    core: [
      '@nestjs/common',
      '@nestjs/core',
      '@nestjs/testing',
      'reflect-metadata',
      'rxjs',
      '@types/node',
    ].map(pin),
    platform: [pin('@nestjs/platform-express')],
  };
}

export function install(app, packages, env) {
  return run('npm', ['install', '--prefer-offline', '--no-audit', '--no-fund', ...packages], app, env);
}

/**
 * To build a package from git, npm installs all of its devDependencies, and better-sqlite3 may then compile for
 * minutes. Our build does not use it, so this shell skips that one package's scripts, and runs all others.
 */
export function installWithoutSqlite(app, packages) {
  const shell = join(app, 'script-shell');
  writeFileSync(shell, '#!/bin/sh\n[ "$npm_package_name" = better-sqlite3 ] || exec sh "$@"\n', {
    mode: 0o755,
  });
  return install(app, packages, { npm_config_script_shell: shell, npm_config_prefer_offline: 'true' });
}

export function digestsOf(folder) {
  return Object.fromEntries(
    readdirSync(folder, { recursive: true })
      .filter((file) => !file.startsWith('node_modules') && statSync(join(folder, file)).isFile())
      .map((file) => [
        file,
        createHash('sha256')
          .update(readFileSync(join(folder, file)))
          .digest('hex'),
      ]),
  );
}

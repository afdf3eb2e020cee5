// A Nest project outside the checkout, with links in place of installed packages, and a database for it.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import Database from 'better-sqlite3';
import mysql from 'mysql2/promise';
import pg from 'pg';

const PACKAGES = [
  ...['@nestjs/common', '@nestjs/core', '@nestjs/platform-express', '@nestjs/typeorm', '@types/node'],
  ...['reflect-metadata', 'rxjs', 'typeorm', 'better-sqlite3', 'pg', 'mysql2'],
];

const COMPILER = {
  ...{ target: 'es2023', module: 'nodenext', types: ['node'], rootDir: 'src', outDir: 'dist' },
  ...{ strict: true, noUnusedLocals: true, isolatedModules: true, skipLibCheck: true },
  ...{ experimentalDecorators: true, emitDecoratorMetadata: true },
};

const MAIN = `import { NestFactory } from '@nestjs/core';
import { ApiModule } from './api/api.module.js';

void NestFactory.create(ApiModule, { logger: ['error'] }).then(async (app) => {
  await app.listen(0, '127.0.0.1');
  process.send?.(await app.getUrl());
});
`;

const DATABASES = {
  sqlite: {
    words: { SERIAL_KEY: 'INTEGER PRIMARY KEY', STAMP: 'DATETIME' },
    run: (file, sql) => new Database(file).exec(sql).close(),
  },
  postgres: {
    words: { SERIAL_KEY: 'serial PRIMARY KEY', STAMP: 'timestamp' },
    async run(url, sql) {
      const client = new pg.Client(url);
      await client.connect();
      await client.query(sql).finally(() => client.end());
    },
  },
  mariadb: {
    words: { SERIAL_KEY: 'INT AUTO_INCREMENT PRIMARY KEY', STAMP: 'DATETIME' },
    async run(uri, sql) {
      const connection = await mysql.createConnection({ uri, multipleStatements: true, charset: 'utf8mb4' });
      await connection.query("SET sql_mode = 'ANSI_QUOTES,STRICT_ALL_TABLES'");
      await connection.query(sql).finally(() => connection.end());
    },
  },
};

export const runSql = (dialect, url, sql) => DATABASES[dialect].run(url, sql);

export function fill(dialect, url) {
  const read = (name) => readFileSync(`test/scaffold/schemas/${name}.sql`, 'utf8');
  const common = read('common').replace(/\b(SERIAL_KEY|STAMP)\b/g, (word) => DATABASES[dialect].words[word]);
  return runSql(dialect, url, common + read(dialect));
}

export function createProject(folder, type) {
  mkdirSync(join(folder, 'src'), { recursive: true });
  const links = [['nestjs-versioned-odata', '.'], ...PACKAGES.map((name) => [name, `node_modules/${name}`])];
  for (const [name, target] of links) {
    const link = join(folder, 'node_modules', name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(resolve(target), link, 'junction');
  }
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ type }));
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions: COMPILER }));
  writeFileSync(join(folder, 'src/main.ts'), MAIN);
  const run = (script, args) =>
    spawnSync(process.execPath, [resolve(script), ...args], { cwd: folder, encoding: 'utf8' });

  return {
    nestOData: (...args) => run('dist/esm/entry-points/nest-odata.js', args),
    compile: () => run('node_modules/typescript/bin/tsc', []),
    async start(DATABASE_URL) {
      const app = spawn(process.execPath, ['dist/main.js'], {
        cwd: folder,
        env: { ...process.env, DATABASE_URL },
        stdio: ['ignore', 'inherit', 'inherit', 'ipc'],
      });
      const [origin] = await Promise.race([once(app, 'message'), once(app, 'exit')]);
      if (typeof origin !== 'string') throw new Error('The app did not start.');
      return { origin, stop: () => app.kill() };
    },
  };
}

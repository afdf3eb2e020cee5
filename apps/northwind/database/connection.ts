import type { DataSourceOptions } from 'typeorm';

function optionsFor(url: string): DataSourceOptions {
  if (/^postgres(ql)?:\/\//.test(url)) return { type: 'postgres', url };
  if (/^(mysql|mariadb):\/\//.test(url)) return { type: 'mariadb', url, timezone: 'Z', charset: 'utf8mb4' };
  if (url.includes('://'))
    throw new Error('DATABASE_URL must be postgres://…, mysql://… or the path of a SQLite file.');
  return { type: 'better-sqlite3', database: url || ':memory:' };
}

export const DATABASE = optionsFor(process.env.DATABASE_URL ?? '');

import type { SqlConnection } from '../source.js';
import type { Dialect } from './dialect.js';
import { MARIADB } from './mariadb/mariadb.js';
import { POSTGRES } from './postgres/postgres.js';
import { SQLITE } from './sqlite/sqlite.js';

export const DIALECTS: Readonly<Record<SqlConnection['dialect'], Dialect>> = {
  sqlite: SQLITE,
  postgres: POSTGRES,
  mariadb: MARIADB,
};

/** A name, or the parts of a qualified one. */
export function quoted(dialect: SqlConnection['dialect'], ...names: readonly string[]): string {
  return names.map((name) => DIALECTS[dialect].quote(name)).join('.');
}

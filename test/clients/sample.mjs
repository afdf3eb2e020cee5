import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { startNorthwind } from '../support/northwind.mjs';

/** Northwind with rows of its own. Tests read its file by SQL, so that no expected value has passed through OData. */
export async function startSample(test) {
  const folder = mkdtempSync(join(tmpdir(), 'clients-'));
  const file = join(folder, 'northwind.db');
  const { origin } = await startNorthwind(test, { database: file });
  const database = new Database(file, { readonly: true });
  test.after(() => {
    database.close();
    rmSync(folder, { recursive: true, force: true });
  });

  function some(found, sql) {
    assert.notEqual(found.length, 0, `No rows to compare with: ${sql}`);
    return found;
  }
  const db = {
    rows: (sql) => some(database.prepare(sql).raw().all(), sql),
    column: (sql) => some(database.prepare(sql).pluck().all(), sql),
    row: (sql) => database.prepare(sql).raw().get(),
    value: (sql) => database.prepare(sql).pluck().get(),
  };
  return { origin, db };
}

/** SQL for a timestamp column as `toISOString()` writes it. */
export const iso = (column) => `strftime('%Y-%m-%dT%H:%M:%fZ', ${column})`;

/** Text that each format has to escape. */
export const AWKWARD = `Tée "d'Or" <&> 茶`;

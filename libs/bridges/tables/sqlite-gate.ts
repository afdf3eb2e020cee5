import type { SqliteDatabase } from '../../sql/index.js';
import { SqliteTurns } from '../sqlite-turns.js';

type Run = (this: Statement, ...parameters: unknown[]) => unknown;

interface Statement {
  readonly database: object;
  readonly readonly: boolean;
  readonly reader: boolean;
  readonly source: string;
  safeIntegers(isOn: boolean): Statement;
  all(parameters: unknown[]): Record<string, unknown>[];
}

/** What is used of a better-sqlite3 `Database`. */
export interface SqliteHandle extends SqliteDatabase {
  readonly open: boolean;
  readonly inTransaction: boolean;
  prepare(sql: string): Statement;
  exec(sql: string): unknown;
}

const GATE = Symbol.for('odata:sqlite-gate');
const GUARDED = Symbol.for('odata:sqlite-guarded');

export function existingGateOf(handle: object | undefined): SqliteGate | undefined {
  return (handle as { [GATE]?: SqliteGate } | undefined)?.[GATE];
}

export function gateOf(handle: unknown, whose: string): SqliteGate {
  const { prepare, aggregate } = (handle ?? {}) as Partial<SqliteHandle>;
  if (typeof prepare !== 'function' || typeof aggregate !== 'function')
    throw new TypeError(`On SQLite, ${whose} needs 'sqlite', its better-sqlite3 Database.`);
  return ((handle as { [GATE]?: SqliteGate })[GATE] ??= new SqliteGate(handle as SqliteHandle));
}

/** The turns on a better-sqlite3 `Database`. A write that cannot wait for its turn fails. */
export class SqliteGate extends SqliteTurns {
  constructor(readonly handle: SqliteHandle) {
    super(() => handle.inTransaction);
    guardStatements(Object.getPrototypeOf(handle.prepare('SELECT 1')) as Record<string | symbol, unknown>);
    const exec = handle.exec.bind(handle);
    handle.exec = (sql) => {
      this.refuseOthers();
      return exec(sql);
    };
  }

  refuseOthers(): void {
    if (!this.isHeldByOther) return;
    throw new Error(
      "SQLite's one connection is in the transaction of another request, whose rollback would erase this write. " +
        'Take @ODataTransaction(), or await the statement of your ORM, so that it waits for its turn.',
    );
  }
}

/** SQLite calls COMMIT and ROLLBACK read-only too. Savepoints are how better-sqlite3 nests a transaction that only reads. */
function isHarmless({ readonly, reader, source }: Statement): boolean {
  return readonly && (reader || /^\s*(?:savepoint|release|rollback\s+to)\b/i.test(source));
}

/** On the prototype, since an app prepares its statements long before. Other databases have no gate, and pass. */
function guardStatements(prototype: Record<string | symbol, unknown>): void {
  if (prototype[GUARDED]) return;
  prototype[GUARDED] = true;
  for (const method of ['run', 'get', 'all', 'iterate']) {
    const original = prototype[method] as Run;
    prototype[method] = function (this: Statement, ...parameters: unknown[]) {
      const gate = existingGateOf(this.database);
      if (gate?.isHeldByOther && !isHarmless(this)) gate.refuseOthers();
      return original.apply(this, parameters);
    };
  }
}

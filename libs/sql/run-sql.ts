import type { Read, Row, Rows } from '../query/index.js';
import type { Dialect } from './dialects/dialect.js';
import { MARIADB } from './dialects/mariadb/mariadb.js';
import { POSTGRES } from './dialects/postgres/postgres.js';
import { SQLITE } from './dialects/sqlite/sqlite.js';
import { type CompiledRead, compileRead, TOTAL } from './reads/compile-read.js';
import type { Fetched } from './reads/output.js';
import { PARENT } from './reads/pages.js';
import { Context } from './scopes/context.js';
import type { SqlConnection, SqlSources } from './source.js';
import { type Bindings, resolveMarks } from './text/marks.js';

const DIALECTS: Readonly<Record<SqlConnection['dialect'], Dialect>> = {
  sqlite: SQLITE,
  postgres: POSTGRES,
  mariadb: MARIADB,
};

const NO_CHILDREN: readonly Rows[] = [];

/**
 * Runs a plan in the database. Each read in it takes one statement for its rows and one for its count, however
 * many parents it has. They run one after the other, as they must within a transaction.
 */
export async function runSql(read: Read, sources: SqlSources): Promise<Rows> {
  const context = new Context(DIALECTS[sources.result.connection.dialect], sources);
  const compiled = compileRead(read, context);
  context.dialect.prepare?.(context.connection);
  const [rows] = await fetchRows(compiled, ['[]'], context);
  return rows as Rows;
}

/** The rows of each of the parents, which are given as their tuples. */
async function fetchRows(read: CompiledRead, tuples: readonly string[], context: Context): Promise<Rows[]> {
  const alone = !read.batch || (tuples.length === 1 && read.canBeAlone);
  const bindings = { queries: context.queries, ...read.batch?.bindings(tuples, alone) };
  const results = tuples.map((): { rows: Row[]; count?: number } =>
    read.count ? { rows: [], count: 0 } : { rows: [] },
  );
  const resultOf = (fetched: Fetched): (typeof results)[number] =>
    results[alone ? 0 : Number(fetched[PARENT]) - 1] as (typeof results)[number];

  for (const fetched of read.count ? await execute(read.count(alone), bindings, context) : []) {
    resultOf(fetched).count = Number(fetched[TOTAL]);
  }
  const found = read.rows ? await execute(read.rows(alone), bindings, context) : [];
  const children: Rows[][] = [];
  for (const child of found.length > 0 ? read.children : [])
    children.push(typeof child === 'function' ? child(found) : await fetchChild(child, found, context));
  for (const [index, fetched] of found.entries()) {
    resultOf(fetched).rows.push({
      values: read.columns.map((column) => column(fetched)),
      children: children.length === 0 ? NO_CHILDREN : children.map((each) => each[index] as Rows),
    });
  }
  return results;
}

/** Parents that agree in all that a child uses, like the orders of one customer, share its rows. */
async function fetchChild(
  child: CompiledRead,
  parents: readonly Fetched[],
  context: Context,
): Promise<Rows[]> {
  const positions = new Map<string, number>();
  const own = parents.map((parent) => {
    const tuple = child.batch?.tupleOf(parent) ?? '[]';
    const position = positions.get(tuple) ?? positions.size;
    positions.set(tuple, position);
    return position;
  });
  const results = await fetchRows(child, [...positions.keys()], context);
  return own.map((position) => results[position] as Rows);
}

async function execute(marked: string, bindings: Bindings, context: Context): Promise<readonly Fetched[]> {
  const { sql, parameters } = resolveMarks(marked, context.dialect, bindings);
  try {
    return await context.connection.execute(sql, parameters);
  } catch (error) {
    throw context.dialect.explain(error ?? {}) ?? error;
  }
}

import type { WantedJson } from '../formats/index.js';
import type { Read, Row, Rows } from '../query/index.js';
import { DIALECTS } from './dialects/dialects.js';
import { execute } from './execute.js';
import { GaveUp } from './json/json-rows.js';
import { compileRead, TOTAL, type CompiledRead } from './reads/compile-read.js';
import type { Fetched } from './reads/output.js';
import { PARENT } from './reads/pages.js';
import { Context } from './scopes/context.js';
import type { SqlLimits, SqlSources } from './source.js';

const NO_PARENT: ReadonlyMap<string, number> = new Map([['[]', 1]]);
const NO_CHILDREN: readonly Rows[] = [];

/**
 * Runs a plan in the database. Each read in it takes one statement for its rows and one for its count, however
 * many parents it has. They run one after the other, as they must within a transaction.
 * With `json`, the database writes the addressed rows and their expansions in one statement, if it can.
 */
export async function runSql(
  read: Read,
  sources: SqlSources,
  limits: SqlLimits = {},
  json?: WantedJson,
): Promise<Rows> {
  const dialect = DIALECTS[sources.result.connection.dialect];
  const context = new Context(dialect, sources, read, limits, json);
  const compiled = compileRead(read, context);
  dialect.prepare?.(context.connection);
  try {
    return (await fetchRows(compiled, NO_PARENT, context))[0] as Rows;
  } catch (error) {
    if (error instanceof GaveUp) return runSql(read, sources, limits);
    throw error;
  }
}

/** The rows of each of the parents, which are given as their tuples, each with how often the answer has it. */
async function fetchRows(
  read: CompiledRead,
  parents: ReadonlyMap<string, number>,
  context: Context,
): Promise<Rows[]> {
  const budget = context.limits.rows;
  const [tuples, repeats] = [[...parents.keys()], [...parents.values()]];
  const alone = !read.batch || (tuples.length === 1 && read.canBeAlone);
  const bindings = {
    queries: context.queries,
    deadline: context.deadline,
    ...read.batch?.bindings(tuples, alone),
  };
  const results = tuples.map((): { rows: Row[]; count?: number } =>
    read.count ? { rows: [], count: 0 } : { rows: [] },
  );
  const parentOf = (fetched: Fetched): number => (alone ? 0 : Number(fetched[PARENT]) - 1);
  const resultOf = (fetched: Fetched): (typeof results)[number] =>
    results[parentOf(fetched)] as (typeof results)[number];
  const repeatsOf = (fetched: Fetched): number => repeats[parentOf(fetched)] ?? 1;

  for (const fetched of read.count ? await execute(read.count(alone), bindings, context) : []) {
    resultOf(fetched).count = Number(fetched[TOTAL]);
  }
  const statement = read.rows?.(alone, budget?.capOf(read.read));
  const found = statement ? await execute(statement, bindings, context) : [];
  if (read.rowsIn) return [{ ...results[0], rows: read.rowsIn(found) }];

  budget?.spend(
    read.read,
    found.reduce((sum, fetched) => sum + repeatsOf(fetched), 0),
  );
  const children: Rows[][] = [];
  for (const child of found.length > 0 ? read.children : [])
    children.push(
      typeof child === 'function' ? child(found) : await fetchChild(child, found, repeatsOf, context),
    );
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
  repeatsOf: (parent: Fetched) => number,
  context: Context,
): Promise<Rows[]> {
  const distinct = new Map<string, number>();
  const tuples = parents.map((parent) => {
    const tuple = child.batch?.tupleOf(parent) ?? '[]';
    distinct.set(tuple, (distinct.get(tuple) ?? 0) + repeatsOf(parent));
    return tuple;
  });
  const results = await fetchRows(child, distinct, context);
  const byTuple = new Map(Array.from(distinct.keys(), (tuple, index) => [tuple, results[index] as Rows]));
  return tuples.map((tuple) => byTuple.get(tuple) as Rows);
}

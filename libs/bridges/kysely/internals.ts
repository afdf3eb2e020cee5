import {
  type ConnectionProvider,
  DefaultConnectionProvider,
  DefaultQueryExecutor,
  type QueryExecutor,
  type QueryId,
  SingleConnectionProvider,
} from 'kysely';

export interface Executable {
  execute(): Promise<unknown>;
}

/** What a query would run on. */
export interface Runner {
  readonly executor: QueryExecutor;
  readonly provider: ConnectionProvider;
  /** What plugins know the query by. */
  readonly queryId: QueryId;
  /** Whether the provider has one connection, as that of a transaction does. */
  readonly isSession: boolean;
}

/**
 * A builder keeps its executor private. So it is executed, as far as it gets synchronously, with the providers of
 * connections replaced by one that only takes note. Nothing reaches the database, and no other code runs meanwhile.
 * Gives `undefined` for a query of an ended transaction, or of another copy of Kysely.
 */
export function runnerOf(query: Executable): Runner | undefined {
  const seen: { executor?: QueryExecutor; provider?: ConnectionProvider; queryId?: QueryId } = {};
  const restorers = [
    replace(
      DefaultQueryExecutor.prototype,
      'compileQuery',
      function (this: QueryExecutor, _: unknown, queryId: QueryId) {
        seen.queryId = queryId;
        seen.executor = this;
        return { sql: 'SELECT 1', parameters: [] };
      },
    ),
    ...[DefaultConnectionProvider, SingleConnectionProvider].map(({ prototype }) =>
      replace(prototype, 'provideConnection', function (this: ConnectionProvider) {
        seen.provider = this;
        return new Promise(() => undefined);
      }),
    ),
  ];
  try {
    query.execute().catch(() => undefined);
  } finally {
    for (const restore of restorers) restore();
  }
  const { executor, provider, queryId } = seen;
  if (!executor || !provider || !queryId) return undefined;
  return { executor, provider, queryId, isSession: provider instanceof SingleConnectionProvider };
}

function replace(prototype: object, method: string, replacement: unknown): () => void {
  const original: unknown = Reflect.get(prototype, method);
  Reflect.set(prototype, method, replacement);
  return () => Reflect.set(prototype, method, original);
}

import { type Column, entityKind, type SQL, type TablesRelationalConfig } from 'drizzle-orm';

// What is used of Drizzle beyond its public types. It is alike in its three dialects.

export interface Dialect {
  readonly casing: { getColumnCasing(column: Column): string };
  buildSelectQuery(config: object): SQL;
  sqlToQuery(sql: SQL): { sql: string; params: unknown[] };
}

export interface DrizzleSession {
  readonly client: object;
  prepareQuery(query: { sql: string; params: unknown[] }): { all(): unknown; execute(): Promise<unknown> };
}

/** A database or a transaction. */
export interface Db {
  readonly dialect: Dialect;
  readonly session: DrizzleSession;
  readonly _: { readonly schema?: TablesRelationalConfig; readonly tableNamesMap: Record<string, string> };
  readonly $replicas?: readonly Db[];
  transaction<T>(work: (transaction: Db) => T, config?: object): T;
}

export interface Select {
  readonly dialect: Dialect;
  readonly session: DrizzleSession | undefined;
  readonly config: {
    readonly table: unknown;
    readonly fields: Readonly<Record<string, unknown>>;
    readonly joins?: readonly unknown[];
    readonly orderBy?: readonly unknown[];
    readonly withList?: readonly unknown[];
    readonly setOperators: readonly unknown[];
    readonly limit?: unknown;
    readonly offset?: unknown;
    readonly distinct?: unknown;
  };
}

export function kindOf(value: unknown): string {
  const type = (value as object | null | undefined)?.constructor as { [entityKind]?: string } | undefined;
  return type?.[entityKind] ?? '';
}

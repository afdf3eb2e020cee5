import type { Class, EntitySet, EntityType } from '../edm/index.js';
import type { RowBudget, RowRule, RowRules } from '../query/index.js';

/** A query that has not run yet, as a bridge describes it. Each of its rows is one entity. */
export interface SqlSource {
  readonly connection: SqlConnection;
  readonly mapping: SqlMapping;
  /** Whether it has an order of its own. */
  readonly isOrdered: boolean;
  readonly rows: SqlTable | SqlQuery;
  /** What the handler has narrowed `rows` by. */
  readonly where?: RowRule;
  /** The names of columns that the handler did not select. They read as null, though relations may use them. */
  readonly withheld?: ReadonlySet<string>;
  /** Those that the ORM loads only on request. They are withheld too, except from streams and ETags. */
  readonly unloaded?: ReadonlySet<string>;
  /** All the rows of another class on the same connection, if the ORM knows it. */
  sibling?(entityClass: Class, type: EntityType): SqlSource | undefined;
}

export interface SqlSources {
  readonly result: SqlSource;
  /** The query that an entity set's own handler returns. */
  of(set: EntitySet): SqlSource;
  readonly ruleOf?: RowRules;
}

/** What ends a plan's work early. */
export interface SqlLimits {
  readonly rows?: RowBudget;
  /** In milliseconds, and 0 for none. By default the dialect's. */
  readonly statementTimeout?: number;
  /** Calls `stop` once nobody waits for the answer, at once if that is so already. Gives what ends the watch. */
  readonly onAbandoned?: (stop: () => void) => () => void;
  /** Hears of each statement that has run, or failed. */
  readonly onStatement?: (sql: string, parameters: readonly unknown[], milliseconds: number) => void;
}

/** Makes the statement that is running fail soon. */
export type Cancel = () => void;

export interface SqlConnection {
  readonly dialect: 'sqlite' | 'postgres' | 'mariadb';
  /** Stands for the pool or database: sources that share it can meet in one statement. */
  readonly database: object;
  /** Stands for the one session that `execute` is bound to, if it is, as within a transaction. */
  readonly session?: object;
  /** Needed for SQLite, which gets its exact arithmetic from functions that are registered here. */
  readonly sqlite?: SqliteDatabase;
  /**
   * Gives the rows by column name. It throws the driver's error, or one that has its `code` and `message`. If the
   * statement can be cancelled, it calls `onStart` just before sending it.
   */
  execute(
    sql: string,
    parameters: unknown[],
    onStart?: (cancel: Cancel) => void,
  ): Promise<readonly Readonly<Record<string, unknown>>[]>;
}

/** What is used of a better-sqlite3 `Database`. */
export interface SqliteDatabase {
  function(name: string, options: object, body: (...values: unknown[]) => unknown): unknown;
  aggregate(name: string, options: object): unknown;
}

export interface SqlTable {
  /** The table's name, after that of its schema if it needs one. Not quoted. */
  readonly table: readonly string[];
}

/** A SELECT that gives each entity once, with the mapping's columns under their own names. */
export interface SqlQuery {
  /** With the driver's own placeholders. */
  readonly sql: string;
  readonly parameters: readonly unknown[];
  readonly order: readonly SqlOrder[];
}

export interface SqlOrder {
  /** A column that the query selects. */
  readonly column: string;
  readonly descending: boolean;
  readonly nulls?: 'first' | 'last';
}

/** Where the fields of a class are kept. `path` is a field, or several joined by dots for an embedded one. */
export interface SqlMapping {
  /** The class of the rows, if the ORM knows one. */
  readonly entityClass: Class | undefined;
  /** Columns that tell the rows apart by an index. Empty if there are none, as in a view. */
  readonly key: readonly SqlColumn[];
  /** With several classes in one table: the column that tells them apart, and its value for each. */
  readonly discriminator?: { readonly column: SqlColumn; readonly values: ReadonlyMap<Class, string> };
  column(owner: Class, path: string): SqlColumn | undefined;
  relation(owner: Class, path: string): SqlRelation | undefined;
}

export interface SqlColumn {
  readonly name: string;
  /** The database's name for the type, in lower case and without a size. By default, what fits the property. */
  readonly type?: string;
  readonly nullable: boolean;
  readonly collation?: string;
  readonly precision?: number;
  readonly scale?: number;
  /** What a column of one of the database's own enum types can hold. */
  readonly labels?: readonly string[];
  /** On SQLite: a number in it is a timestamp, in this unit since 1970. */
  readonly epoch?: 'seconds' | 'milliseconds';
  /** Set if it holds more than one plain value. Its transformer then works on that document as JSON gives it. */
  readonly document?: DocumentKind;
  readonly transformer?: SqlTransformer;
}

/** JSON, texts joined by commas, one of the database's own arrays, or one of its shapes. */
export type DocumentKind = 'json' | 'list' | 'array' | 'spatial';

/** Between what the driver gives and takes, and what the app's objects hold. */
export interface SqlTransformer {
  from(stored: unknown): unknown;
  to(value: unknown): unknown;
}

export interface SqlRelation {
  /** From the owner's columns to those of the junction, or of the target if there is no junction. */
  readonly join: readonly SqlJoin[];
  /** The table between the sides of a many-to-many relation. Its `join` leads on to the target. */
  readonly junction?: SqlTable & {
    readonly join: readonly SqlJoin[];
    /** It may have no key, and so hold a link twice. */
    readonly mayRepeat?: boolean;
  };
}

export interface SqlJoin {
  readonly from: SqlColumn;
  readonly to: SqlColumn;
}

/** Whether one statement can read both. A source that is bound to no session joins that of the other. */
export function sameConnection({ connection: a }: SqlSource, { connection: b }: SqlSource): boolean {
  return a.database === b.database && (!a.session || !b.session || a.session === b.session);
}

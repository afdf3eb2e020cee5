import type { Class } from '../../edm/index.js';
import type { SqlColumn, SqlConnection } from '../../sql/index.js';
import type { HandlerSelect } from './handler-select.js';
import type { SqliteGate } from './sqlite-gate.js';

// What a bridge supplies. The rest is the same for all of them, and columns are read from the database's catalog.

export type Rows = Awaited<ReturnType<SqlConnection['execute']>>;

/** A class, and the table that holds its entities. */
export interface EntityTable<Table = string> {
  readonly entity: Class;
  readonly table: Table;
  /** For each many-to-many navigation property, the table between. One side is enough. */
  readonly junctions?: Readonly<Record<string, Junction<Table>>>;
}

/** A table between two others. Each list is in the order of the key that it holds. */
export interface Junction<Table = string> {
  readonly table: Table;
  /** What holds the key of the class that has the navigation property. */
  readonly from: string | readonly string[];
  /** What holds the key of the related class. */
  readonly to: string | readonly string[];
}

/** An `EntityTable` where no schema names the columns. */
export interface NamedTable extends EntityTable {
  /** The columns that are not named as their fields. A member of a complex value goes by its path, as `address.city`. */
  readonly columns?: Readonly<Record<string, string>>;
}

/** A way to run statements: the pool, or one of its connections. */
export interface Link {
  /** Stands for the connection, if it is one. */
  readonly session?: object;
  query(sql: string, parameters: unknown[]): Rows | Promise<Rows>;
}

export interface Database<Entry extends EntityTable<unknown> = EntityTable<unknown>> {
  /** Is the same for all that can meet in one statement. */
  readonly identity: object;
  readonly dialect: SqlConnection['dialect'];
  /** What the app knows it as. */
  readonly manager: unknown;
  readonly pool: Link;
  /** For SQLite. */
  gate?(): SqliteGate | Promise<SqliteGate>;
  /** Commits if the work succeeds. The work gets what `@ODataTransaction()` gives. */
  transaction(work: (manager: unknown) => Promise<void>): Promise<unknown>;
  /** Undefined for anything but a transaction of this database. */
  linkOf(manager: unknown): Link | undefined;
  tableOf(entry: Omit<Entry, 'entity'>): Table;
  /** The ORM's query for all the rows of a table, if that may differ from the bare table. */
  selectAll?(entry: Entry, manager: unknown): unknown;
  /** Undefined for anything but a query of this ORM. */
  selectOf?(value: unknown): HandlerSelect | undefined;
}

/** What an ORM says of a column, beyond the catalog. */
export type ColumnHint = Pick<SqlColumn, 'name' | 'epoch' | 'transformer'>;

/** The names of a column of one table, and of the column of another that it equals. */
export type Pair = readonly [from: string, to: string];

export interface StoredRelation {
  /** The table that it leads to, if the ORM says so. */
  readonly target?: readonly string[];
  readonly join: readonly Pair[];
  readonly junction?: { readonly table: readonly string[]; readonly join: readonly Pair[] };
}

/** A table as the ORM knows it. All names that it gives are the database's. */
export interface Table {
  readonly name: readonly string[];
  /** Columns that the ORM does not load. */
  readonly omitted?: readonly string[];
  /** The junctions that the ORM keeps by itself. */
  readonly junctions?: readonly (readonly string[])[];
  column(path: string): ColumnHint | undefined;
  relation?(field: string): StoredRelation | undefined;
  /** The foreign key to the other table, if there is just one. */
  foreignKeyTo?(target: Table): readonly Pair[] | undefined;
}

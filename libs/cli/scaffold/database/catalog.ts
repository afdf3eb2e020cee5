export type Dialect = 'sqlite' | 'postgres' | 'mariadb';

export interface TableName {
  /** Absent for the schema that the connection uses by default. */
  readonly schema?: string;
  readonly name: string;
}

export interface ListedTable extends TableName {
  readonly isView: boolean;
  /** Why it is the database's business and not the app's, if so. */
  readonly internal?: string;
}

/** A column's type, as an entity declares it. */
export interface ColumnType {
  /** TypeORM's name for it. */
  readonly name: string;
  /** What TypeORM loads a value, or an item of a list, as. */
  readonly loadedAs: 'string' | 'number' | 'boolean' | 'Date' | 'Buffer' | 'object';
  /** Only where the conventions do not tell it from the name. */
  readonly edmType?: string;
  readonly length?: number;
  readonly precision?: number;
  readonly scale?: number;
  readonly unsigned?: boolean;
  readonly labels?: readonly string[];
  readonly isList?: boolean;
  readonly isJson?: boolean;
}

export interface Column {
  readonly name: string;
  /** The type, or why the column cannot be served. */
  readonly type: ColumnType | { readonly fault: string };
  /** Its values are not of the type that it is declared with, and `type` follows them. */
  readonly isRetyped?: boolean;
  readonly isNullable: boolean;
  readonly generation?: 'identity' | 'computed';
  /** In SQL. */
  readonly default?: string;
}

export interface ForeignKey {
  readonly columns: readonly string[];
  readonly target: TableName;
  readonly references: readonly string[];
  readonly onDelete: string;
}

export interface Structure {
  readonly columns: readonly Column[];
  readonly primaryKey: readonly string[];
  readonly uniqueKeys: readonly (readonly string[])[];
  readonly foreignKeys: readonly ForeignKey[];
}

export interface Table extends ListedTable, Structure {}

/** What one kind of database tells of itself. Nothing here writes. */
export interface Catalog {
  readonly defaultSchema: string;
  list(): Promise<ListedTable[]>;
  /** Gives the reason instead if the table cannot be read. */
  describe(table: ListedTable): Promise<Structure | string>;
  quote(name: string): string;
  /** Runs a statement on the app's rows: read-only, since a view may call anything. */
  probe: Query;
}

export type Query = <Row>(sql: string, parameters?: readonly unknown[]) => Promise<Row[]>;

export const PROBE_SECONDS = 10;

export function pathOf({ schema, name }: TableName): string {
  return schema === undefined ? name : `${schema}.${name}`;
}

export function isSameTable(a: TableName, b: TableName): boolean {
  return a.schema === b.schema && a.name === b.name;
}

export function unknownType(declared: string): Column['type'] {
  return { fault: `its type, ${declared}, has no form in OData` };
}

/** The facets in `varchar(40)` or `numeric(10,2)`, as far as CSDL allows them. */
export function withFacets(type: ColumnType, declared: string): ColumnType {
  const [, first = '0', second = '0'] = /\( *(\d+) *(?:, *(\d+) *)?\)/.exec(declared) ?? [];
  const [size, scale] = [Number(first), Number(second)];
  if (size === 0) return type;
  if (/^(var)?(char|binary)$/.test(type.name)) return { ...type, length: size };
  return /^(decimal|numeric)$/.test(type.name) && scale <= size ? { ...type, precision: size, scale } : type;
}

/** Rows that come one for each column of a key, as one list for each key. */
export function grouped<Row>(rows: readonly Row[], keyOf: (row: Row) => unknown): [Row, ...Row[]][] {
  const groups = new Map<unknown, [Row, ...Row[]]>();
  for (const row of rows) if (!groups.get(keyOf(row))?.push(row)) groups.set(keyOf(row), [row]);
  return [...groups.values()];
}

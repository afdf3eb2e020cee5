import type { Facets, ODataError, PrimitiveType, ScalarType, Value } from '../../edm/index.js';
import type { OperationId } from '../../query/index.js';
import type { JsonText } from '../json/json-text.js';
import type { DocumentKind, SqlColumn, SqlConnection } from '../source.js';
import type { Form, Fragment, Term } from '../terms/term.js';
import type { Parameter } from '../text/marks.js';

/** What sets one database apart. It knows nothing of plans: it writes single values. */
export interface Dialect {
  readonly maxParameters: number;
  readonly maxParameterBytes: number;
  /** Stands before each statement. */
  readonly preamble?: string;
  /** In milliseconds, unless the service says otherwise. */
  readonly statementTimeout: number;
  /** Ends a derived table so that no condition from outside is tested on the rows that it leaves out. */
  readonly fence: string;
  /** For a database whose statements cannot be cancelled: a condition on a row that fails once the time is past. */
  readonly inTime?: (deadline: string, column: string) => string;
  /** Whether nulls sort last unless told otherwise. */
  readonly nullsLast: boolean;
  /** The fastest way to take the first rows of each parent. */
  readonly perParent: 'lateral' | 'keys' | 'window';
  /** By the database's names for its types. */
  readonly storages: ReadonlyMap<string, Storage>;

  prepare?(connection: SqlConnection): void;
  quote(name: string): string;
  /** Counted from 1. */
  placeholder(position: number): string;
  /** Makes an integer of a whole number that the driver binds as a float. */
  asInteger?(parameter: string): string;
  /** What to write for the placeholder of a LIMIT or OFFSET, if not just that. */
  readonly rowCount?: (placeholder: string) => string;
  /** A handler's SQL, for a place where `offset` parameters come before it. */
  renumber?(sql: string, offset: number): string;
  /** What to give the driver instead of a value, if anything. */
  bind?(value: Parameter | Date): unknown;
  /** The caller's error for a driver's, if the query has met a limit of the database. */
  explain(error: DriverError): ODataError | undefined;
  tuples(alias: string): Tuples;
  /** Lets `body` use operands several times, without their text doubling at each level of nesting. */
  readonly once: Once;
  readonly documents: Documents;
  /** Absent if answers are better written from its rows. */
  readonly json?: JsonText;

  column(reference: ColumnReference): ColumnTerm;
  /** A column as it is, in a form that can leave the database and come back the same. */
  stored(sql: string, storage: Storage): Fragment;
  literal(value: Value, type: ScalarType): Term;
  /** Terms of one family in one form. */
  unify(terms: readonly Term[]): readonly Term[];
  call(operation: OperationId, args: readonly Term[]): Fragment;
  convert(term: Term, to: ScalarType): Fragment;
  /** `over` is empty, or the OVER clause of a window. */
  sum(term: Term, over: string): Fragment;
  extreme(method: 'MIN' | 'MAX', term: Term): string;
}

/** Column types that behave alike. An `instant` is a timestamp that the database shows in the session's zone. */
export type Storage =
  | 'text'
  | 'char'
  | 'citext'
  | 'integer'
  | 'decimal'
  | 'double'
  | 'single'
  | 'boolean'
  | 'date'
  | 'timestamp'
  | 'instant'
  | 'time'
  | 'interval'
  | 'uuid'
  | 'binary'
  | 'other';

export interface ColumnReference {
  readonly sql: string;
  readonly column: SqlColumn;
  readonly storage: Storage;
  readonly type: PrimitiveType;
}

export type ColumnTerm = Omit<Term, 'type' | 'nullable'>;

/** A JSON array of arrays as a table. */
export interface Tuples {
  readonly table: (json: string, width: number) => string;
  /** Counted from 1. */
  readonly ordinal: string;
  readonly item: (index: number) => string;
}

/** JSON in SQL. A document is null where JSON has null or nothing. */
export interface Documents {
  /** It decodes to the document's text. */
  readonly form: Form;
  readonly of: (column: string, kind: DocumentKind) => string;
  readonly member: (document: string, name: string) => string;
  /** A condition: whether it has this type in JSON. */
  readonly is: (document: string, type: 'string' | 'number' | 'boolean') => string;
  /** A table of the items of an array, which has its ordinal as `Tuples` have. */
  readonly items: (document: string, alias: string) => string;
  readonly item: (alias: string) => string;
  readonly scalar: (document: string, type: PrimitiveType, facets: Facets) => ColumnTerm;
}

export type Once = <const T extends readonly string[]>(
  operands: T,
  body: (...operands: { [K in keyof T]: string }) => string,
) => string;

export interface DriverError {
  readonly code?: unknown;
  readonly errno?: unknown;
  readonly message?: unknown;
}

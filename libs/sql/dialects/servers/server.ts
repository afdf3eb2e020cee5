import type { Family, ScalarType } from '../../../edm/index.js';
import type { OperationId } from '../../../query/index.js';
import type { Digits, Form, Fragment, Term } from '../../terms/term.js';
import type { ColumnReference, ColumnTerm, Once, Storage } from '../dialect.js';

/**
 * The words in which PostgreSQL and MariaDB differ. Both have exact decimals, and all else is built on those
 * once: a date, time or duration is a number of seconds, so no time zone or limit on fractions can touch it.
 */
export interface Server {
  readonly name: string;
  readonly once: Once;
  readonly forms: Readonly<Record<'text' | 'boolean' | 'integer' | 'float' | 'binary', Form>>;
  readonly decimal: (digits: Digits) => Form;

  readonly asText: (sql: string) => string;
  readonly asInteger: (sql: string) => string;
  readonly asDecimal: (sql: string, fractionDigits: number) => string;
  readonly asFloat: (sql: string) => string;
  /** The decimal that a float prints as; null for NaN and the infinities. */
  readonly floatAsDecimal: (sql: string, fractionDigits: number) => string;
  /** Without trailing zeros. */
  readonly decimalAsText: (sql: string) => string;
  /** Cut off after so many places. `b` is not 0. */
  readonly quotient: (a: string, b: string, places: number) => string;
  readonly concat: (...texts: string[]) => string;
  /** Where `part` first is in `text`, counted from 1; else 0. */
  readonly position: (text: string, part: string) => string;
  /** Whether the whole text matches a regular expression. */
  readonly matches: (text: string, pattern: string) => string;
  /** The first part of the text that matches a regular expression without captures; else null. */
  readonly matched: (text: string, pattern: string) => string;
  /** The date that is so many days after 0001-01-01. */
  readonly dayAt: (days: string) => string;
  readonly dayAsText: (day: string) => string;

  /** A column of a date or time type, as its seconds. */
  readonly seconds: (sql: string, storage: Storage) => string;
  /** The form that such a column is compared in, with values of the type that fits it. */
  readonly temporalForms: Partial<Record<Storage, Form>>;
  readonly textColumn: (reference: ColumnReference) => ColumnTerm;
  /** How an index on the column can serve a GUID. */
  readonly guidIndex: (reference: ColumnReference) => Pick<ColumnTerm, 'indexed' | 'hints'>;

  /** What cannot be said in the words above. An operation that is `undefined` cannot be done at all. */
  readonly operations: Readonly<Record<OwnOperation, ((a: string, b: string) => string) | undefined>>;
  readonly conversions: Conversions;
}

export type OwnOperation = Extract<OperationId, 'toLower' | 'toUpper' | 'trim' | 'modDouble'>;

/** One that gives `undefined` cannot be done for these types. */
export type Conversions = Partial<
  Record<`${Family}>${Family}`, (term: Term, to: ScalarType) => Fragment | undefined>
>;

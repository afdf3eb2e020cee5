import type { Term } from '../terms/term.js';

/** Bytes that JSON escapes, and that can therefore say something about the text around them. */
export const MARKS = {
  /** The answer must be read as rows after all. */
  givenUp: 1,
  rowEnd: 2,
} as const;

/** How a database builds the text of an answer. */
export interface JsonText {
  /** The SQL for one of `MARKS`. */
  mark(byte: number): string;
  /** Stands in the place of a value to give up there. */
  readonly unwritable: string;
  /** What to select for the text of all rows, to get it as a string or as bytes. */
  select(text: string): string;
  /** `lift` gives a short name for a part of the term. `undefined` for a type that it cannot write. */
  value(column: Term, lift: (sql: string) => string, isQuoted: boolean): BuiltValue | undefined;
  /** The SQL for the text of one row. */
  object(members: readonly BuiltMember[]): string;
  /** Turns the text of all rows into just what `formats` would write, if it can. The next call may overwrite that. */
  readonly finish?: (text: Buffer, members: readonly BuiltMember[]) => Buffer | undefined;
}

export interface BuiltValue {
  readonly kind: 'value';
  readonly sql: string;
  /** For `finish`, if the database does not write the value as it will be sent. */
  readonly spelling?: Spelling;
}

/** `null`, an object, or a list of them in brackets. */
export interface BuiltNested {
  readonly kind: 'single' | 'collection';
  readonly sql: string;
  readonly members: readonly BuiltMember[];
}

/** A name in the model is an identifier, which needs no escape in JSON or SQL. */
export type BuiltMember = (BuiltValue | BuiltNested) & { readonly name: string };

/** Reads one value that is not null, and writes it as it will be sent. `false` gives up. */
export type Spelling = (copy: Copy) => boolean;

/** A text that is being written from another. There is room for the rest of it and a few bytes more. */
export interface Copy {
  readonly input: Buffer;
  readonly output: Buffer;
  read: number;
  written: number;
}

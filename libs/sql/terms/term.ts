import type { ODataError, Scalar, ScalarType, Value } from '../../edm/index.js';
import { parameter } from '../text/marks.js';

/** How SQL holds the values of a type, and how they get in and out. */
export interface Form {
  /** Text or a number, so that it can travel in JSON too. */
  readonly encode: (value: Scalar) => string | number;
  /** The value, from SQL that gives it encoded. */
  readonly cast: (sql: string) => string;
  /** What to select, so that no driver or setting can change the value on its way. */
  readonly select: (sql: string) => string;
  /** `undefined` if what was selected, which is not null, is no value of this form. */
  readonly decode: (selected: unknown) => Scalar | undefined;
  /** For a form that cannot hold every value: the value itself if it can, else the greatest below it, if any. */
  readonly floor?: (value: Scalar) => Scalar | undefined;
  /** The SQL for NaN, if the form can hold it. It equals itself there, and is greater than any number. */
  readonly nan?: string;
  /** The most digits before and after the point, in a database that has only so many. */
  readonly digits?: Digits;
  /** Whether each value must be a parameter of its own, since its type cannot be named in a cast. */
  readonly untyped?: boolean;
}

export type Digits = readonly [whole: number, fraction: number];

export interface Fragment {
  /** Needs no brackets around it. */
  readonly sql: string;
  readonly form: Form;
}

/** A scalar in SQL. Within one form, the database's own `=` and `<` are those of OData. */
export interface Term extends Fragment {
  readonly type: ScalarType;
  readonly nullable: boolean;
  readonly constant?: Value;
  /** The bare column, which is null just where the term is. */
  readonly column?: string;
  /** A column that compares and sorts just as the term does, and that an index may cover. */
  readonly indexed?: Fragment;
  /** Columns that an index may cover, and that can rule rows out before the term is compared. */
  readonly hints?: readonly Hint[];
  /** A cheaper way to read the value. */
  readonly plain?: Fragment;
  /** Set if the value can be read but not computed with. */
  readonly refusal?: () => ODataError;
}

export interface Hint extends Fragment {
  /** All that the column may hold where the term has this value; `undefined` if that is not known. */
  readonly equal?: (value: Scalar) => readonly Scalar[] | undefined;
  /** The least that the column holds where the term has this value or a greater one, and the converse. */
  readonly range?: (value: Scalar) => readonly [least: Scalar | undefined, greatest: Scalar | undefined];
}

export const asIs = <T>(value: T): T => value;

export function valueIn(form: Form, value: Value): string {
  return form.cast(value === null ? 'NULL' : parameter(form.encode(value)));
}

export function canHold(form: Form, value: Scalar): boolean {
  return !form.floor || Object.is(form.floor(value), value);
}

/** The same value under another name, where nothing is known of the columns behind it. */
export function renamed({ form, type, nullable, refusal }: Term, sql: string): Term {
  return { sql, form, type, nullable, refusal };
}

export function usable(term: Term): Term {
  if (term.refusal) throw term.refusal();
  return term;
}

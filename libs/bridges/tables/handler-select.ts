import type { SqlOrder, SqlQuery } from '../../sql/index.js';
import type { ColumnHint, Link } from './database.js';

/** Something that a select gives or sorts by. */
export interface Operand {
  /** In the ORM's own form. */
  readonly expression: unknown;
  /** Its name, if it may be a column of the first table. */
  readonly column?: string;
  readonly hint?: Omit<ColumnHint, 'name'>;
}

export type Direction = Omit<SqlOrder, 'column'>;

/** A handler's select from one table, as a bridge takes it apart. */
export interface HandlerSelect {
  readonly table: readonly string[];
  /** The transaction or the replica that it was made on. */
  readonly link: Link | undefined;
  /** Whether it selects every column of the table. */
  readonly isWhole: boolean;
  /** What it selects besides, by the name in its rows. */
  readonly outputs: ReadonlyMap<string, Operand>;
  readonly order: readonly (Operand & Direction)[];
  /** Whether it reads other tables too, which may repeat a row. */
  readonly hasJoins: boolean;
  /** Whether it has a WITH, in which a name may stand for something other than the table. */
  readonly hasCommonTables: boolean;
  /** Whether it has no clause but its selection and its table. */
  readonly isBare: boolean;
  /** Throws if something else about it cannot be honoured. */
  check?(): Promise<void>;
  /** The names under which its rows may have a field. */
  namesOf(path: string, column: string | undefined): readonly string[];
  columnNamed(name: string): unknown;
  /** The same select with these items, beside those that it names itself, and sorted only if that picks its rows. */
  render(items: readonly (readonly [expression: unknown, alias: string])[]): Omit<SqlQuery, 'order'>;
}

const DIRECTION = /(?:(?:^|\s+)(asc|desc))?(?:(?:^|\s+)nulls\s+(first|last))?\s*$/i;

/** Takes the direction off the end of a piece of an ORDER BY. */
export function splitDirection(text: string): [rest: string, direction: Direction] {
  const { index, 1: way, 2: nulls } = DIRECTION.exec(text) as RegExpExecArray;
  return [
    text.slice(0, index),
    { descending: way?.toLowerCase() === 'desc', nulls: nulls?.toLowerCase() as Direction['nulls'] },
  ];
}

/** For an item of an ORDER BY that is all text. As an item of a SELECT, these would mean something else. */
export function checkSortText(text: string): void {
  if (/^\s*\d+\s*$/.test(text) || text.replace(/'[^']*'|\(.*\)/gs, '').includes(','))
    throw cannotRead(`is sorted by '${text}'`, 'Give each column or expression to orderBy by itself.');
}

export function cannotRead(what: string, advice: string): TypeError {
  return new TypeError(`A handler returned a query that ${what}. ${advice}`);
}

export const ONE_TABLE = "Select from the entity's table, and put the rest in a join or in the where.";

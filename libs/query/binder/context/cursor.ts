import { Edm, type StructuredType } from '../../../edm/index.js';
import type { Located } from '../../../uri/index.js';
import type { Expression, Range } from '../../tree/expression.js';
import { downcast, isPresent, literal, narrowed } from '../../tree/nodes.js';
import { type Context, fault } from './context.js';
import { formOf, type Operand, type RowForm } from './scope.js';

/** What an expression stands for, or how far a path has come. */
export type Cursor = SingleCursor | CollectionCursor | ListCursor | ObjectCursor;

/** One value or row. */
export interface SingleCursor {
  readonly kind: 'single';
  readonly form: RowForm;
}

export interface CollectionCursor {
  readonly kind: 'collection';
  readonly range: Range;
  /** Each item, after any cast. */
  readonly item: Operand;
}

/** A JSON array, or the list after `in`. Its items take their types from what they meet. */
export interface ListCursor {
  readonly kind: 'list';
  readonly items: readonly Cursor[];
}

/** A JSON object. */
export interface ObjectCursor {
  readonly kind: 'object';
  readonly members: ReadonlyMap<string, Cursor>;
}

export function single(operand: Operand): SingleCursor {
  return { kind: 'single', form: formOf(operand) };
}

export const NULL = single({
  expression: literal(Edm.String, null),
  literal: { kind: 'literal', form: 'null', text: 'null', position: 0 },
});

export function isNullCursor(cursor: Cursor): boolean {
  return cursor.kind === 'single' && cursor.form.instance?.literal?.form === 'null';
}

export function isMany(cursor: Cursor): cursor is CollectionCursor | ListCursor {
  return cursor.kind === 'collection' || cursor.kind === 'list';
}

const NOT_A_VALUE: Readonly<Record<Cursor['kind'], readonly [cause: string, advice?: string]>> = {
  single: ['A group is not a value', 'Name one of its properties.'],
  collection: ['A collection cannot stand for a single value', 'Follow it with /any(…), /all(…) or /$count.'],
  list: ['A list cannot stand for a single value'],
  object: ['A JSON object cannot stand here', 'It can only be compared with a complex value.'],
};

export function singleOf(cursor: Cursor, context: Context, at: Located): Operand {
  if (cursor.kind === 'single' && cursor.form.instance) return cursor.form.instance;
  throw fault(context, at, 'TypeMismatch', ...NOT_A_VALUE[cursor.kind]);
}

export function cast(operand: Operand, type: StructuredType): Operand {
  return { ...operand, expression: downcast(operand.expression, type) };
}

export function where(cursor: CollectionCursor, predicate: Expression): CollectionCursor {
  return { ...cursor, range: narrowed(cursor.range, predicate) };
}

export function onlyOfType(cursor: CollectionCursor, type: StructuredType): CollectionCursor {
  const item = cast(cursor.item, type);
  if (item.expression === cursor.item.expression) return cursor;
  return { ...where(cursor, isPresent(item.expression)), item };
}

import type { Scalar } from '../../../edm/index.js';
import type { Located } from '../../../uri/index.js';
import type { Expression } from '../../tree/expression.js';
import { exists, FALSE, isIn, logical, narrowed } from '../../tree/nodes.js';
import { type Context, fault } from '../context/context.js';
import { type Cursor, isMany, isNullCursor, single } from '../context/cursor.js';
import type { Operand } from '../context/scope.js';
import { folded, unify } from './coercion.js';
import { isConstant } from './comparisons.js';
import { bindEquality } from './equality.js';

/** `in` is `eq` with each item (URL Conventions 5.1.1.1.11). */
export function bindIn(left: Cursor, right: Cursor, context: Context, at: Located): Expression {
  const equals = (item: Cursor): Expression => bindEquality('eq', left, item, context, at);
  if (right.kind === 'collection') return exists(narrowed(right.range, equals(single(right.item))));
  if (isNullCursor(right)) return FALSE;
  if (right.kind !== 'list')
    throw fault(context, at, 'TypeMismatch', "'in' needs a list or a collection on its right");

  // In `x in (@p)`, the alias may be one value or all of them.
  const [only, more] = right.items;
  if (only && !more && isMany(only) && !isMany(left)) return bindIn(left, only, context, at);

  const subject = operandOf(left);
  if (!subject || subject.literal) return logical('or', right.items.map(equals));
  const listed = right.items.flatMap((item) => constantOf(item) ?? []);
  const others = right.items.filter((item) => !constantOf(item));
  return logical('or', [
    listed.length > 0 ? isAmong(subject, listed, context, at) : undefined,
    ...others.map(equals),
  ]);
}

function operandOf(cursor: Cursor): Operand | undefined {
  return cursor.kind === 'single' ? cursor.form.instance : undefined;
}

function constantOf(cursor: Cursor): Operand | undefined {
  const operand = operandOf(cursor);
  return operand?.literal && !isNullCursor(cursor) ? operand : undefined;
}

/** Constants are gathered, so that a long list stays one node. */
function isAmong(operand: Operand, listed: readonly Operand[], context: Context, at: Located): Expression {
  const [subject = FALSE, ...constants] = unify([operand, ...listed], context, at, "'in'").map((expression) =>
    folded(expression, context),
  );
  const values = constants.flatMap((constant): Scalar[] =>
    constant.kind === 'literal' && constant.value !== null && !isConstant(constant, NaN)
      ? [constant.value]
      : [],
  );
  return isIn(subject, values);
}

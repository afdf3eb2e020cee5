import { isScalarType } from '../../edm/index.js';
import type { Call, Expression, Range } from '../../query/index.js';
import type { Scope } from '../scopes/scope.js';
import { isAmong, isOrdered } from '../terms/value-tests.js';
import { allOf, anyOf, NEVER } from '../text/logic.js';
import { writeAll } from '../text/refusals.js';
import { Select } from '../text/select.js';
import { comparison } from './comparisons.js';
import { hasValue } from './presence.js';
import { openRange } from './ranges.js';
import { isNullScalar, scalar } from './scalars.js';
import { structureOf } from './structures.js';
import { Transformed } from './transformed.js';

/**
 * SQL that is true just where the expression is. Elsewhere it may be false or null, which is all one to WHERE
 * and lets comparisons stay as plain as an index needs them.
 */
export function condition(node: Expression, scope: Scope): string {
  switch (node.kind) {
    case 'logical':
      return (node.operator === 'and' ? allOf : anyOf)(
        writeAll(node.operands, (each) => condition(each, scope)),
      );
    case 'comparison':
      return comparison(node, scope);
    case 'in':
      return (
        Transformed.of(node.operand, scope)?.isAmong(node.values) ??
        isAmong(scope.dialect, scalar(node.operand, scope), node.values)
      );
    case 'isNull':
      return isNull(node.operand, scope);
    case 'exists':
      return `(EXISTS ${subquery('1', node.range, scope)})`;
    case 'call':
      return allOf([prefixRange(node, scope), scalar(node, scope).sql]);
    default:
      return scalar(node, scope).sql;
  }
}

export function subquery(items: string, range: Range, scope: Scope): string {
  const select = new Select();
  openRange(range, scope.nested(select));
  return `(${select.write({ items })})`;
}

function isNull(operand: Expression, scope: Scope): string {
  if (!isScalarType(operand.type)) {
    const present = hasValue(structureOf(operand, scope), scope);
    return present === undefined ? NEVER : `(NOT ${present})`;
  }
  return Transformed.of(operand, scope)?.isAmong([null]) ?? isNullScalar(operand, scope);
}

/** Texts that start alike are neighbours in an index. */
function prefixRange({ operation, arguments: [text, prefix] }: Call, scope: Scope): string | undefined {
  if (operation !== 'startsWith' || text?.kind !== 'property' || prefix?.kind !== 'literal') return undefined;
  const term = scalar(text, scope);
  const start = String(prefix.value);
  const last = start.charCodeAt(start.length - 1);
  if (!term.indexed || !(last < 0xd7ff)) return undefined;
  const end = start.slice(0, -1) + String.fromCharCode(last + 1);
  return allOf([isOrdered(term, '>=', start), isOrdered(term, '<', end)]);
}

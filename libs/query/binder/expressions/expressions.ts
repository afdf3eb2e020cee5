import { quote } from '../../../edm/index.js';
import type {
  BinarySyntax,
  CaseSyntax,
  ExpressionSyntax,
  Located,
  ObjectSyntax,
  UnarySyntax,
} from '../../../uri/index.js';
import type { Expression } from '../../tree/expression.js';
import { choose, logical, not } from '../../tree/nodes.js';
import { isAlias } from '../context/aliases.js';
import { changed, below, type Context, fault, notBuilt, note, spend } from '../context/context.js';
import { type Cursor, single, singleOf } from '../context/cursor.js';
import type { Operand } from '../context/scope.js';
import { bindPath } from '../paths/member-paths.js';
import { asBoolean, unify } from './coercion.js';
import { bindComparison, bindHas } from './comparisons.js';
import { bindEquality } from './equality.js';
import { bindCall } from './functions.js';
import { bindLiteral } from './literals.js';
import { bindIn } from './membership.js';
import { bindOperation } from './overloads.js';
import { bindTypeFunction } from './type-functions.js';

/** Binds a whole expression, such as a `$filter` or one term of `$orderby`, and notes its size. */
export function bindWhole(syntax: ExpressionSyntax, context: Context): Operand {
  const before = context.findings.nodes;
  const operand = bindExpression(syntax, context);
  note(context, { position: 0 }, { kind: 'nodes', count: context.findings.nodes - before });
  return operand;
}

export function bindPredicate(syntax: ExpressionSyntax, context: Context): Expression {
  return asBoolean(bindWhole(syntax, changed(context, { purpose: 'filter' })), context, syntax, 'A filter');
}

export function bindBoolean(syntax: ExpressionSyntax, context: Context, what: string): Expression {
  return asBoolean(bindExpression(syntax, context), context, syntax, what);
}

/** Binds what must be a single value. */
export function bindExpression(syntax: ExpressionSyntax, context: Context): Operand {
  return singleOf(bindCursor(syntax, context), context, syntax);
}

export function bindCursor(syntax: ExpressionSyntax, outer: Context): Cursor {
  if (syntax.kind === 'literal') return single(bindLiteral(syntax, outer));
  const steps = syntax.kind === 'path' ? syntax.steps : undefined;
  // An alias counts as what it stands for, and a list as its items.
  if (!isAlias(steps?.[0]) && !(syntax.kind === 'list' && syntax.items.length > 0)) spend(outer, syntax, 1);
  const context = below(outer, syntax, steps?.length ?? 1);
  switch (syntax.kind) {
    case 'path':
      return bindPath(syntax, context);
    case 'binary':
      return single({ expression: bindBinary(syntax, context) });
    case 'logical': {
      const { operator, operands } = syntax;
      note(context, syntax, { kind: 'operator', name: operator });
      spend(context, syntax, operands.length - 2);
      const tests = operands.map((operand) => bindBoolean(operand, context, `'${operator}'`));
      return single({ expression: logical(operator, tests) });
    }
    case 'unary':
      return single({ expression: bindUnary(syntax, context) });
    case 'call':
      return bindCall(syntax, inCall(syntax.name, context, syntax));
    case 'case':
      return single({ expression: bindCase(syntax, inCall('case', context, syntax)) });
    case 'cast':
    case 'isof':
      return single(bindTypeFunction(syntax, inCall(syntax.kind, context, syntax)));
    case 'list':
      return { kind: 'list', items: syntax.items.map((item) => bindCursor(item, context)) };
    case 'object':
      return bindObject(syntax, context);
    case 'placeholder':
      throw fault(context, syntax, 'InvalidSyntax', 'A placeholder can only stand for a key');
  }
}

function inCall(name: string, context: Context, at: Located): Context {
  const callDepth = context.callDepth + 1;
  note(context, at, { kind: 'function', name, depth: callDepth });
  return { ...context, callDepth };
}

function bindUnary(syntax: UnarySyntax, context: Context): Expression {
  const { operator, operand } = syntax;
  note(context, syntax, { kind: 'operator', name: operator === 'not' ? 'not' : 'sub' });
  if (operator === 'not') return not(bindBoolean(operand, context, "'not'"));
  return bindOperation('negate', [bindExpression(operand, context)], context, syntax);
}

function bindBinary(syntax: BinarySyntax, context: Context): Expression {
  const { operator } = syntax;
  note(context, syntax, { kind: 'operator', name: operator });
  if (operator === 'eq' || operator === 'ne' || operator === 'in') {
    const [left, right] = [bindCursor(syntax.left, context), bindCursor(syntax.right, context)];
    return operator === 'in'
      ? bindIn(left, right, context, syntax)
      : bindEquality(operator, left, right, context, syntax);
  }
  const [left, right] = [bindExpression(syntax.left, context), bindExpression(syntax.right, context)];
  switch (operator) {
    case 'has':
      return bindHas(left, right, context, syntax);
    case 'gt':
    case 'ge':
    case 'lt':
    case 'le':
      return bindComparison(operator, left, right, context, syntax);
    default:
      return bindOperation(operator, [left, right], context, syntax);
  }
}

function bindCase(syntax: CaseSyntax, context: Context): Expression {
  const conditions = syntax.branches.map(({ when }) => bindBoolean(when, context, "A condition of 'case'"));
  const operands = syntax.branches.map(({ then }) => bindExpression(then, context));
  const results = unify(operands, context, syntax, "'case'");
  return choose(conditions.map((when, i) => ({ when, then: results[i] as Expression })));
}

function bindObject(syntax: ObjectSyntax, context: Context): Cursor {
  const members = new Map<string, Cursor>();
  for (const { name, value } of syntax.members) {
    if (name.includes('@')) throw notBuilt(context, value, 'An annotation in a JSON object');
    if (members.has(name)) throw fault(context, value, 'InvalidSyntax', `${quote(name)} is given twice`);
    members.set(name, bindCursor(value, context));
  }
  return { kind: 'object', members };
}

import type {
  BinarySyntax,
  CallSyntax,
  CaseSyntax,
  ExpressionSyntax,
  Located,
  TypeFunctionSyntax,
} from '../../../uri/index.js';
import type { Expression } from '../../tree/expression.js';
import { choose, countOf, exists, logical, narrowed, not } from '../../tree/nodes.js';
import { resolveAliases } from '../context/aliases.js';
import { bindCast, bindIsOf, bindOperation } from './calls.js';
import { asBoolean, unify } from './coercion.js';
import { bindComparison, bindHas, bindIn } from './comparisons.js';
import { type Context, fault, notBuilt, note, placeOf } from '../context/context.js';
import { bindLiteral } from './literals.js';
import { bindPath, type Cursor, singleOf } from '../paths/member-paths.js';
import type { Operand } from '../context/scope.js';

/** Binds a whole expression, such as a `$filter` or one term of `$orderby`, and notes its size. */
export function bindWhole(syntax: ExpressionSyntax, context: Context): Operand {
  const before = context.findings.nodes;
  const operand = bindExpression(syntax, context);
  note(context, { position: 0 }, { kind: 'nodes', count: context.findings.nodes - before });
  return operand;
}

export function bindPredicate(syntax: ExpressionSyntax, context: Context): Expression {
  return asBoolean(bindWhole(syntax, { ...context, purpose: 'filter' }), context, syntax, 'A filter');
}

export function bindExpression(written: ExpressionSyntax, outer: Context): Operand {
  const [syntax, context] = resolveAliases(written, outer);
  context.findings.spend(1, placeOf(context, syntax));
  switch (syntax.kind) {
    case 'literal':
      return bindLiteral(syntax, context);
    case 'path':
      return singleOf(bindPath(syntax, context), context, syntax);
    case 'binary':
      return { expression: bindBinary(syntax, context) };
    case 'logical': {
      note(context, syntax, { kind: 'operator', name: syntax.operator });
      context.findings.spend(syntax.operands.length - 2, placeOf(context, syntax));
      const operands = syntax.operands.map((operand) =>
        bindBoolean(operand, context, `'${syntax.operator}'`),
      );
      return { expression: logical(syntax.operator, operands) };
    }
    case 'unary':
      note(context, syntax, { kind: 'operator', name: syntax.operator === 'not' ? 'not' : 'sub' });
      if (syntax.operator === 'not')
        return { expression: not(bindBoolean(syntax.operand, context, "'not'")) };
      return {
        expression: bindOperation('negate', [bindExpression(syntax.operand, context)], context, syntax),
      };
    case 'call':
      return { expression: bindCall(syntax, inCall(syntax.name, context, syntax)) };
    case 'case':
      return { expression: bindCase(syntax, inCall('case', context, syntax)) };
    case 'cast':
    case 'isof':
      return bindTypeFunction(syntax, inCall(syntax.kind, context, syntax));
    case 'list':
      throw fault(context, syntax, 'TypeMismatch', 'A list cannot stand for a single value');
    case 'object':
      throw notBuilt(context, syntax, 'A JSON object in an expression');
    case 'placeholder':
      throw fault(context, syntax, 'InvalidSyntax', 'A placeholder can only stand for a key');
  }
}

export function bindBoolean(syntax: ExpressionSyntax, context: Context, what: string): Expression {
  return asBoolean(bindExpression(syntax, context), context, syntax, what);
}

function inCall(name: string, context: Context, at: Located): Context {
  const callDepth = context.callDepth + 1;
  note(context, at, { kind: 'function', name, depth: callDepth });
  return { ...context, callDepth };
}

function bindBinary(syntax: BinarySyntax, context: Context): Expression {
  const { operator } = syntax;
  note(context, syntax, { kind: 'operator', name: operator });
  const left = bindExpression(syntax.left, context);
  if (operator === 'in') return bindMembership(left, syntax, context);
  const right = bindExpression(syntax.right, context);
  switch (operator) {
    case 'has':
      return bindHas(left, right, context, syntax);
    case 'eq':
    case 'ne':
    case 'gt':
    case 'ge':
    case 'lt':
    case 'le':
      return bindComparison(operator, left, right, context, syntax);
    default:
      return bindOperation(operator, [left, right], context, syntax);
  }
}

function bindMembership(operand: Operand, syntax: BinarySyntax, outer: Context): Expression {
  const [right, context] = resolveAliases(syntax.right, outer);
  if (right.kind === 'list') {
    const items = right.items.map((item) => bindExpression(item, context));
    return bindIn(operand, items, outer, syntax);
  }
  const cursor: Cursor | undefined = right.kind === 'path' ? bindPath(right, context) : undefined;
  if (cursor?.kind !== 'collection') {
    throw fault(outer, syntax, 'TypeMismatch', "'in' needs a list or a collection on its right");
  }
  return exists(narrowed(cursor.range, bindComparison('eq', cursor.item, operand, outer, syntax)));
}

function bindCall(syntax: CallSyntax, outer: Context): Expression {
  if (syntax.name.startsWith('geo.')) throw notBuilt(outer, syntax, `The function '${syntax.name}'`);
  const operands: Operand[] = [];
  for (const written of syntax.arguments) {
    const [argument, context] = resolveAliases(written, outer);
    const cursor = argument.kind === 'path' ? bindPath(argument, context) : undefined;
    if (cursor?.kind === 'collection' && syntax.name === 'length') return countOf(cursor.range);
    if (cursor?.kind === 'collection' || argument.kind === 'list') {
      throw notBuilt(outer, syntax, `'${syntax.name}' on a collection`);
    }
    if (cursor) context.findings.spend(1, placeOf(context, argument));
    operands.push(cursor ? singleOf(cursor, context, argument) : bindExpression(argument, context));
  }
  return bindOperation(syntax.name, operands, outer, syntax);
}

function bindCase(syntax: CaseSyntax, context: Context): Expression {
  const conditions = syntax.branches.map(({ when }) => bindBoolean(when, context, "A condition of 'case'"));
  const operands = syntax.branches.map(({ then }) => bindExpression(then, context));
  const results = unify(operands, context, syntax, "'case'");
  return choose(conditions.map((when, i) => ({ when, then: results[i] as Expression })));
}

function bindTypeFunction(syntax: TypeFunctionSyntax, context: Context): Operand {
  const { position } = syntax;
  const self: ExpressionSyntax = {
    kind: 'path',
    position,
    steps: [{ kind: 'name', name: '$this', position }],
  };
  const operand = bindExpression(syntax.operand ?? self, context);
  if (syntax.kind === 'cast') return bindCast(operand, syntax.typeName, context, syntax);
  return { expression: bindIsOf(operand, syntax.typeName, context, syntax) };
}

import { Edm } from '../../../edm/index.js';
import type { CallSyntax, Located } from '../../../uri/index.js';
import { checkPatterns } from '../../operations/patterns.js';
import type { Expression } from '../../tree/expression.js';
import { literal } from '../../tree/nodes.js';
import { type Context, fault, notBuilt, placeOf } from '../context/context.js';
import { type Cursor, single, singleOf } from '../context/cursor.js';
import type { Operand } from '../context/scope.js';
import { bindIsDefined } from '../paths/row-paths.js';
import { coerce, describe } from './coercion.js';
import { bindCollectionFunction } from './collection-functions.js';
import { isConstant } from './comparisons.js';
import { bindCursor } from './expressions.js';
import { bindOperation, wrongArguments } from './overloads.js';

/** A canonical function. */
export function bindCall(syntax: CallSyntax, context: Context): Cursor {
  const { name } = syntax;
  if (name.startsWith('geo.')) throw notBuilt(context, syntax, `The function '${name}'`);
  if (name === 'isdefined') return single({ expression: bindIsDefined(syntax.arguments, context, syntax) });
  const args = syntax.arguments.map((argument) => bindCursor(argument, context));
  const onCollections = bindCollectionFunction(name, args, context, syntax);
  if (onCollections) return onCollections;
  const operands = args.map((cursor, i) => singleOf(cursor, context, syntax.arguments[i] ?? syntax));
  if (name === 'matchesPattern') return single({ expression: bindPattern(operands, context, syntax) });
  return single({ expression: bindOperation(name, operands, context, syntax) });
}

/** No pattern is compiled or run here, not even on a constant: the function may not be allowed. */
function bindPattern(operands: readonly Operand[], context: Context, at: Located): Expression {
  const args = operands.flatMap((operand) => coerce(operand, Edm.String) ?? []);
  const [text, pattern, flags = literal(Edm.String, ''), more] = args;
  if (!text || !pattern || more || args.length < operands.length) {
    throw wrongArguments('matchesPattern', operands.map(describe), 'two or three strings', context, at);
  }
  if (args.some((argument) => isConstant(argument, null))) return literal(Edm.Boolean, null);
  const whole =
    pattern.kind === 'literal' && flags.kind === 'literal'
      ? prefixFor(flags.value as string, context, at) + (pattern.value as string)
      : undefined;
  // A fault in the app's own pattern must come out as the rest of its predicate's do.
  const use = { text: whole, place: placeOf(context, at) };
  if (context.standsFor) checkPatterns([use]);
  else context.findings.patterns.push(use);
  const given = [text, literal(Edm.String, whole ?? '')];
  return {
    kind: 'call',
    operation: 'matchesPattern',
    arguments: given,
    type: Edm.Boolean,
    nullable: text.nullable,
  };
}

/** `u` says what holds anyway. */
function prefixFor(flags: string, context: Context, at: Located): string {
  if (/[^imsu]/.test(flags))
    throw fault(context, at, 'InvalidOperation', "The flags of 'matchesPattern' can only be i, m, s and u");
  const modes = ['i', 'm', 's'].filter((flag) => flags.includes(flag)).join('');
  return modes && `(?${modes})`;
}

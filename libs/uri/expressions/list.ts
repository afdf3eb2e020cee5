import { parseBracketedList } from '../scanner/punctuation.js';
import type { Scanner } from '../scanner/scanner.js';
import type { ExpressionSyntax } from '../syntax/expression.js';
import { parseCommonExpression } from './expression.js';

/** After `in`: listExpr = OPEN BWS [ primitiveLiteral BWS *( COMMA BWS primitiveLiteral BWS ) ] CLOSE, or parenExpr */
export function parseListOrGroup(scanner: Scanner): ExpressionSyntax {
  const { position } = scanner;
  const items = parseBracketedList(scanner, parseCommonExpression);
  const [first] = items;
  if (items.length === 1 && first && first.kind !== 'literal' && !isAlias(first)) return first;
  const misfit = items.find((item) => item.kind !== 'literal' && !isAlias(item));
  if (misfit) throw scanner.expected('a literal', misfit.position, 'A list of expressions is written [a,b].');
  return { kind: 'list', items, position };
}

function isAlias(expression: ExpressionSyntax): boolean {
  if (expression.kind !== 'path' || expression.steps.length > 1) return false;
  const [step] = expression.steps;
  return step?.kind === 'name' && step.name.startsWith('@');
}

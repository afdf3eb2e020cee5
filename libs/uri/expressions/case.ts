import { expectSeparator, parseBracketed, parseList } from '../scanner/punctuation.js';
import type { Scanner } from '../scanner/scanner.js';
import type { CaseSyntax, ExpressionSyntax, LiteralSyntax } from '../syntax/expression.js';
import { parseCommonExpression } from './expression.js';

/** caseMethodCallExpr = "case" OPEN BWS branch *( COMMA BWS branch ) CLOSE */
export function parseCase(scanner: Scanner, position: number): CaseSyntax {
  return { kind: 'case', branches: parseBracketed(scanner, () => parseList(scanner, parseBranch)), position };
}

/** boolCommonExpr BWS COLON BWS commonExpr BWS */
function parseBranch(scanner: Scanner): CaseSyntax['branches'][number] {
  let when = parseCommonExpression(scanner);
  if (scanner.peek() !== ':') when = giveBackColon(scanner, when);
  expectSeparator(scanner, ':');
  return { when, then: parseCommonExpression(scanner) };
}

/** In `Price gt 10:20` the branch's colon was read as part of a time. Cuts the last operand short there. */
function giveBackColon(scanner: Scanner, node: ExpressionSyntax): ExpressionSyntax {
  switch (node.kind) {
    case 'binary':
      return { ...node, right: giveBackColon(scanner, node.right) };
    case 'unary':
      return { ...node, operand: giveBackColon(scanner, node.operand) };
    case 'logical': {
      const last = node.operands.length - 1;
      return { ...node, operands: node.operands.map((o, i) => (i === last ? giveBackColon(scanner, o) : o)) };
    }
    case 'literal':
      return cutTime(scanner, node);
    default:
      return node;
  }
}

function cutTime(scanner: Scanner, literal: LiteralSyntax): LiteralSyntax {
  if (literal.form !== 'timeOfDay' || scanner.since(literal.position).trimEnd() !== literal.text)
    return literal;
  const text = literal.text.slice(0, literal.text.lastIndexOf(':'));
  scanner.position = literal.position + text.length;
  return { ...literal, form: text.includes(':') ? 'timeOfDay' : 'integer', text };
}

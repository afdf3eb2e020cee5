import { matchLiteral } from '../literals/literal.js';
import { eatKeyword, matchIdentifier, peekKeyword } from '../scanner/names.js';
import { parseBracketed } from '../scanner/punctuation.js';
import { Scanner, type ParserSettings } from '../scanner/scanner.js';
import type { ExpressionSyntax, LogicalSyntax } from '../syntax/expression.js';
import { matchCall } from './call.js';
import { parseArray, parseObject } from './json.js';
import { parseListOrGroup } from './list.js';
import { parseMemberPath } from './member-path.js';
import { isInfixOperator, PRECEDENCE, UNARY_PRECEDENCE } from './operators.js';

const END_OF_OPERAND = /[,;:)\]}]|$/y;
const NOT = /not(?=[\s(])/iy;
const WORDS_AFTER_EXPRESSION = new Set(['as', 'with', 'from']);

/** Parses decoded text as one expression. `source` is what messages call the text. */
export function parseExpression(text: string, source: string, settings: ParserSettings): ExpressionSyntax {
  const scanner = new Scanner({ text, source }, settings);
  scanner.skipBlanks();
  return scanner.whole(parseCommonExpression, 'an operator');
}

/** commonExpr. Consumes the blanks after it. */
export function parseCommonExpression(scanner: Scanner): ExpressionSyntax {
  return parseOperators(scanner, 0);
}

/** operand *( RWS operator RWS operand ), for the operators that bind tighter than `floor`. */
function parseOperators(scanner: Scanner, floor: number): ExpressionSyntax {
  const { depth } = scanner;
  return depth.chain(() => {
    let left = parseOperand(scanner);
    for (;;) {
      const operator = peekKeyword(scanner);
      if (!isInfixOperator(operator) || PRECEDENCE[operator] <= floor) return left;
      const { position } = scanner;
      depth.wrap();
      if (operator === 'and' || operator === 'or') {
        left = { kind: 'logical', operator, operands: parseRun(scanner, operator, left), position };
      } else {
        eatKeyword(scanner, operator);
        const right =
          operator === 'in' && scanner.peek() === '('
            ? parseListOrGroup(scanner)
            : depth.nest(() => parseOperators(scanner, PRECEDENCE[operator]));
        left = { kind: 'binary', operator, left, right, position };
      }
    }
  });
}

/** 1*andExpr / 1*orExpr */
function parseRun(
  scanner: Scanner,
  operator: LogicalSyntax['operator'],
  first: ExpressionSyntax,
): ExpressionSyntax[] {
  const operands = [first];
  while (eatKeyword(scanner, operator)) {
    operands.push(scanner.depth.nest(() => parseOperators(scanner, PRECEDENCE[operator])));
  }
  return operands;
}

/** primitiveLiteral / arrayOrObject / parenExpr / negateExpr / notExpr / methodCallExpr / firstMemberExpr */
function parseOperand(scanner: Scanner): ExpressionSyntax {
  switch (scanner.peek()) {
    case '(':
      return parseBracketed(scanner, parseCommonExpression);
    case '[':
      return parseArray(scanner);
    case '{':
      return parseObject(scanner);
    default:
      return matchLiteral(scanner) ?? matchUnary(scanner) ?? matchCall(scanner) ?? parseMemberPath(scanner);
  }
}

/** negateExpr = "-" BWS commonExpr; notExpr = "not" RWS boolCommonExpr */
function matchUnary(scanner: Scanner): ExpressionSyntax | undefined {
  const { position } = scanner;
  const operator = scanner.eat('-') ? 'negate' : 'not';
  if (operator === 'not' && (!scanner.match(NOT) || scanner.lookAhead(followsAnOperand))) {
    scanner.position = position;
    return undefined;
  }
  scanner.skipBlanks();
  const operand = scanner.depth.nest(() => parseOperators(scanner, UNARY_PRECEDENCE));
  return { kind: 'unary', operator, operand, position };
}

/** Tells the property in `not eq 1` from the operator in `not eq` and `not eq eq true`. */
function followsAnOperand(scanner: Scanner): boolean {
  scanner.skipBlanks();
  if (scanner.sees(END_OF_OPERAND)) return true;
  return eatInfixWord(scanner) && !eatInfixWord(scanner);
}

/** A word that can stand between two operands, with more to come after it. */
function eatInfixWord(scanner: Scanner): boolean {
  const word = matchIdentifier(scanner)?.toLowerCase() ?? '';
  if (!isInfixOperator(word) && !WORDS_AFTER_EXPRESSION.has(word)) return false;
  return scanner.skipBlanks() && !scanner.sees(END_OF_OPERAND);
}

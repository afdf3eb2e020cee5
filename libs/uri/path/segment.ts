import { parseArguments, parseNameArguments, requireNames } from '../expressions/arguments.js';
import { parseArray, parseObject } from '../expressions/json.js';
import { parseFilterStep } from '../expressions/member-path.js';
import { matchLiteral } from '../literals/literal.js';
import { parseIdentifier, parseNameStep, pathOfName } from '../scanner/names.js';
import type { Rule } from '../scanner/punctuation.js';
import type { Scanner } from '../scanner/scanner.js';
import type { ExpressionSyntax, PlaceholderSyntax, StepSyntax } from '../syntax/expression.js';

const OBJECT_START = /\{\s*["}]/y;

/** A segment of a request's path. */
export function parseSegment(scanner: Scanner): StepSyntax[] {
  return parseNamedSegment(scanner, parseValue);
}

/** A segment of a route template, which may also be `{key}`, or brackets to go after the route's prefix. */
export function parseTemplateSegment(scanner: Scanner): StepSyntax[] {
  const { position } = scanner;
  if (scanner.peek() === '{') {
    return [{ kind: 'arguments', items: [{ value: parsePlaceholder(scanner), position }], position }];
  }
  if (scanner.peek() === '(') return parseBrackets(scanner, [], 1, parseTemplateValue);
  return parseNamedSegment(scanner, parseTemplateValue);
}

/** name [ functionParameters ] [ keyPredicate ] / filterInPath [ keyPredicate ] / crossjoin / "$" keyword */
function parseNamedSegment(scanner: Scanner, value: Rule<ExpressionSyntax>): StepSyntax[] {
  if (scanner.peek() === '@') throw scanner.expected('a name');
  const step = parseNameStep(scanner);
  const { name, position } = step;
  if (!name.startsWith('$')) return parseBrackets(scanner, [step], 2, value);
  if (name === '$count') return [{ kind: 'count', position }];
  if (name === '$filter') return parseBrackets(scanner, [parseFilterStep(scanner, position)], 1, value);
  return name === '$crossjoin' ? [step, parseNameArguments(scanner)] : [step];
}

/** Adds an arguments step for each pair of brackets, up to `most`. */
function parseBrackets(
  scanner: Scanner,
  steps: StepSyntax[],
  most: number,
  value: Rule<ExpressionSyntax>,
): StepSyntax[] {
  for (let count = 0; count < most && scanner.peek() === '('; count++) {
    const step = parseArguments(scanner, value);
    requireNames(scanner, step);
    steps.push(step);
  }
  return steps;
}

/** parameterAlias / primitiveLiteral. Clients also write a function's JSON parameters inline. */
function parseValue(scanner: Scanner): ExpressionSyntax {
  const { position } = scanner;
  if (scanner.eat('@')) return pathOfName(`@${parseIdentifier(scanner, "a name after '@'")}`, position);
  if (scanner.peek() === '[') return parseArray(scanner);
  if (scanner.sees(OBJECT_START)) return parseObject(scanner);
  const literal = matchLiteral(scanner);
  if (literal) return literal;
  throw scanner.expected('a literal or a parameter alias', position, 'A string is written in single quotes.');
}

function parseTemplateValue(scanner: Scanner): ExpressionSyntax {
  return scanner.peek() === '{' ? parsePlaceholder(scanner) : parseValue(scanner);
}

/** "{" odataIdentifier "}" */
function parsePlaceholder(scanner: Scanner): PlaceholderSyntax {
  const { position } = scanner;
  scanner.expect('{');
  const name = parseIdentifier(scanner, "the placeholder's name");
  scanner.expect('}');
  return { kind: 'placeholder', name, position };
}

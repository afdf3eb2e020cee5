import { quote } from '../../edm/index.js';
import { parseAggregateStep } from '../apply/aggregate.js';
import { matchLiteral } from '../literals/literal.js';
import { parseNestedOptions } from '../options/nested-options.js';
import { COUNT_OPTIONS } from '../options/option-scopes.js';
import { isQualified, parseIdentifier, parseNameStep } from '../scanner/names.js';
import { expectSeparator, parseBracketed } from '../scanner/punctuation.js';
import type { Scanner } from '../scanner/scanner.js';
import type { FilterStep, LambdaStep, NameStep, PathSyntax, StepSyntax } from '../syntax/expression.js';
import { parseArguments } from './arguments.js';
import { parseCommonExpression } from './expression.js';

/** Whether each variable needs a path after it. */
const VARIABLES = new Map([
  ['$it', false],
  ['$this', false],
  ['$root', true],
  ['$these', true],
]);
const COLLECTION_OPERATOR = /(?:any|all|aggregate)\(/iy;
const DIGIT = /\d/y;
const LAST_STEPS = new Set<StepSyntax['kind']>(['count', 'lambda', 'aggregate']);

/** rootExpr / functionExpr / firstMemberExpr */
export function parseMemberPath(scanner: Scanner): PathSyntax {
  const { position, depth } = scanner;
  return depth.chain(() => {
    let step: StepSyntax = parseFirstStep(scanner);
    const steps: StepSyntax[] = [step];
    while (!LAST_STEPS.has(step.kind)) {
      // Twice at most: a function's parameters, then a key into its result.
      for (let left = step.kind === 'name' ? 2 : 1; left > 0 && scanner.peek() === '('; left--) {
        steps.push(parseArguments(scanner, parseCommonExpression));
      }
      if (!scanner.eat('/')) break;
      depth.link();
      steps.push((step = parseNextStep(scanner)));
    }
    return { kind: 'path', steps, position };
  });
}

/** inscopeVariableExpr / "$root" / "$these", or the name of a property, type, function or annotation. */
function parseFirstStep(scanner: Scanner): NameStep {
  if (scanner.sees(COLLECTION_OPERATOR)) {
    throw scanner.expected(
      'the path of a collection',
      scanner.position,
      'Put it in front, as in Orders/any().',
    );
  }
  if (scanner.peek() === '"') {
    throw scanner.expected('an expression', scanner.position, 'A string is written in single quotes.');
  }
  const step = parseNameStep(scanner, 'an expression');
  const { name, position } = step;
  const next = scanner.peek();
  if (name.startsWith('$')) {
    const needsPath = VARIABLES.get(name);
    if (needsPath === undefined) throw scanner.expected('$it, $this, $root or $these', position);
    if (needsPath && next !== '/') throw scanner.expected(`'/' after ${name}`);
  } else if (isQualified(name) && !name.startsWith('@') && next !== '/' && next !== '(') {
    throw scanner.expected(`'(', '/' or a member in quotes after ${quote(name)}`);
  }
  return step;
}

/** After a slash: memberExpr / collectionPathExpr / keyPathLiteral */
function parseNextStep(scanner: Scanner): StepSyntax {
  const { position } = scanner;
  const key = scanner.sees(DIGIT) ? matchLiteral(scanner) : undefined;
  if (key) return { kind: 'arguments', items: [{ value: key, position }], position };
  const step = parseNameStep(scanner);
  const hasBracket = scanner.peek() === '(';
  if (step.name === '$filter') return parseFilterStep(scanner, position);
  if (step.name === '$count') {
    if (!hasBracket) return { kind: 'count', position };
    return { kind: 'count', options: parseNestedOptions(scanner, COUNT_OPTIONS), position };
  }
  if (step.name.startsWith('$')) throw scanner.expected('a name, $count or $filter', position);
  if (!hasBracket) return step;
  const word = step.name.toLowerCase();
  if (word === 'any' || word === 'all') return parseLambda(scanner, word, position);
  return step.name === 'aggregate' ? parseAggregateStep(scanner, position) : step;
}

/** filterExpr = "/$filter" OPEN boolCommonExpr CLOSE */
export function parseFilterStep(scanner: Scanner, position: number): FilterStep {
  return { kind: 'filter', predicate: parseBracketed(scanner, parseCommonExpression), position };
}

/** ( "any" / "all" ) OPEN BWS lambdaVariableExpr BWS COLON BWS lambdaPredicateExpr BWS CLOSE / "any" OPEN BWS CLOSE */
function parseLambda(scanner: Scanner, operator: LambdaStep['operator'], position: number): LambdaStep {
  return parseBracketed(scanner, () => {
    if (operator === 'any' && scanner.peek() === ')') return { kind: 'lambda', operator, position };
    const variable = parseIdentifier(scanner, 'a lambda variable');
    expectSeparator(scanner, ':');
    return {
      kind: 'lambda',
      operator,
      body: { variable, predicate: parseCommonExpression(scanner) },
      position,
    };
  });
}

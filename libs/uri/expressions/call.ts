import { matchAssignedName, matchName } from '../scanner/names.js';
import { parseBracketedList } from '../scanner/punctuation.js';
import type { Scanner } from '../scanner/scanner.js';
import type { CallSyntax, ExpressionSyntax } from '../syntax/expression.js';
import { parseCase } from './case.js';
import { parseCommonExpression } from './expression.js';
import { parseTypeFunction } from './type-function.js';

/** Starts at the opening bracket; `position` is that of the function's name. */
type CallRule = (scanner: Scanner, position: number) => ExpressionSyntax;

const CANONICAL_FUNCTIONS = [
  ...['concat', 'contains', 'endswith', 'indexof', 'length', 'startswith', 'substring'],
  ...['hassubset', 'hassubsequence', 'matchesPattern', 'tolower', 'toupper', 'trim'],
  ...['year', 'month', 'day', 'hour', 'minute', 'second', 'fractionalseconds', 'date', 'time'],
  ...['totalseconds', 'totaloffsetminutes', 'mindatetime', 'maxdatetime', 'now'],
  ...['round', 'floor', 'ceiling', 'geo.distance', 'geo.intersects', 'geo.length', 'isdefined'],
];

/** By the function's name in lower case. */
const CALL_RULES = new Map<string, CallRule>([
  ...CANONICAL_FUNCTIONS.map((name): [string, CallRule] => [
    name.toLowerCase(),
    (scanner, position) => parseCall(scanner, name, position),
  ]),
  ['cast', (scanner, position) => parseTypeFunction(scanner, 'cast', position)],
  ['isof', (scanner, position) => parseTypeFunction(scanner, 'isof', position)],
  ['case', parseCase],
  ['substringof', parseSubstringOf],
]);

/** methodCallExpr / castExpr / isofExpr. Consumes nothing when something else stands here. */
export function matchCall(scanner: Scanner): ExpressionSyntax | undefined {
  const { position } = scanner;
  const name = matchName(scanner);
  const rule =
    name !== undefined && scanner.peek() === '(' ? ruleFor(name.toLowerCase(), scanner) : undefined;
  if (rule && !scanner.lookAhead(hasNamedParameter)) return rule(scanner, position);
  scanner.position = position;
  return undefined;
}

/** OData 4 has dropped `replace`. */
function ruleFor(name: string, { settings }: Scanner): CallRule | undefined {
  if (name !== 'replace' || !settings.isOld) return CALL_RULES.get(name);
  return (scanner, position) => parseCall(scanner, name, position);
}

/** Only a function of the model has named parameters, whatever it is called. */
function hasNamedParameter(scanner: Scanner): boolean {
  scanner.expect('(');
  scanner.skipBlanks();
  return matchAssignedName(scanner) !== undefined;
}

/** OPEN BWS [ commonExpr *( BWS COMMA BWS commonExpr ) ] BWS CLOSE. The binder counts the arguments. */
function parseCall(scanner: Scanner, name: string, position: number): CallSyntax {
  return { kind: 'call', name, arguments: parseBracketedList(scanner, parseCommonExpression), position };
}

/** `substringof(a,b)` of OData 2 and 3 is `contains(b,a)`. */
function parseSubstringOf(scanner: Scanner, position: number): CallSyntax {
  const call = parseCall(scanner, 'contains', position);
  const count = call.arguments.length;
  if (count !== 2) {
    throw scanner.error('InvalidSyntax', `Expected 2 arguments of substringof but found ${count}`, position);
  }
  return { ...call, arguments: call.arguments.toReversed() };
}

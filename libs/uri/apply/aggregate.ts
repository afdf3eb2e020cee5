import { didYouMean } from '../../edm/index.js';
import { parseCommonExpression } from '../expressions/expression.js';
import { parseAlias } from '../options/expression-items.js';
import { eatKeyword, isQualified, matchName, pathOfName, peekKeyword } from '../scanner/names.js';
import { parseBracketed, parseList } from '../scanner/punctuation.js';
import type { Scanner } from '../scanner/scanner.js';
import type { AggregateSyntax, TransformationSyntax } from '../syntax/apply.js';
import type { AggregateStep, ExpressionSyntax } from '../syntax/expression.js';
import { parsePropertyPath } from './data-path.js';

const METHODS = ['sum', 'min', 'max', 'average', 'countdistinct'];
const WITH = "'with' and an aggregation method";

/** aggregateTrafo = "aggregate" OPEN BWS aggregateExpr *( BWS COMMA BWS aggregateExpr ) BWS CLOSE */
export function parseAggregateArguments(scanner: Scanner, position: number): TransformationSyntax {
  const items = parseList(scanner, parseAggregateItem);
  if (items.some((item) => item.from)) return { kind: 'other', name: 'from', position };
  return { kind: 'aggregate', items, position };
}

/** "/aggregate" OPEN BWS aggregateFunctionExpr BWS CLOSE */
export function parseAggregateStep(scanner: Scanner, position: number): AggregateStep {
  return { kind: 'aggregate', aggregate: parseBracketed(scanner, parseAggregate), position };
}

/** aggregateExpr = aggregateFunctionExpr asAlias, where a plain custom aggregate can keep its own name. */
function parseAggregateItem(scanner: Scanner): AggregateSyntax & { readonly alias: string } {
  const aggregate = parseAggregate(scanner);
  const needsAlias = aggregate.method !== undefined || aggregate.from || peekKeyword(scanner) === 'as';
  const ownName = needsAlias ? undefined : customAggregateName(aggregate.expression);
  return { ...aggregate, alias: ownName ?? parseAlias(scanner) };
}

/** aggregateFunctionExpr = ( aggregatableExpW / aggregateCount ) [ aggregateFrom ] / aggregateCustom [ customFrom ] */
function parseAggregate(scanner: Scanner): AggregateSyntax {
  const { position } = scanner;
  if (scanner.eat('$count')) {
    const expression: ExpressionSyntax = { kind: 'path', steps: [{ kind: 'count', position }], position };
    return { expression, ...parseFrom(scanner, false), position };
  }
  const expression = matchTypeCast(scanner) ?? parseCommonExpression(scanner);
  const method = matchMethod(scanner);
  if (method !== undefined) return { expression, method, ...parseFrom(scanner, false), position };
  const isCount = expression.kind === 'path' && expression.steps.at(-1)?.kind === 'count';
  if (!isCount && customAggregateName(expression) === undefined) throw scanner.expected(WITH);
  return { expression, ...parseFrom(scanner, !isCount), position };
}

/** aggrCastPath on its own, which is no expression anywhere else. */
function matchTypeCast(scanner: Scanner): ExpressionSyntax | undefined {
  const { position } = scanner;
  const name = matchName(scanner);
  if (name !== undefined && isQualified(name) && peekKeyword(scanner) === 'with')
    return pathOfName(name, position);
  scanner.position = position;
  return undefined;
}

/** aggregateCustom = [ ( aggrPathPrefix / aggrCastPath ) "/" ] customAggregate */
function customAggregateName(expression: ExpressionSyntax): string | undefined {
  if (expression.kind !== 'path') return undefined;
  let name = '';
  for (const step of expression.steps) {
    if (step.kind !== 'name' || /^[$@]/.test(step.name)) return undefined;
    name = step.name;
  }
  return isQualified(name) ? undefined : name;
}

/** aggregateWith = RWS "with" RWS aggregateMethod */
function matchMethod(scanner: Scanner): string | undefined {
  if (!eatKeyword(scanner, 'with')) return undefined;
  const { position } = scanner;
  const method = matchName(scanner) ?? '';
  if (METHODS.includes(method) || isQualified(method)) return method;
  throw scanner.expected(`${METHODS.join(', ')} or a qualified name`, position, didYouMean(method, METHODS));
}

/** aggregateFrom = RWS "from" RWS groupingProperties aggregateWith [ aggregateFrom ]; customFrom needs no method. */
function parseFrom(scanner: Scanner, isCustom: boolean): Pick<AggregateSyntax, 'from'> {
  const from: NonNullable<AggregateSyntax['from']>[number][] = [];
  scanner.depth.chain(() => {
    while (eatKeyword(scanner, 'from')) {
      scanner.depth.link();
      const paths = parseList(scanner, parsePropertyPath);
      const method = matchMethod(scanner);
      if (method === undefined && !isCustom) throw scanner.expected(WITH);
      from.push(method === undefined ? { paths } : { paths, method });
    }
  });
  return from.length > 0 ? { from } : {};
}

import { parseCommonExpression } from '../expressions/expression.js';
import { eatKeyword, parseIdentifier, pathOfName } from '../scanner/names.js';
import type { Scanner } from '../scanner/scanner.js';
import type { ComputeItemSyntax, OrderItemSyntax } from '../syntax/query-options.js';

/** `not desc` sorts by a property called `not`, rather than by the negation of one called `desc`. */
const PROPERTY_NOT = /not(?=\s+(?:asc|desc)\s*(?:[,;)]|$))/iy;

/** orderbyItem = commonExpr [ RWS ( "asc" / "desc" ) ] */
export function parseOrderItem(scanner: Scanner): OrderItemSyntax {
  const { position } = scanner;
  const name = scanner.match(PROPERTY_NOT);
  const expression = name === undefined ? parseCommonExpression(scanner) : pathOfName(name, position);
  const descending = !eatKeyword(scanner, 'asc') && eatKeyword(scanner, 'desc');
  return { expression, descending, position };
}

/** computeItem = commonExpr RWS "as" RWS computedProperty */
export function parseComputeItem(scanner: Scanner): ComputeItemSyntax {
  const { position } = scanner;
  return { expression: parseCommonExpression(scanner), alias: parseAlias(scanner), position };
}

/** asAlias = RWS "as" RWS expressionAlias */
export function parseAlias(scanner: Scanner): string {
  if (!eatKeyword(scanner, 'as')) throw scanner.expected("'as' and an alias");
  return parseIdentifier(scanner, 'an alias');
}

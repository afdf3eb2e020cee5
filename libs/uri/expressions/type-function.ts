import { parseQuoted } from '../literals/literal.js';
import { matchName } from '../scanner/names.js';
import { expectSeparator, parseBracketed } from '../scanner/punctuation.js';
import type { Scanner } from '../scanner/scanner.js';
import type { TypeFunctionSyntax } from '../syntax/expression.js';
import { parseCommonExpression } from './expression.js';

/** ( "cast" / "isof" ) OPEN BWS [ commonExpr BWS COMMA BWS ] optionallyQualifiedTypeName BWS CLOSE */
export function parseTypeFunction(
  scanner: Scanner,
  kind: TypeFunctionSyntax['kind'],
  position: number,
): TypeFunctionSyntax {
  return parseBracketed(scanner, () => {
    const onlyArgument = matchLastTypeName(scanner);
    if (onlyArgument !== undefined) return { kind, typeName: onlyArgument, position };
    const operand = parseCommonExpression(scanner);
    expectSeparator(scanner, ',');
    const typeName = matchLastTypeName(scanner);
    if (typeName === undefined) throw scanner.expected("a type name and ')'");
    return { kind, operand, typeName, position };
  });
}

/** A type name before the closing bracket, bare or in the quotes of OData 2 and 3. */
function matchLastTypeName(scanner: Scanner): string | undefined {
  const { position } = scanner;
  const typeName = scanner.peek() === "'" ? parseQuoted(scanner) : matchTypeName(scanner);
  scanner.skipBlanks();
  if (typeName && scanner.peek() === ')') return typeName;
  scanner.position = position;
  return undefined;
}

/** optionallyQualifiedTypeName = name / "Collection" OPEN name CLOSE */
function matchTypeName(scanner: Scanner): string | undefined {
  if (!scanner.eat('Collection(')) return matchName(scanner);
  const item = matchName(scanner);
  return item !== undefined && scanner.eat(')') ? `Collection(${item})` : undefined;
}

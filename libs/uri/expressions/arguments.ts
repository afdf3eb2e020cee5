import { matchAssignedName, parseIdentifier, pathOfName } from '../scanner/names.js';
import { parseBracketed, parseBracketedList, parseList, type Rule } from '../scanner/punctuation.js';
import type { Scanner } from '../scanner/scanner.js';
import type { ArgumentsStep, ExpressionSyntax } from '../syntax/expression.js';

/** simpleKey / compoundKey / functionParameters = OPEN [ [ name EQ ] value *( COMMA [ name EQ ] value ) ] CLOSE */
export function parseArguments(scanner: Scanner, parseValue: Rule<ExpressionSyntax>): ArgumentsStep {
  const { position } = scanner;
  const items = parseBracketedList(scanner, (): ArgumentsStep['items'][number] => {
    const start = scanner.position;
    const name = matchAssignedName(scanner);
    const value = parseValue(scanner);
    return name === undefined ? { value, position: start } : { name, value, position: start };
  });
  return { kind: 'arguments', items, position };
}

/** Only a key of one property may go without a name. */
export function requireNames(scanner: Scanner, { items }: ArgumentsStep): void {
  const unnamed = items.length > 1 ? items.find((item) => item.name === undefined) : undefined;
  if (unnamed) throw scanner.expected("a name and '='", unnamed.position, 'Name each of several values.');
}

/** OPEN name *( COMMA name ) CLOSE, as unnamed arguments whose values are paths. */
export function parseNameArguments(scanner: Scanner): ArgumentsStep {
  const parseItem = (): ArgumentsStep['items'][number] => {
    const start = scanner.position;
    return { value: pathOfName(parseIdentifier(scanner), start), position: start };
  };
  const { position } = scanner;
  return { kind: 'arguments', items: parseBracketed(scanner, () => parseList(scanner, parseItem)), position };
}

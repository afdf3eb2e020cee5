import { expectSeparator, parseBracketedList } from '../scanner/punctuation.js';
import type { Scanner } from '../scanner/scanner.js';
import type { ExpressionSyntax, ListSyntax, ObjectSyntax } from '../syntax/expression.js';
import { parseCommonExpression } from './expression.js';

const UNESCAPED = /[^"\\]*/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\dA-Fa-f]{4})/y;

/** array = begin-array [ valueInUrl *( value-separator valueInUrl ) ] end-array */
export function parseArray(scanner: Scanner): ListSyntax {
  const { position } = scanner;
  return { kind: 'list', items: parseBracketedList(scanner, parseValue, '[', ']'), position };
}

/** object = begin-object [ member *( value-separator member ) ] end-object */
export function parseObject(scanner: Scanner): ObjectSyntax {
  const { position } = scanner;
  return { kind: 'object', members: parseBracketedList(scanner, parseMember, '{', '}'), position };
}

/** member = stringInUrl name-separator valueInUrl */
function parseMember(scanner: Scanner): ObjectSyntax['members'][number] {
  const name = parseString(scanner);
  expectSeparator(scanner, ':');
  return { name, value: parseValue(scanner) };
}

/** valueInUrl = stringInUrl / commonExpr */
function parseValue(scanner: Scanner): ExpressionSyntax {
  if (scanner.peek() !== '"') return parseCommonExpression(scanner);
  const { position } = scanner;
  return { kind: 'literal', form: 'string', text: parseString(scanner), position };
}

/** stringInUrl = quotation-mark *charInJSON quotation-mark */
function parseString(scanner: Scanner): string {
  scanner.expect('"');
  let text = '';
  for (;;) {
    text += scanner.match(UNESCAPED) ?? '';
    if (scanner.eat('"')) return text;
    const escape = scanner.match(ESCAPE);
    if (escape === undefined) throw scanner.expected(scanner.peek() ? 'a JSON escape' : 'a closing quote');
    text += JSON.parse(`"${escape}"`) as string;
  }
}

import { isQualified, matchIdentifier, matchName } from '../scanner/names.js';
import { parseList } from '../scanner/punctuation.js';
import type { Scanner } from '../scanner/scanner.js';
import type { LiteralSyntax } from '../syntax/expression.js';
import { matchBareLiteral, type LiteralValue } from './bare-literal.js';
import { parseGeoText } from './geo-literal.js';
import { PREFIXED_FORMS } from './prefixed-literal.js';

const UP_TO_QUOTE = /[^']*/y;
const INT64 = /[-+]?\d{1,19}/y;

/** primitiveLiteral. Consumes nothing when something else stands here. */
export function matchLiteral(scanner: Scanner): LiteralSyntax | undefined {
  const { position } = scanner;
  const value: LiteralValue | undefined =
    scanner.peek() === "'"
      ? { form: 'string', text: parseQuoted(scanner) }
      : (matchBareLiteral(scanner) ?? matchNamedLiteral(scanner));
  if (value) return { kind: 'literal', ...value, position };
  scanner.position = position;
  return undefined;
}

/** stringLiteral = SQUOTE *( SQUOTE-in-string / pchar-no-SQUOTE ) SQUOTE */
export function parseQuoted(scanner: Scanner): string {
  const { position } = scanner;
  while (scanner.eat("'")) {
    scanner.match(UP_TO_QUOTE);
    if (!scanner.eat("'")) {
      const advice = `The string starts at position ${position}; a quote inside it is written twice.`;
      throw scanner.expected('a closing quote', scanner.position, advice);
    }
  }
  return scanner.since(position).slice(1, -1).replaceAll("''", "'");
}

/** null / boolean / nanInfinity, or a prefix and quoted content. */
function matchNamedLiteral(scanner: Scanner): LiteralValue | undefined {
  if (scanner.eat('-')) return matchName(scanner) === 'INF' ? { form: 'double', text: '-INF' } : undefined;
  const name = matchName(scanner);
  const next = scanner.peek();
  if (name === undefined || next === '/' || next === '(') return undefined;
  if (next === "'") return parsePrefixed(scanner, name);
  if (name === 'null') return { form: 'null', text: name };
  if (name === 'NaN' || name === 'INF') return { form: 'double', text: name };
  const text = name.toLowerCase();
  return text === 'true' || text === 'false' ? { form: 'boolean', text } : undefined;
}

function parsePrefixed(scanner: Scanner, name: string): LiteralValue {
  if (isQualified(name)) return { form: 'enum', text: parseEnumMembers(scanner), typeName: name };
  const prefix = name.toLowerCase();
  if (prefix === 'geography' || prefix === 'geometry') return { form: prefix, text: parseGeoText(scanner) };
  const { position } = scanner;
  const form = PREFIXED_FORMS.get(prefix === 'binary' && scanner.settings.isOld ? 'x' : prefix);
  if (!form) {
    const what = "a literal's prefix, such as duration, binary or the qualified name of an enumeration,";
    throw scanner.expected(what, position - name.length);
  }
  const value = form.read(parseQuoted(scanner));
  if (!value) throw scanner.expected(form.description, position + 1);
  return value;
}

/** SQUOTE singleEnumLiteral *( COMMA singleEnumLiteral ) SQUOTE */
function parseEnumMembers(scanner: Scanner): string {
  scanner.expect("'");
  scanner.skipBlanks();
  const members = parseList(scanner, () => {
    const member = matchIdentifier(scanner) ?? scanner.match(INT64)?.replace('+', '');
    if (member === undefined) throw scanner.expected('the name or number of a member');
    return member;
  });
  scanner.expect("'");
  return members.join(',');
}

import { parseQuoted } from '../literals/literal.js';
import { parseBracketed } from '../scanner/punctuation.js';
import type { Scanner } from '../scanner/scanner.js';
import type { SearchSyntax } from '../syntax/query-options.js';

const WORD = /[^ \t\r\n()";]*/y;
const PHRASE = /[^"]+/y;
const END = /[;)]|$/y;
const NEXT_OPTION = /;\s*[$@]?[\p{L}\d_]{1,128}\s*=/uy;

/** searchExpr. NOT binds tightest, then AND, then OR (URL Conventions, section 5.1.8.1). */
export function parseSearch(scanner: Scanner, isNested: boolean): SearchSyntax {
  /** searchOrExpr = RWS "OR" RWS searchExpr */
  const parseOr = (): SearchSyntax => parseRun(scanner, 'or', parseAnd, () => eatOperator('OR'));

  /** searchAndExpr = RWS [ "AND" RWS ] searchExpr */
  const parseAnd = (): SearchSyntax =>
    parseRun(scanner, 'and', parseOperand, () => {
      if (!seesMore() || scanner.lookAhead(() => eatOperator('OR'))) return false;
      eatOperator('AND');
      return true;
    });

  /** searchParenExpr / searchNegateExpr / searchPhrase / searchWord / searchExpr-incomplete */
  function parseOperand(): SearchSyntax {
    const { position } = scanner;
    if (scanner.peek() === '(') return parseBracketed(scanner, parseOr);
    if (eatOperator('NOT')) return { kind: 'not', operand: scanner.depth.nest(parseOperand), position };
    if (scanner.peek() === "'") return { kind: 'term', text: parseQuoted(scanner), position };
    return { kind: 'term', text: scanner.eat('"') ? parsePhrase(scanner) : parseWord(), position };
  }

  /** searchWord = searchChar *( searchChar / SQUOTE ) */
  function parseWord(): string {
    const { position } = scanner;
    do scanner.match(WORD);
    while (seesSemicolonOfWord() && scanner.eat(';'));
    if (scanner.position === position) throw scanner.expected('a search term');
    return scanner.since(position);
  }

  /** Clients that encode a whole `$expand` send its separators as `%3B` too, so there the next option decides. */
  function seesSemicolonOfWord(): boolean {
    const isEscaped = scanner.input.escapedSemicolons?.has(scanner.position) ?? false;
    return isEscaped && !(isNested && scanner.sees(NEXT_OPTION));
  }

  /** RWS, with another operand after it. */
  function seesMore(): boolean {
    return scanner.skipBlanks() && (!scanner.sees(END) || seesSemicolonOfWord());
  }

  /** The three words are operators only before an operand, and terms otherwise. */
  function eatOperator(word: string): boolean {
    const { position } = scanner;
    if ((word === 'NOT' || scanner.skipBlanks()) && scanner.eat(word) && seesMore()) return true;
    scanner.position = position;
    return false;
  }

  return parseOr();
}

/** operand *( operator operand ) */
function parseRun(
  scanner: Scanner,
  kind: 'and' | 'or',
  parseOperand: () => SearchSyntax,
  eatOperator: () => boolean,
): SearchSyntax {
  return scanner.depth.chain(() => {
    const first = parseOperand();
    scanner.skipBlanks();
    const { position } = scanner;
    if (!eatOperator()) return first;
    scanner.depth.wrap();
    const operands = [first];
    do operands.push(scanner.depth.nest(parseOperand));
    while (eatOperator());
    return { kind, operands, position };
  });
}

/** searchPhrase = quotation-mark 1*( qchar-no-AMP-DQUOTE / SP ) quotation-mark */
function parsePhrase(scanner: Scanner): string {
  const text = scanner.match(PHRASE);
  if (text === undefined) throw scanner.expected('a phrase');
  if (!scanner.eat('"')) throw scanner.expected('a closing quote');
  return text;
}

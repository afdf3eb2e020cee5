import type { NameStep, PathSyntax } from '../syntax/expression.js';
import type { Scanner } from './scanner.js';

const LONGEST_NAME = 128;
const LEADING = String.raw`[\p{L}\p{Nl}_]`;
const FOLLOWING = String.raw`[\p{L}\p{Nl}\p{Nd}\p{Mn}\p{Mc}\p{Pc}\p{Cf}]`;
const IDENTIFIER = new RegExp(`${LEADING}${FOLLOWING}{0,${LONGEST_NAME - 1}}`, 'uy');
const NAME_CHARACTER = new RegExp(FOLLOWING, 'uy');
const DOT_AND_NAME = new RegExp(String.raw`\.(?=${LEADING})`, 'uy');

/** odataIdentifier = identifierLeadingCharacter *127identifierCharacter */
export function matchIdentifier(scanner: Scanner): string | undefined {
  const { position } = scanner;
  const name = scanner.match(IDENTIFIER);
  if (name !== undefined && name.length >= LONGEST_NAME && scanner.sees(NAME_CHARACTER)) {
    throw scanner.expected(`a name of at most ${LONGEST_NAME} characters`, position);
  }
  return name;
}

export function parseIdentifier(scanner: Scanner, what = 'a name'): string {
  const name = matchIdentifier(scanner);
  if (name === undefined) throw scanner.expected(what);
  return name;
}

/** [ namespace "." ] odataIdentifier */
export function matchName(scanner: Scanner): string | undefined {
  const { position } = scanner;
  if (matchIdentifier(scanner) === undefined) return undefined;
  while (scanner.peek() === '.' && scanner.match(DOT_AND_NAME)) matchIdentifier(scanner);
  return scanner.since(position);
}

export function parseName(scanner: Scanner, what = 'a name'): string {
  const name = matchName(scanner);
  if (name === undefined) throw scanner.expected(what);
  return name;
}

export const isQualified = (name: string): boolean => name.includes('.');

/** A name, a `$keyword`, or annotationInQuery = AT [ namespace "." ] termName [ HASH annotationQualifier ] */
export function parseNameStep(scanner: Scanner, what = 'a name'): NameStep {
  const { position } = scanner;
  if (scanner.eat('$')) {
    parseIdentifier(scanner, "a keyword after '$'");
  } else if (scanner.eat('@')) {
    parseName(scanner, "a name after '@'");
    if (scanner.eat('#')) parseIdentifier(scanner, 'a qualifier');
  } else {
    parseName(scanner, what);
  }
  return { kind: 'name', name: scanner.since(position), position };
}

export function pathOfName(name: string, position: number): PathSyntax {
  return { kind: 'path', steps: [{ kind: 'name', name, position }], position };
}

/** The word after required blanks, in lower case and not consumed. */
export function peekKeyword(scanner: Scanner): string | undefined {
  return scanner.skipBlanks() ? scanner.lookAhead(matchIdentifier)?.toLowerCase() : undefined;
}

/** RWS keyword BWS */
export function eatKeyword(scanner: Scanner, keyword: string): boolean {
  if (peekKeyword(scanner) !== keyword) return false;
  scanner.position += keyword.length;
  scanner.skipBlanks();
  return true;
}

/** odataIdentifier BWS EQ BWS, as before a parameter's value. */
export function matchAssignedName(scanner: Scanner): string | undefined {
  const { position } = scanner;
  const name = matchIdentifier(scanner);
  scanner.skipBlanks();
  if (name !== undefined && scanner.eat('=')) {
    scanner.skipBlanks();
    return name;
  }
  scanner.position = position;
  return undefined;
}

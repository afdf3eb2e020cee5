import { parseMemberPath } from '../expressions/member-path.js';
import { parseOrderItem } from '../options/expression-items.js';
import { parseIdentifier } from '../scanner/names.js';
import { eatSeparator, expectSeparator, parseList } from '../scanner/punctuation.js';
import type { Scanner } from '../scanner/scanner.js';
import { parsePropertyPath } from './data-path.js';
import { parsePreservingSequence, seesPreservingTransformation } from './transformation.js';

const ROOT = /\$root\//y;
const DISTANCE = /\d+/y;
const ORDER = /preorder|postorder/y;

/** ancestorsTrafo, descendantsTrafo: recHierReference COMMA preservingTrafos [ COMMA 1*DIGIT ] [ COMMA "keep start" ] */
export function parseRelativesArguments(scanner: Scanner): void {
  parseHierarchyReference(scanner);
  expectSeparator(scanner, ',');
  parsePreservingSequence(scanner);
  if (!eatSeparator(scanner, ',')) return;
  const hasDistance = scanner.match(DISTANCE) !== undefined;
  if (hasDistance && !eatSeparator(scanner, ',')) return;
  if (!scanner.eat('keep start'))
    throw scanner.expected(`${hasDistance ? '' : 'a distance or '}'keep start'`);
}

/** traverseTrafo: recHierReference COMMA ( "preorder" / "postorder" ) [ COMMA preservingTrafos ] *( COMMA orderbyItem ) */
export function parseTraverseArguments(scanner: Scanner): void {
  parseHierarchyReference(scanner);
  expectSeparator(scanner, ',');
  if (scanner.match(ORDER) === undefined) throw scanner.expected("'preorder' or 'postorder'");
  if (!eatSeparator(scanner, ',')) return;
  if (scanner.lookAhead(seesPreservingTransformation)) {
    parsePreservingSequence(scanner);
    if (!eatSeparator(scanner, ',')) return;
  }
  parseList(scanner, parseOrderItem);
}

/** rollupRecursive: recHierReference [ COMMA preservingTrafos ] */
export function parseRollupRecursiveArguments(scanner: Scanner): void {
  parseHierarchyReference(scanner);
  if (eatSeparator(scanner, ',')) parsePreservingSequence(scanner);
}

/** recHierReference = rootExpr BWS COMMA BWS recHierQualifier BWS COMMA BWS recHierPropertyPath */
function parseHierarchyReference(scanner: Scanner): void {
  if (!scanner.sees(ROOT)) throw scanner.expected('a path from $root');
  parseMemberPath(scanner);
  expectSeparator(scanner, ',');
  parseIdentifier(scanner, "the hierarchy's qualifier");
  expectSeparator(scanner, ',');
  parsePropertyPath(scanner);
}

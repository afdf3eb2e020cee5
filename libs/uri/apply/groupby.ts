import { eatSeparator, parseBracketed, parseList } from '../scanner/punctuation.js';
import type { Scanner } from '../scanner/scanner.js';
import type { TransformationSyntax } from '../syntax/apply.js';
import type { PathSyntax } from '../syntax/expression.js';
import { parsePropertyPath } from './data-path.js';
import { parseRollupRecursiveArguments } from './hierarchy.js';
import { parseSequence } from './transformation.js';

const ROLLUP = /rollup(?:recursive)?(?=\()/y;

/** groupbyTrafo = "groupby" OPEN BWS groupbyList [ BWS COMMA BWS applyExpr ] BWS CLOSE */
export function parseGroupByArguments(scanner: Scanner, position: number): TransformationSyntax {
  const elements = parseBracketed(scanner, () => parseList(scanner, parseElement));
  const each = parseEach(scanner);
  const rollup = elements.find((element) => typeof element === 'string');
  if (rollup !== undefined) return { kind: 'other', name: rollup, position };
  return {
    kind: 'groupby',
    paths: elements.filter((element) => typeof element !== 'string'),
    ...each,
    position,
  };
}

/** [ BWS COMMA BWS applyExpr ] */
export function parseEach(scanner: Scanner): { readonly each?: readonly TransformationSyntax[] } {
  return eatSeparator(scanner, ',') ? { each: parseSequence(scanner) } : {};
}

/** groupbyElement = groupingProperty / rollupLevels / rollupRecursive. Of a rollup only the name is kept. */
function parseElement(scanner: Scanner): PathSyntax | string {
  const rollup = scanner.match(ROLLUP);
  if (rollup === undefined) return parsePropertyPath(scanner);
  parseBracketed(scanner, rollup === 'rollup' ? parseRollupArguments : parseRollupRecursiveArguments);
  return rollup;
}

/** rollupUnnamedHier / rollupNamedHier: several properties, or the name of a hierarchy. */
function parseRollupArguments(scanner: Scanner): void {
  const levels = parseList(scanner, parsePropertyPath);
  if (levels.length === 1 && levels[0]?.steps.length !== 1) throw scanner.expected("',' and a second level");
}

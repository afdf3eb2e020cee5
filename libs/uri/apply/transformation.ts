import { didYouMean } from '../../edm/index.js';
import { parseArguments } from '../expressions/arguments.js';
import { parseCommonExpression } from '../expressions/expression.js';
import { parseMemberPath } from '../expressions/member-path.js';
import { parseAlias, parseComputeItem, parseOrderItem } from '../options/expression-items.js';
import { parseRowCount } from '../options/scalar-values.js';
import { parseSearch } from '../options/search.js';
import { isQualified, matchName } from '../scanner/names.js';
import { expectSeparator, parseBracketed, parseList, parseSteps, type Rule } from '../scanner/punctuation.js';
import type { Scanner } from '../scanner/scanner.js';
import type { TransformationSyntax } from '../syntax/apply.js';
import { parseAggregateArguments } from './aggregate.js';
import { parseDataPath } from './data-path.js';
import { parseEach, parseGroupByArguments } from './groupby.js';
import { parseRelativesArguments, parseTraverseArguments } from './hierarchy.js';

/** Parses what stands in a transformation's brackets; `position` is that of its name. */
type ArgumentsRule = (scanner: Scanner, position: number) => TransformationSyntax;
type Row = readonly [name: string, rule: ArgumentsRule];

const RANKINGS = ['topcount', 'topsum', 'toppercent', 'bottomcount', 'bottomsum', 'bottompercent'] as const;

/** preservingTrafo: those whose output is a subset of their input. */
const PRESERVING = new Map<string, ArgumentsRule>([
  [
    'filter',
    (scanner, position) => ({ kind: 'filter', predicate: parseCommonExpression(scanner), position }),
  ],
  ['search', (scanner, position) => ({ kind: 'search', search: parseSearch(scanner, false), position })],
  [
    'orderby',
    (scanner, position) => ({ kind: 'orderby', items: parseList(scanner, parseOrderItem), position }),
  ],
  ...(['top', 'skip'] as const).map(slice),
  ...RANKINGS.map(ranking),
  treeless('ancestors', parseRelativesArguments),
  treeless('descendants', parseRelativesArguments),
  treeless('traverse', parseTraverseArguments),
]);

/** applyTrafo */
const ALL = new Map<string, ArgumentsRule>([
  ...PRESERVING,
  ['aggregate', parseAggregateArguments],
  [
    'compute',
    (scanner, position) => ({ kind: 'compute', items: parseList(scanner, parseComputeItem), position }),
  ],
  ['concat', parseConcatArguments],
  ['groupby', parseGroupByArguments],
  ...(['join', 'outerjoin'] as const).map(join),
  treeless('nest', parseNestArguments),
  treeless('addnested', parseAddNestedArguments),
]);

/** applyExpr = applyTrafo *( "/" applyTrafo ) */
export function parseSequence(scanner: Scanner): TransformationSyntax[] {
  return parseSteps(scanner, () => parseTransformation(scanner, ALL, 'a transformation'));
}

/** preservingTrafos = preservingTrafo *( "/" preservingTrafo ) */
export function parsePreservingSequence(scanner: Scanner): void {
  parseSteps(scanner, () =>
    parseTransformation(scanner, PRESERVING, 'a transformation that only picks or sorts'),
  );
}

export function seesPreservingTransformation(scanner: Scanner): boolean {
  const name = matchName(scanner) ?? '';
  return name === 'identity' ? scanner.peek() === '/' : PRESERVING.has(name) && scanner.peek() === '(';
}

/** identityTrafo / customFunction / name OPEN BWS arguments BWS CLOSE */
function parseTransformation(
  scanner: Scanner,
  rules: ReadonlyMap<string, ArgumentsRule>,
  what: string,
): TransformationSyntax {
  const { position } = scanner;
  const name = matchName(scanner) ?? '';
  const rule = rules.get(name);
  if (rule) return parseBracketed(scanner, () => rule(scanner, position));
  if (name === 'identity') return { kind: 'identity', position };
  if (!isQualified(name))
    throw scanner.expected(what, position, didYouMean(name, [...rules.keys(), 'identity']));
  parseArguments(scanner, parseCommonExpression);
  return { kind: 'other', name, position };
}

function treeless(name: string, check: Rule<void>): Row {
  return [
    name,
    (scanner, position) => {
      check(scanner);
      return { kind: 'other', name, position };
    },
  ];
}

/** topTrafo, skipTrafo: 1*DIGIT */
function slice(kind: 'top' | 'skip'): Row {
  return [kind, (scanner, position) => ({ kind, count: parseRowCount(scanner, kind), position })];
}

/** topcountTrafo and its family: collectionExpr BWS COMMA BWS commonExpr */
function ranking(kind: (typeof RANKINGS)[number]): Row {
  return [
    kind,
    (scanner, position) => {
      const limit = parseCommonExpression(scanner);
      expectSeparator(scanner, ',');
      return { kind, limit, measure: parseCommonExpression(scanner), position };
    },
  ];
}

/** joinTrafo, outerjoinTrafo: joinProperty asAlias [ BWS COMMA BWS applyExpr ] */
function join(kind: 'join' | 'outerjoin'): Row {
  return [
    kind,
    (scanner, position) => {
      const path = scanner.peek() === '@' ? parseMemberPath(scanner) : parseDataPath(scanner);
      return { kind, path, alias: parseAlias(scanner), ...parseEach(scanner), position };
    },
  ];
}

/** concatTrafo: applyExpr 1*( BWS COMMA BWS applyExpr ) */
function parseConcatArguments(scanner: Scanner, position: number): TransformationSyntax {
  const sequences = parseList(scanner, parseSequence);
  if (sequences.length < 2) throw scanner.expected("',' and a second sequence");
  return { kind: 'concat', sequences, position };
}

/** nestApplyExpr = applyExpr asAlias *( BWS COMMA BWS applyExpr asAlias ) */
function parseNestArguments(scanner: Scanner): void {
  parseList(scanner, () => {
    parseSequence(scanner);
    parseAlias(scanner);
  });
}

/** nestPath BWS COMMA BWS nestApplyExpr */
function parseAddNestedArguments(scanner: Scanner): void {
  parseDataPath(scanner);
  expectSeparator(scanner, ',');
  parseNestArguments(scanner);
}

import { matchIdentifier } from '../scanner/names.js';
import {
  expectSeparator,
  parseBracketed,
  parseBracketedList,
  parseList,
  type Rule,
} from '../scanner/punctuation.js';
import type { Scanner } from '../scanner/scanner.js';
import { NUMBER } from './patterns.js';

const SRID = /SRID=\d{1,5};/iy;
const COORDINATE = new RegExp(`${NUMBER}|NaN|-?INF`, 'iy');

const oneOrMore =
  (item: Rule<unknown>): Rule<unknown> =>
  (scanner) =>
    parseBracketed(scanner, () => parseList(scanner, item));

const anyNumberOf =
  (item: Rule<unknown>): Rule<unknown> =>
  (scanner) =>
    parseBracketedList(scanner, item);

/** polygonData = OPEN ringLiteral *( COMMA ringLiteral ) CLOSE */
const parsePolygonData = oneOrMore(oneOrMore(parsePosition));

const DATA_BY_SHAPE = new Map<string, Rule<unknown>>([
  ['point', parsePointData],
  ['linestring', parseLineStringData],
  ['polygon', parsePolygonData],
  ['multipoint', anyNumberOf(parsePointData)],
  ['multilinestring', anyNumberOf(parseLineStringData)],
  ['multipolygon', anyNumberOf(parsePolygonData)],
  ['geometrycollection', oneOrMore(parseShape)],
]);

/** SQUOTE sridLiteral geoLiteral SQUOTE */
export function parseGeoText(scanner: Scanner): string {
  scanner.expect("'");
  const { position } = scanner;
  if (scanner.match(SRID) === undefined) throw scanner.expected("a reference system such as 'SRID=4326;'");
  scanner.skipBlanks();
  parseShape(scanner);
  const text = scanner.since(position);
  scanner.expect("'");
  return text;
}

/** geoLiteral = collectionLiteral / lineStringLiteral / multiPointLiteral / ... / polygonLiteral */
function parseShape(scanner: Scanner): void {
  const { position } = scanner;
  const parseData = DATA_BY_SHAPE.get(matchIdentifier(scanner)?.toLowerCase() ?? '');
  if (!parseData) throw scanner.expected('a shape such as Point, LineString or Polygon', position);
  scanner.skipBlanks();
  parseData(scanner);
}

/** pointData = OPEN positionLiteral CLOSE */
function parsePointData(scanner: Scanner): void {
  parseBracketed(scanner, parsePosition);
}

/** lineStringData = OPEN positionLiteral 1*( COMMA positionLiteral ) CLOSE */
function parseLineStringData(scanner: Scanner): void {
  parseBracketed(scanner, () => {
    parsePosition(scanner);
    expectSeparator(scanner, ',');
    parseList(scanner, parsePosition);
  });
}

/** positionLiteral = doubleValue SP doubleValue [ SP doubleValue ] [ SP doubleValue ] */
function parsePosition(scanner: Scanner): void {
  let count = 0;
  while (count < 4 && (count === 0 || scanner.skipBlanks()) && scanner.match(COORDINATE)) count++;
  if (count < 2) throw scanner.expected('a coordinate');
}

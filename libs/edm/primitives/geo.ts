import { isJsonObject, type JsonObject, jsonType } from './json-values.js';
import type { PrimitiveType } from './scalar-type.js';

type Check = (coordinates: unknown) => boolean;

const listOf =
  (check: Check, least = 0): Check =>
  (items) =>
    Array.isArray(items) && (items.length === 0 || items.length >= least) && items.every(check);

const isPosition: Check = (position) =>
  Array.isArray(position) && position.length >= 2 && position.length <= 4 && position.every(Number.isFinite);

const isLine = listOf(isPosition, 2);

const isRing: Check = (ring) =>
  Array.isArray(ring) && ring.length >= 4 && isLine(ring) && String(ring[0]) === String(ring.at(-1));

/** RFC 7946, section 3.1. */
const COORDINATES = new Map<unknown, Check>([
  ['Point', isPosition],
  ['LineString', isLine],
  ['Polygon', listOf(isRing)],
  ['MultiPoint', listOf(isPosition)],
  ['MultiLineString', listOf(isLine)],
  ['MultiPolygon', listOf(listOf(isRing))],
]);

const COLLECTION = 'GeometryCollection';
const MAX_NESTING = 8;

/** Only the members that make the shape, in one order, so that equal shapes have equal texts. */
function shapeOf({ type, coordinates, geometries }: JsonObject, depth = 0): JsonObject | undefined {
  if (type !== COLLECTION) return COORDINATES.get(type)?.(coordinates) ? { type, coordinates } : undefined;
  if (!Array.isArray(geometries) || depth >= MAX_NESTING) return undefined;
  const parts = geometries.map((part) => (isJsonObject(part) ? shapeOf(part, depth + 1) : undefined));
  return parts.includes(undefined) ? undefined : { type, geometries: parts };
}

/** A value that names another coordinate system would be misread. */
function isInSystem({ crs }: JsonObject, srid: number): boolean {
  if (crs === undefined || crs === null) return true;
  const name = isJsonObject(crs) && isJsonObject(crs.properties) ? crs.properties.name : undefined;
  return (
    typeof name === 'string' && (name.endsWith(`:${srid}`) || (srid === 4326 && name.endsWith(':CRS84')))
  );
}

const SHAPES = [
  '',
  'Point',
  'LineString',
  'Polygon',
  'MultiPoint',
  'MultiLineString',
  'MultiPolygon',
  'Collection',
] as const;

type GeoTypes<Space extends string> = Record<`${Space}${(typeof SHAPES)[number]}`, PrimitiveType>;

/** `Edm.Geography` or `Edm.Geometry`, and its type for each shape. Values are GeoJSON. */
export function geoTypes<Space extends string>(space: Space, srid: number): GeoTypes<Space> {
  const entries = SHAPES.map((shape) => {
    const wanted = shape === 'Collection' ? COLLECTION : shape;
    const type = jsonType(space + shape, (value) => {
      const fits = (wanted === '' || value.type === wanted) && isInSystem(value, srid);
      const checked = fits ? shapeOf(value) : undefined;
      return checked && JSON.stringify(checked);
    });
    return [space + shape, { ...type, srid }];
  });
  return Object.fromEntries(entries) as GeoTypes<Space>;
}

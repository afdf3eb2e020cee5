const SHAPES = [
  'Point',
  'LineString',
  'Polygon',
  'MultiPoint',
  'MultiLineString',
  'MultiPolygon',
  'GeometryCollection',
];

type Tree = [name: string, ...data: unknown[][]];

/** The GeoJSON for a well-formed literal such as `SRID=4326;Point(1 2)`. */
export function geoJsonOf(literal: string): object {
  const [system = '', shape = ''] = literal.split(';');
  // `Polygon((1 2,3 4))` becomes `["Polygon",[[1,2],[3,4]]]`.
  const tree = shape.replace(/\s*([a-z]+)\s*\(|\(|\)|[^(),]+/gi, (token, name: string | undefined) => {
    if (name) return `["${name}",`;
    if (token === '(' || token === ')') return token === '(' ? '[' : ']';
    return token.trim() && JSON.stringify(token.trim().split(/\s+/).map(Number));
  });
  const crs = { type: 'name', properties: { name: `EPSG:${Number(system.slice('SRID='.length))}` } };
  return { ...shapeOf(JSON.parse(tree.replace(/",]/g, '"]')) as Tree), crs };
}

function shapeOf([name, ...data]: Tree): object {
  const type = SHAPES.find((known) => known.toLowerCase() === name.toLowerCase());
  if (type === 'GeometryCollection') return { type, geometries: data.map((part) => shapeOf(part as Tree)) };
  return { type, coordinates: type === 'Point' ? data[0] : type === 'MultiPoint' ? data.flat() : data };
}

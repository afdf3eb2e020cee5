import { geoJsonOf } from './geo-json.js';

describe('geoJsonOf', () => {
  it.each([
    ['point( -1.5 +2e1 3 )', '{"type":"Point","coordinates":[-1.5,20,3]}'],
    ['LineString(1 2, 3 4)', '{"type":"LineString","coordinates":[[1,2],[3,4]]}'],
    ['Polygon((0 0,1 0,1 1,0 0))', '{"type":"Polygon","coordinates":[[[0,0],[1,0],[1,1],[0,0]]]}'],
    ['MultiPoint((1 2), (3 4))', '{"type":"MultiPoint","coordinates":[[1,2],[3,4]]}'],
    ['MultiPolygon( )', '{"type":"MultiPolygon","coordinates":[]}'],
    [
      'GeometryCollection(Point(1 2), MultiLineString((1 2,3 4)))',
      '{"type":"GeometryCollection","geometries":[{"type":"Point","coordinates":[1,2]},{"type":"MultiLineString","coordinates":[[[1,2],[3,4]]]}]}',
    ],
  ])('reads %s', (shape, json) => {
    const crs = { type: 'name', properties: { name: 'EPSG:4326' } };
    expect(geoJsonOf(`SRID=4326;${shape}`)).toEqual({ ...JSON.parse(json), crs });
  });
});

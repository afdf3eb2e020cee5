import type { ColumnOptions } from 'typeorm';
import { Edm, type PrimitiveType, primitiveTypeNamed } from '../../../edm/index.js';

/** A type, the column types that have it, and the type that they have when unsigned. */
const ROWS: readonly (readonly [PrimitiveType, readonly string[], PrimitiveType?])[] = [
  [Edm.String, ['string', 'varchar', 'char', 'character', 'character varying', 'varying character']],
  [Edm.String, ['nvarchar', 'nchar', 'national varchar', 'national char', 'native character']],
  [Edm.String, ['text', 'tinytext', 'mediumtext', 'longtext', 'citext', 'clob', 'enum', 'simple-enum']],
  [Edm.Boolean, ['boolean', 'bool']],
  [Edm.SByte, ['tinyint'], Edm.Byte],
  [Edm.Int16, ['smallint', 'int2'], Edm.Int32],
  [Edm.Int16, ['year']],
  [Edm.Int32, ['mediumint']],
  [Edm.Int32, ['number', 'int', 'integer', 'int4'], Edm.Int64],
  [Edm.Int64, ['bigint', 'int8'], Edm.Decimal],
  // SQLite's, which is signed in spite of its name.
  [Edm.Int64, ['unsigned big int']],
  [Edm.Decimal, ['decimal', 'dec', 'numeric', 'fixed']],
  [Edm.Double, ['real', 'float', 'float4', 'float8', 'double', 'double precision']],
  [Edm.Date, ['date']],
  [Edm.DateTimeOffset, ['datetime', 'timestamp', 'timestamptz']],
  [Edm.DateTimeOffset, ['timestamp with time zone', 'timestamp without time zone']],
  [Edm.TimeOfDay, ['time', 'time without time zone']],
  [Edm.Guid, ['uuid']],
  [Edm.Binary, ['blob', 'tinyblob', 'mediumblob', 'longblob', 'bytea', 'binary', 'varbinary']],
];

const BY_COLUMN_TYPE = new Map(
  ROWS.flatMap(([signed, names, unsigned = signed]) =>
    names.map((name) => [name, { signed, unsigned }] as const),
  ),
);

/** What TypeORM makes of a column whose type it takes from reflection. */
const BY_CLASS_NAME = new Map([
  ['String', 'varchar'],
  ['Number', 'integer'],
  ['Boolean', 'boolean'],
  ['Date', 'datetime'],
  ['Buffer', 'blob'],
  ['Uint8Array', 'blob'],
]);

/** For the `type` of a TypeORM column in SQLite, PostgreSQL or MariaDB; `undefined` if it has no EDM form. */
export function edmTypeOfColumn(
  columnType: unknown,
  options: { unsigned?: boolean } = {},
): PrimitiveType | undefined {
  const name = typeof columnType === 'function' ? BY_CLASS_NAME.get(columnType.name) : columnType;
  const row = typeof name === 'string' ? BY_COLUMN_TYPE.get(name.toLowerCase()) : undefined;
  return options.unsigned ? row?.unsigned : row?.signed;
}

const SHAPES = new Map([
  ['geometry', ''],
  ['geography', ''],
  ['point', 'Point'],
  ['linestring', 'LineString'],
  ['polygon', 'Polygon'],
  ['multipoint', 'MultiPoint'],
  ['multilinestring', 'MultiLineString'],
  ['multipolygon', 'MultiPolygon'],
  ['geometrycollection', 'Collection'],
]);

/** For a spatial column in one of the two coordinate systems that the model has. */
export function geoTypeOfColumn({
  type,
  srid,
  spatialFeatureType,
  array,
}: ColumnOptions): PrimitiveType | undefined {
  if (typeof type !== 'string' || !SHAPES.has(type) || array) return undefined;
  // PostgreSQL has types of these names that are not spatial.
  if (srid === undefined && (type === 'point' || type === 'polygon')) return undefined;
  const system = srid ?? (type === 'geography' ? Edm.Geography.srid : Edm.Geometry.srid);
  const space = [Edm.Geography, Edm.Geometry].find((each) => each.srid === system);
  return (
    space &&
    primitiveTypeNamed(space.qualifiedName + (SHAPES.get(spatialFeatureType?.toLowerCase() ?? type) ?? ''))
  );
}

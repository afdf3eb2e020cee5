import type { EntityMetadata } from 'typeorm';
import { dataSourceOf } from '../recognition.js';

/** GeoJSON that has been checked. */
interface Shape {
  readonly type: string;
  readonly coordinates?: readonly unknown[];
  readonly geometries?: readonly Shape[];
}

/** A shape as TypeORM's objects hold it. In a spatial column of MariaDB, that is well-known text. */
export function shapeFor(column: EntityMetadata['columns'][number], geoJson: unknown): unknown {
  const { driver } = dataSourceOf(column.entityMetadata);
  const isText = driver.options.type !== 'postgres' && driver.spatialTypes.includes(column.type);
  return isText && typeof geoJson === 'object' && geoJson !== null
    ? wellKnownText(geoJson as Shape)
    : geoJson;
}

function wellKnownText({ type, coordinates = [], geometries }: Shape): string {
  const parts =
    geometries?.map(wellKnownText) ?? (type === 'Point' ? [coordinates] : coordinates).map(textOf);
  return `${type.toUpperCase()}(${parts.join()})`;
}

function textOf(part: unknown): string {
  const items = part as readonly unknown[];
  return typeof items[0] === 'number' ? items.join(' ') : `(${items.map(textOf).join()})`;
}

import type { DataSource, EntityMetadata } from 'typeorm';
import type { DocumentKind, SqlColumn, SqlTransformer } from '../../../sql/index.js';
import { shapeFor } from '../model/shapes.js';

export type ColumnMetadata = EntityMetadata['columns'][number];

type Driver = DataSource['driver'];

const DOCUMENTS = new Map<unknown, DocumentKind>([
  ['json', 'json'],
  ['jsonb', 'json'],
  ['simple-json', 'json'],
  ['simple-array', 'list'],
  ['set', 'list'],
]);

export function sqlColumnOf(column: ColumnMetadata, { driver }: DataSource): SqlColumn {
  // A view's columns have no type, and that of a computed one is only what its property has.
  const isComputed = column.entityMetadata.tableType === 'view' || column.isVirtualProperty;
  const isTyped = isComputed ? typeof column.type === 'string' && column.type !== ('' as string) : true;
  const type = isTyped ? driver.normalizeType(column).toLowerCase() : undefined;
  const document = documentKindOf(column, driver);
  return {
    name: column.databaseName,
    type: column.isArray ? 'array' : type,
    nullable: column.isNullable || isComputed,
    collation: column.collation,
    precision: column.precision ?? undefined,
    scale: column.scale,
    labels: type === 'enum' ? column.enum?.map(String) : undefined,
    document,
    transformer:
      column.transformer && (document ? ownTransformer(column) : driverTransformer(column, driver)),
  };
}

function documentKindOf({ isArray, type }: ColumnMetadata, driver: Driver): DocumentKind | undefined {
  if (isArray && driver.options.type === 'postgres') return 'array';
  return driver.spatialTypes.includes(type) ? 'spatial' : DOCUMENTS.get(type);
}

function driverTransformer(column: ColumnMetadata, driver: Driver): SqlTransformer {
  return {
    from: (stored): unknown => driver.prepareHydratedValue(stored, column),
    to: (value): unknown => driver.preparePersistentValue(value, column),
  };
}

/** Without the driver's own step, which would parse a document a second time. */
function ownTransformer(column: ColumnMetadata): SqlTransformer {
  const steps = [column.transformer ?? []].flat();
  return {
    from: (stored) => steps.reduceRight((value, step): unknown => step.from(value), shapeFor(column, stored)),
    to: (given) => steps.reduce((value, step): unknown => step.to(value), given),
  };
}

import type { DataSource, EntityMetadata, ObjectLiteral, Repository } from 'typeorm';
import type { SqlSource } from '../../sql/index.js';
import { connectionOf } from './query/connection.js';
import { handlerQuery } from './query/handler-query.js';
import { mappingOf } from './query/mapping.js';
import { columnsLeftOut } from './query/selection.js';
import { type Builder, dataSourceOf, isBuilder, isMarked, isRepository } from './recognition.js';

type Contents = Omit<SqlSource, 'connection'>;

const WRITERS = ['Insert', 'Update', 'Delete', 'SoftDelete', 'Relation'].map((kind) => `${kind}QueryBuilder`);

/** What a whole repository holds never changes, unless a virtual column's function writes part of its SQL. */
const wholeRepositories = new WeakMap<EntityMetadata, Contents>();

/** The source for a `Repository` or `SelectQueryBuilder`, which is left as it is. */
export function typeormSource(value: unknown): SqlSource | undefined {
  if (isBuilder(value)) {
    const { queryRunner } = value as unknown as Pick<Repository<ObjectLiteral>, 'queryRunner'>;
    const dataSource = dataSourceOf(value);
    return {
      connection: connectionOf(dataSource, queryRunner),
      sibling: siblingsIn(dataSource),
      ...contentsOf(value),
    };
  }
  if (isMarked(value, ...WRITERS)) {
    throw new TypeError(
      'A handler returned a query builder that writes. Execute it, and return what should be read.',
    );
  }
  if (!isRepository(value)) return undefined;

  const { manager, metadata } = value;
  const own = manager.getRepository(metadata.target);
  // A custom repository may narrow every query that it makes, as by a tenant.
  if (value.createQueryBuilder !== prototypeOf(own).createQueryBuilder)
    return typeormSource(value.createQueryBuilder('entity'));
  const connection = connectionOf(dataSourceOf(manager), value.queryRunner ?? manager.queryRunner);
  const contents =
    wholeRepositories.get(metadata) ?? wholeRepository(metadata, value.createQueryBuilder('entity'));
  if (!hasVirtualColumn(metadata)) wholeRepositories.set(metadata, contents);
  return { connection, sibling: siblingsIn(dataSourceOf(manager)), ...contents };
}

function siblingsIn(dataSource: DataSource): SqlSource['sibling'] {
  return (entityClass) =>
    dataSource.hasMetadata(entityClass) ? typeormSource(dataSource.getRepository(entityClass)) : undefined;
}

function prototypeOf(repository: Repository<ObjectLiteral>): { createQueryBuilder: unknown } {
  return Object.getPrototypeOf(repository) as { createQueryBuilder: unknown };
}

function contentsOf(builder: Builder): Contents {
  const { mainAlias } = builder.expressionMap;
  const leftOut = mainAlias?.hasMetadata
    ? columnsLeftOut(builder, mainAlias.name, mainAlias.metadata)
    : undefined;
  if (!mainAlias || !leftOut) {
    throw new TypeError(
      "A handler returned a query builder that selects no entity. Make it with a repository's createQueryBuilder(), " +
        'and let its select() name the main alias or some of its columns.',
    );
  }
  const rows = handlerQuery(builder, mainAlias.name, mainAlias.metadata);
  return {
    mapping: mappingOf(mainAlias.metadata, dataSourceOf(builder)),
    isOrdered: rows.order.length > 0,
    rows,
    ...leftOut,
  };
}

function wholeRepository(metadata: EntityMetadata, builder: Builder): Contents {
  const contents = contentsOf(builder);
  const { deleteDateColumn, parentEntityMetadata } = metadata as Partial<EntityMetadata>;
  const isTable =
    !contents.isOrdered && !deleteDateColumn && !parentEntityMetadata && !hasVirtualColumn(metadata);
  return isTable ? { ...contents, rows: { table: metadata.tablePath.split('.') } } : contents;
}

function hasVirtualColumn({ columns }: EntityMetadata): boolean {
  return columns.some((each) => each.isVirtualProperty);
}

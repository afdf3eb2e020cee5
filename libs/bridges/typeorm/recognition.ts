import type {
  DataSource,
  EntityManager,
  EntityMetadata,
  ObjectLiteral,
  Repository,
  SelectQueryBuilder,
} from 'typeorm';

export type Builder = SelectQueryBuilder<ObjectLiteral>;

/** TypeORM marks its objects with shared symbols, which hold across copies of the package. */
export function isMarked(value: unknown, ...names: readonly string[]): boolean {
  const mark = (value as { '@instanceof'?: unknown } | null | undefined)?.['@instanceof'];
  return typeof mark === 'symbol' && names.includes(Symbol.keyFor(mark) ?? '');
}

export function isBuilder(value: unknown): value is Builder {
  return isMarked(value, 'SelectQueryBuilder');
}

export function isDataSource(value: unknown): value is DataSource {
  return isMarked(value, 'DataSource');
}

export function isRepository(value: unknown): value is Repository<ObjectLiteral> {
  const { manager, target, createQueryBuilder } = (value ?? {}) as Record<string, unknown>;
  return (
    isMarked(manager, 'EntityManager') && target !== undefined && typeof createQueryBuilder === 'function'
  );
}

/** TypeORM 0.3 calls it `connection`. */
export function dataSourceOf(owner: Builder | EntityManager | EntityMetadata): DataSource {
  const named = owner as unknown as { dataSource?: DataSource; connection: DataSource };
  return named.dataSource ?? named.connection;
}

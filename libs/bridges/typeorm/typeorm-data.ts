import type { DataSource, EntityManager, EntitySchema } from 'typeorm';
import { ODataError, type Class } from '../../edm/index.js';
import type { DataContext, OpenData, ServiceData, TenantOptions } from '../service-data.js';
import { typeormConvention } from './model/typeorm-convention.js';
import { isDataSource } from './recognition.js';
import { TypeormStore } from './store/typeorm-store.js';
import { sqliteLockOf } from './transactions/sqlite-lock.js';
import { beginTransaction, joinTransaction } from './transactions/transaction.js';

type Tenants<Request> = TenantOptions<DataSource, Class | EntitySchema, Request>;

/** A service's `data`: the model follows TypeORM's metadata, and sets with no handler are read from the database. */
export function typeormData<Request = unknown>(
  source: DataSource | TenantOptions<DataSource, Class | EntitySchema, Request>,
): ServiceData {
  if (isDataSource(source)) {
    const entities = Object.values(source.options.entities ?? []);
    return { conventions: [typeormConvention(entities)], open: () => Promise.resolve(source).then(opened) };
  }
  const { entities, resolve } = checked(source);
  return {
    conventions: [typeormConvention(entities)],
    async open(context) {
      const dataSource = await resolve(context as DataContext<Request>);
      if (!dataSource) throw new ODataError('ResourceNotFound', 'There is no database for this request.');
      return opened(dataSource);
    },
  };
}

function checked<Request>(options: Tenants<Request> | undefined): Tenants<Request> {
  if (!Array.isArray(options?.entities) || typeof options.resolve !== 'function') {
    throw new TypeError(
      "typeormData takes a DataSource, or an object with the list 'entities' and the function 'resolve'.",
    );
  }
  const unknown = Object.keys(options).find((key) => key !== 'entities' && key !== 'resolve');
  if (unknown !== undefined)
    throw new TypeError(`typeormData has no option '${unknown}', only 'entities' and 'resolve'.`);
  return options;
}

function opened(dataSource: unknown): OpenData {
  if (!isDataSource(dataSource)) throw new TypeError("The 'resolve' of typeormData must give a DataSource.");
  if (!dataSource.isInitialized) {
    throw new Error(
      'The DataSource of typeormData is not initialized. Await its initialize() before it is used.',
    );
  }
  return dataThrough(dataSource, undefined);
}

function dataThrough(dataSource: DataSource, inTransaction: EntityManager | undefined): OpenData {
  const manager = inTransaction ?? dataSource.manager;
  const lock = sqliteLockOf(dataSource);
  const repositoryOf = (entityClass: Class): unknown =>
    dataSource.hasMetadata(entityClass) ? manager.getRepository(entityClass) : undefined;
  return {
    database: dataSource,
    manager,
    store: new TypeormStore(manager),
    repositoryOf,
    reserve: async () => lock?.acquire(),
    async begin(own) {
      const transaction = joinTransaction(dataSource, own) ?? (await beginTransaction(dataSource));
      return { ...transaction, data: dataThrough(dataSource, transaction.manager) };
    },
  };
}

import type { DataSource, EntityManager, EntitySchema } from 'typeorm';
import { ODataError, type Class } from '../../edm/index.js';
import type { DataContext, OpenData, ServiceData } from '../service-data.js';
import { typeormConvention } from './model/typeorm-convention.js';
import { isDataSource } from './recognition.js';
import { TypeormStore } from './store/typeorm-store.js';
import { sqliteLockOf } from './transactions/sqlite-lock.js';
import { beginTransaction, joinTransaction } from './transactions/transaction.js';

type Resolved = DataSource | null | undefined;

/** For a service whose database depends on the request, as with one for each tenant. */
export interface TypeormDataOptions<Request = unknown> {
  /** The entity classes and schemas that all of the databases have. */
  readonly entities: readonly (Class | EntitySchema)[];
  /** Runs once for a request, after its guards. It gives an initialized data source, which stays the app's to close. Nothing means 404. */
  readonly resolve: (context: DataContext<Request>) => Resolved | Promise<Resolved>;
}

/** A service's `data`: the model follows TypeORM's metadata, and sets with no handler are read from the database. */
export function typeormData<Request = unknown>(
  source: DataSource | TypeormDataOptions<Request>,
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

function checked<Request>(options: TypeormDataOptions<Request> | undefined): TypeormDataOptions<Request> {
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

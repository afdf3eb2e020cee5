import type { ApiVersionId } from '../api-version/index.js';
import type { Class, ClassConvention, EntityType, Scalar, StructuredType } from '../edm/index.js';
import type { SqlSource } from '../sql/index.js';
import type { Store } from '../writes/index.js';
import type { Description } from './tables/described.js';

/** The request for which a database is chosen. Its guards have passed. */
export interface DataContext<Request = unknown> {
  readonly request: Request;
  /** The parameters of the service's route prefix, such as `{database}`. */
  readonly params: Readonly<Record<string, string>>;
  readonly apiVersion: ApiVersionId | undefined;
}

declare const BRIDGED: unique symbol;

/** A service's database, as `typeormData()` and its like make it for the option `data`. It is opaque. */
export interface ServiceData {
  /** Never set. It makes the compiler refuse an ORM's own object here. */
  readonly [BRIDGED]?: never;
  /** @internal */
  readonly conventions: readonly ClassConvention[];
  /** @internal The function that made it, if its writes are left to the app's own handlers. */
  readonly readOnlyBridge?: string;
  /** @internal */
  open(context: DataContext): Promise<OpenData>;
}

/** The database of one request. */
export interface OpenData {
  /** What a handler could return for all the entities of a class; `undefined` if it does not hold that. */
  repositoryOf(entityClass: Class): unknown;
  /** For the queries that do not tell by themselves where their entities are kept. */
  read?(description: Description, type: StructuredType): Promise<SqlSource>;
  /** Without a store: keeps other writers off a row until the transaction ends. Tells whether it holds the source. */
  lock?(type: EntityType, key: readonly Scalar[], source: SqlSource): Promise<boolean>;
  /** Stands for the database, and is the same within a transaction. */
  readonly database: object;
  /** The ORM's own way in, such as TypeORM's `EntityManager`. */
  readonly manager: unknown;
  /** What `EntitySetController` writes with. */
  readonly store?: Store;
  /** Keeps others off a database that has one connection, until the current unit of work ends. */
  reserve(): Promise<void>;
  /** Begins the current unit's transaction, or joins the app's if `own` is a manager of this database in one. */
  begin(own: unknown): Promise<Session>;
}

/** A transaction that has begun. */
export interface Session {
  /** The database as it is within the transaction. */
  readonly data: OpenData;
  commit(): Promise<void>;
  /** Never fails, and may follow a commit that has. */
  rollback(): Promise<void>;
}

/** For a service whose database depends on the request, as with one for each tenant. */
export interface TenantOptions<Db, Entry, Request = unknown> {
  /** The entities that all of the databases have. */
  readonly entities: readonly Entry[];
  /** Runs once for a request, after its guards, and gives one object for each tenant every time. Nothing means 404. */
  readonly resolve: (context: DataContext<Request>) => Db | null | undefined | Promise<Db | null | undefined>;
}

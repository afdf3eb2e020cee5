import type { ApiVersionId } from '../api-version/index.js';
import type { Class, ClassConvention } from '../edm/index.js';
import type { SqlSource } from '../sql/index.js';

/** The request for which a database is chosen. Its guards have passed. */
export interface DataContext<Request = unknown> {
  readonly request: Request;
  /** The parameters of the service's route prefix, such as `{database}`. */
  readonly params: Readonly<Record<string, string>>;
  readonly apiVersion: ApiVersionId | undefined;
}

/** A service's database, as its `data` option gives it. */
export interface ServiceData {
  readonly conventions: readonly ClassConvention[];
  open(context: DataContext): Promise<OpenData>;
}

/** The database of one request. Both methods give `undefined` for a class that it does not hold. */
export interface OpenData {
  sourceOf(entityClass: Class): SqlSource | undefined;
  repositoryOf(entityClass: Class): unknown;
}

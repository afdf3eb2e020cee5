import type { Class } from '../../edm/index.js';
import { type FilterPredicate, parsedOf } from '../../query/index.js';
import type { SqlQuery } from '../../sql/index.js';

/** Shared by the ESM and CommonJS builds. */
const DESCRIBED: unique symbol = Symbol.for('nestjs-versioned-odata.source');

export type Description =
  | { readonly kind: 'table'; readonly entity: Class; readonly where: FilterPredicate | undefined }
  | { readonly kind: 'sql'; readonly query: SqlQuery }
  | { readonly kind: 'select'; readonly select: unknown };

/** What a handler returns in place of rows. The request's query runs on it, in the service's `data`. */
export interface QuerySource {
  readonly [DESCRIBED]: unknown;
}

export function described(description: Description): QuerySource {
  return { [DESCRIBED]: description };
}

/** Undefined for what is no query that only the service's `data` can read. Kysely's are known by their shape. */
export function descriptionOf(value: unknown): Description | undefined {
  if (typeof value !== 'object' || value === null) return undefined;
  if (DESCRIBED in value) return value[DESCRIBED] as Description;
  if (!('toOperationNode' in value && 'execute' in value)) return undefined;
  if ('isSelectQueryBuilder' in value) return { kind: 'select', select: value };
  throw new TypeError(
    'A handler returned a Kysely query that is no select. Execute it, and return what should be read.',
  );
}

/**
 * The entities of a class in the service's `data`, or those of them that fit a predicate.
 *
 * @example tableSource(Order, filter`tenantId eq ${user.tenantId}`)
 */
export function tableSource(entity: Class, ...where: [where?: FilterPredicate]): QuerySource {
  if (typeof entity !== 'function') throw new TypeError('tableSource takes the class of its entities.');
  // A predicate that is undefined by mistake must not open the whole table.
  if (where.length > 0 && !parsedOf(where[0]))
    throw new TypeError('The second argument of tableSource must be made with the tag filter`…`.');
  return described({ kind: 'table', entity, where: where[0] });
}

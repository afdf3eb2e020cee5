import type { DataContext } from '../../bridges/index.js';
import type { FieldOf } from '../../edm/index.js';
import type { FilterPredicate } from '../../query/index.js';
import type { WriteOperation } from '../../writes/index.js';

type Eventually<T> = T | Promise<T>;

/** The request that a policy decides about. The guards of the policy's set have passed. */
export type PolicyContext<Request = unknown> = DataContext<Request>;

/** What a request is about to do to an entity. `action` is any action that is bound to the class. */
export interface WritePolicyContext<Request = unknown> extends PolicyContext<Request> {
  readonly operation: WriteOperation | 'action';
}

/** What each caller may see and change of one class, by every route. A method runs at most once a request. */
export interface EntityPolicy<T = object, Request = unknown> {
  /** The entities that exist for the caller. `true` or nothing is all of them, and `false` none. */
  rows?(context: PolicyContext<Request>): Eventually<FilterPredicate | boolean | undefined>;
  /** Fields that do not exist for the caller. */
  hiddenProperties?(context: PolicyContext<Request>): Eventually<readonly FieldOf<T>[]>;
  /** Fields that the caller sees, and may not set. */
  readOnlyProperties?(context: PolicyContext<Request>): Eventually<readonly FieldOf<T>[]>;
  /** Runs once for each operation. A predicate allows it for the entities that fit, before and after the change. */
  canWrite?(context: WritePolicyContext<Request>): Eventually<FilterPredicate | boolean>;
}

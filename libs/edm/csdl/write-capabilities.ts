import { CAPABILITIES } from '../annotations/vocabularies.js';
import type { Annotations } from '../model/annotations.js';
import { record } from './annotations.js';

/** The changes that a set's handlers take. */
export interface SetWrites {
  readonly insertable: boolean;
  /** The methods that update one entity. */
  readonly updateMethods: readonly ('PATCH' | 'PUT')[];
  readonly deletable: boolean;
  readonly upsertable: boolean;
  /** Whether the set takes a `PATCH` with a delta payload. */
  readonly deltaUpdatable: boolean;
}

/** By the simple name of the term. One entity alone cannot be inserted, so nothing is said of that. */
export function writeCapabilities(writes: SetWrites, isCollection: boolean): Annotations {
  const { insertable, updateMethods, deletable, upsertable, deltaUpdatable } = writes;
  const updatable = updateMethods.length > 0;
  // A client takes PATCH for granted.
  const isPutOnly = updateMethods.join() === 'PUT';
  const isUsual = updatable && !(upsertable || deltaUpdatable || isPutOnly);
  return {
    InsertRestrictions: isCollection && !insertable ? record({ Insertable: false }) : undefined,
    UpdateRestrictions: record({
      Updatable: isUsual ? undefined : updatable,
      Upsertable: upsertable || undefined,
      DeltaUpdateSupported: deltaUpdatable || undefined,
      UpdateMethod: isPutOnly ? { kind: 'EnumMember', text: `${CAPABILITIES}.HttpMethod/PUT` } : undefined,
    }),
    DeleteRestrictions: deletable ? undefined : record({ Deletable: false }),
  };
}

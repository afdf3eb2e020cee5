import type { RequestBody } from '../../formats/index.js';
import type { EntityId, Segment } from '../../query/index.js';
import type { Doors } from '../access/doors.js';
import type { Preconditions } from '../http/preconditions.js';
import { exchangeOf } from './exchange.js';
import type { Found } from './lookup.js';

/** A write whose guards have passed, and whose body has been read and checked. */
export interface WriteRequest {
  readonly method: 'POST' | 'PUT' | 'PATCH' | 'DELETE';
  /** The whole path. A `$id` has become the key before `$ref`. */
  readonly path: readonly Segment[];
  readonly body: RequestBody | undefined;
  /** The related entity that a path ending in `$ref` names, by its key or by `$id`. */
  readonly reference: EntityId | undefined;
  readonly preconditions: Preconditions;
  readonly doors: Doors;
  /** The entity that a read of the path would give this caller. */
  find(path: readonly Segment[]): Promise<Found | undefined>;
}

export function writeOf(request: object): WriteRequest {
  const { write } = exchangeOf(request);
  if (!write) throw new Error('This handler was called outside a write.');
  return write;
}

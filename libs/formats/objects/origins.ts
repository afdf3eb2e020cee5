import type { EntityId } from '../../query/index.js';

/** What is known of an entity that an object made from its row may not show. */
export interface Origin {
  readonly etag: string | undefined;
  readonly container: EntityId['container'];
}

export const ORIGINS = new WeakMap<object, Origin>();

import type { EntityType } from '../../edm/index.js';
import { canonicalPath } from '../../formats/index.js';
import { idAt, isAlternateKey, type Segment } from '../../query/index.js';
import type { Exchange } from '../pipeline/exchange.js';
import type { Lookup } from '../pipeline/lookup.js';

/** The end of the queue for each entity that is being written. */
const queues = new Map<string, Promise<unknown>>();

export function mayHaveETag(type: EntityType | undefined): boolean {
  return type !== undefined && [type, ...type.derivedTypes].some(({ etag }) => etag);
}

/**
 * Lets the app's handlers change an entity that has an ETag one at a time, so that in this process nothing comes
 * between the check and the write. A change set holds locks of the database, so it must not wait here.
 */
export async function inTurn<T>(
  exchange: Exchange,
  lookup: Lookup,
  path: readonly Segment[] | undefined,
  work: () => Promise<T>,
): Promise<T> {
  const type = path?.at(-1)?.target.type as EntityType | undefined;
  if (!path || exchange.transaction || !mayHaveETag(type) || !lookup.readerOf(path)) return work();
  const isCanonical = !path.some((segment) => segment.kind === 'key' && isAlternateKey(segment));
  const id = (isCanonical ? idAt(path) : undefined) ?? (await lookup.find(path))?.id;
  if (!id) return work();

  const name = canonicalPath(id);
  const turn = (queues.get(name) ?? Promise.resolve()).then(work);
  const end = turn.catch(() => undefined);
  queues.set(name, end);
  try {
    return await turn;
  } finally {
    if (queues.get(name) === end) queues.delete(name);
  }
}

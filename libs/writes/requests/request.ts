import type { EntityType } from '../../edm/index.js';
import type { RequestBody } from '../../formats/index.js';
import { type EntityId, entityNotFound, idAt, type Segment } from '../../query/index.js';
import type { Via } from '../address.js';
import type { Precondition } from '../plan/etags.js';
import type { Relation, Write } from '../plan/write.js';
import type { Found } from '../sets.js';

export interface WriteRequest {
  readonly method: 'POST' | 'PUT' | 'PATCH' | 'DELETE';
  readonly path: readonly Segment[];
  readonly body: RequestBody | undefined;
  /** What the headers ask of the addressed entity. */
  readonly precondition: Precondition;
  /** What they ask of a collection, which exists and has no ETag. */
  readonly checkCollection: () => void;
}

/** The entity that the answer may show. */
export type Outcome = { readonly kind: 'created' | 'updated'; readonly id: EntityId } | undefined;

export function bodyOf<Kind extends RequestBody['kind']>(
  { body }: WriteRequest,
  kind: Kind,
): RequestBody & { kind: Kind } {
  if (body?.kind !== kind)
    throw new Error(`This write needs a body of the kind '${kind}', not '${String(body?.kind)}'.`);
  return body as RequestBody & { kind: Kind };
}

export async function entityAt(write: Write, path: readonly Segment[]): Promise<Found> {
  const type = path.at(-1)?.target.type as EntityType;
  const id = idAt(path);
  if (id?.set.kind === 'singleton' && !write.store.holds(type)) return { id, type, key: [] };
  const found = await write.sets.at(path);
  if (!found) throw entityNotFound();
  return found;
}

export async function relationOf(write: Write, { owner, path }: Via): Promise<Relation> {
  return { owner: await entityAt(write, owner), path };
}

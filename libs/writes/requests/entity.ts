import { type EntityType, ODataError } from '../../edm/index.js';
import { type EntityId, entityNotFound } from '../../query/index.js';
import type { Address } from '../address.js';
import { canCreate, createByUpsert } from '../plan/items.js';
import { disconnect } from '../plan/links.js';
import { remove } from '../plan/remove.js';
import { changeBy, update } from '../plan/update.js';
import { containerIn, navigationOf, type Write } from '../plan/write.js';
import { bodyOf, type Outcome, relationOf, type WriteRequest } from './request.js';

type EntityAddress = Address & { kind: 'entity' };

export async function writeEntity(
  write: Write,
  address: EntityAddress,
  request: WriteRequest,
): Promise<Outcome> {
  const { method, precondition } = request;
  const found = await write.sets.at(address.entity);
  if (method !== 'DELETE') {
    if (!found) return upsert(write, address, request);
    const { payload } = bodyOf(request, 'structured');
    await update(write, found, {
      ...changeBy(payload, found, method === 'PUT' ? 'replace' : 'merge'),
      precondition,
    });
    return { kind: 'updated', id: found.id };
  }
  if (!found) throw entityNotFound();
  // The entity that the path came through may refer to this one, and would be in its way.
  const parent = address.via && (await relationOf(write, address.via));
  const link = parent && write.linkOf(parent);
  if (parent && link?.heldBy === 'source' && link.isOptional)
    await disconnect(write, parent, found, 'delete', precondition);
  else await remove(write, found, precondition);
  return undefined;
}

/** Protocol 11.4.4. Where nothing can be created, the entity is simply not found. */
async function upsert(
  write: Write,
  { set, via, key, entity }: EntityAddress,
  request: WriteRequest,
): Promise<Outcome> {
  const parent = via && (await relationOf(write, via));
  const place: EntityId = { set, key, container: containerIn(parent) };
  const isOffered = (place.container && !write.sets.hasRules('create', place)) ?? false;
  const { media } = entity.at(-1)?.target.type as EntityType;
  if (media || !canCreate(place) || !(isOffered || write.sets.offers('create', place)))
    throw entityNotFound();
  if (parent && write.sets.isReadOnly(navigationOf(parent.path))) throw entityNotFound();
  const { payload } = bodyOf(request, 'structured');
  const create = async (): Promise<Outcome> => {
    request.precondition(undefined);
    return { kind: 'created', id: (await createByUpsert(write, { set, parent, key, payload })).id };
  };
  // The entity may be there, and kept from the caller by its set's query or a policy.
  if (key.length > 0 && !parent && (await write.store.load(set.type, key, { lock: false })))
    throw entityNotFound();
  if (!(await write.sets.isRestricted(set.type))) return create();
  // Why it could not be created would tell a key that is free from one that is another's.
  return create()
    .then((outcome) => write.requireAllVisible().then(() => outcome))
    .catch((error: unknown) => {
      throw error instanceof ODataError && error.status < 500 ? entityNotFound() : error;
    });
}

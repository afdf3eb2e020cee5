import { type EntitySet, type EntityType, isOfType, ODataError } from '../../edm/index.js';
import { canonicalPath, type LinkChange, type RelatedItem } from '../../formats/index.js';
import type { EntityId } from '../../query/index.js';
import type { Address } from '../address.js';
import { create } from '../plan/create.js';
import { matchingNested } from '../plan/etags.js';
import { applyItem } from '../plan/items.js';
import { changeRelation } from '../plan/relations.js';
import { remove } from '../plan/remove.js';
import { update } from '../plan/update.js';
import { emptyPayload } from '../plan/values.js';
import { containerIn, gone, invalidReference, type Relation, type Write } from '../plan/write.js';
import type { Found } from '../sets.js';
import { setStream } from './part.js';
import { bodyOf, type Outcome, relationOf, type WriteRequest } from './request.js';

/** POST creates an entity, and PATCH applies a delta in the order in which it was sent. */
export async function writeCollection(
  write: Write,
  { set, via }: Address & { kind: 'collection' },
  request: WriteRequest,
): Promise<Outcome> {
  const { method, path, body } = request;
  const parent = via && (await relationOf(write, via));
  request.checkCollection();
  const type = path.at(-1)?.target.type as EntityType;
  if (method === 'PATCH') {
    for (const item of bodyOf(request, 'delta').items) {
      if (path.at(-1)?.kind === 'cast') await requireOfType(write, type, parent, item);
      await applyDeltaItem(write, set, parent, item);
    }
    return undefined;
  }
  const { media } = type;
  const { id } = await create(
    write,
    body?.kind === 'media' && media
      ? {
          set,
          parent,
          payload: emptyPayload(type),
          edit: (entity) => {
            setStream(entity, [], media, body);
          },
        }
      : { set, parent, payload: bodyOf(request, 'structured').payload },
  );
  return { kind: 'created', id };
}

/** Behind a cast, an entity of another type is not there. An item with a payload is held to its own type. */
async function requireOfType(
  write: Write,
  type: EntityType,
  parent: Relation | undefined,
  item: RelatedItem | LinkChange,
): Promise<void> {
  if ('payload' in item) return;
  const id = 'relationship' in item ? item.source : item.id;
  const found = await write.sets.find({ ...id, container: id.container ?? containerIn(parent) });
  if (found && !isOfType(found.type, type))
    throw new ODataError(
      'EntityNotFound',
      `${canonicalPath(found.id)} is no ${type.name}. Leave out the cast.`,
    );
}

async function applyDeltaItem(
  write: Write,
  set: EntitySet,
  parent: Relation | undefined,
  item: RelatedItem | LinkChange,
): Promise<void> {
  if ('relationship' in item) await changeLink(write, item);
  else if (parent) await changeRelation(write, parent, { replaces: false, items: [item] }, 'merge');
  else if (item.kind !== 'removed') await applyItem(write, { set }, item, 'merge');
  else if (item.id.set !== set)
    throw invalidReference(`${canonicalPath(item.id)} is not one of ${set.name}.`);
  else await remove(write, await named(write, item.id), matchingNested(item.etag));
}

async function changeLink(write: Write, { kind, source, relationship, target }: LinkChange): Promise<void> {
  if (!target && (kind === 'addedLink' || relationship.isCollection))
    throw new ODataError('InvalidReference', `A link of ${relationship.name} needs a target.`);
  const item: RelatedItem | undefined =
    target &&
    (kind === 'addedLink'
      ? { kind: 'reference', id: target }
      : { kind: 'removed', id: target, reason: 'changed' });
  await update(write, await named(write, source), {
    precondition: matchingNested(undefined),
    relations: [[[relationship], { replaces: !item, items: item ? [item] : [] }]],
    mode: 'link',
  });
}

async function named(write: Write, id: EntityId): Promise<Found> {
  const found = await write.sets.find(id);
  if (!found) throw gone({ id });
  return found;
}

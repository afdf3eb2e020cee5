import { type EntitySet, type EntityType, isOfType, ODataError, type Scalar } from '../../edm/index.js';
import {
  canonicalPath,
  foreignKeysIn,
  type RelatedItem,
  type StructuredPayload,
} from '../../formats/index.js';
import type { EntityId, KeyPart } from '../../query/index.js';
import type { Found } from '../sets.js';
import type { PropertyPath } from '../store.js';
import { create, type Creation } from './create.js';
import { matchingNested } from './etags.js';
import { isSameValue } from './foreign-keys.js';
import { connect, isRelated } from './links.js';
import { changeBy, update } from './update.js';
import { isKey, type Mode } from './values.js';
import { containerIn, gone, invalidReference, navigationOf, type Relation, type Write } from './write.js';

type Item = Exclude<RelatedItem, { kind: 'removed' }>;

/** Where an item of a body belongs. */
export interface ItemPlace {
  readonly set: EntitySet;
  /** The navigation property that it was sent for; none in a delta for a whole set. */
  readonly path?: PropertyPath;
  /** Absent where the caller makes the link itself. */
  readonly parent?: Relation;
}

/** A reference is linked, and an entity is changed if it exists and else created (Protocol 11.4.3.1). */
export async function applyItem(write: Write, place: ItemPlace, item: Item, mode: Mode): Promise<Found> {
  const { set, parent } = place;
  // In a deep insert a key that is taken is a conflict, not a wish to change that entity.
  const isNew = mode === 'create' && item.kind === 'entity' && !item.payload.id;
  if (isNew) return create(write, { set, parent, payload: item.payload });

  const found = await existing(write, place, item);
  const payload = item.kind === 'entity' ? item.payload : undefined;
  if (!found) {
    const sent = payload as StructuredPayload;
    const id = idIn(place, sent);
    matchingNested(sent.etag)(undefined);
    if (id && !canCreate(id)) throw place.path ? invalidReference(gone({ id }).message) : gone({ id });
    return createByUpsert(write, { set, parent, payload: sent, key: id?.key });
  }

  if (place.path && !navigationOf(place.path).containsTarget) await write.sets.admitLink(found.id);
  const change =
    payload && saysMoreThanKey(payload, mode)
      ? {
          ...changeBy(payload, found, mode === 'replace' ? mode : 'merge'),
          precondition: matchingNested(payload.etag),
        }
      : undefined;
  if (parent && !(await isRelated(write, parent, found))) {
    if (navigationOf(parent.path).containsTarget)
      throw invalidReference(
        `${canonicalPath(found.id)} is contained in another entity, and cannot be moved.`,
      );
    await connect(write, parent, found, change);
  } else if (change) await update(write, found, change);
  return found;
}

/** The entity that an item names. Only a reference must name one that exists. */
export async function existing(write: Write, place: ItemPlace, item: Item): Promise<Found | undefined> {
  const { set, path } = place;
  const id = item.kind === 'reference' ? item.id : idIn(place, item.payload);
  if (!id) return undefined;
  if (id.set !== set) throw invalidReference(`${canonicalPath(id)} is not one of ${set.name}.`);
  if (item.kind === 'reference' && path) return write.referenced(id, set, path);
  const found = await write.sets.find(id);
  if (!found && item.kind === 'reference') throw gone({ id });
  if (found && path && !isOfType(found.type, navigationOf(path).type))
    throw invalidReference(`${canonicalPath(id)} is no ${navigationOf(path).type.name}.`);
  if (found && item.kind === 'entity') requireSameKey(found, item.payload);
  return found;
}

/** A client cannot choose a key that the service generates (Protocol 11.4.4). An alternate key leaves that free. */
export function canCreate({ set, key }: EntityId): boolean {
  return set.kind !== 'singleton' && key.every(({ property }) => !property.computed);
}

export async function createByUpsert(write: Write, creation: Creation): Promise<Found> {
  const { payload, parent, key = [] } = creation;
  if (payload.isNew) return create(write, creation);
  const inherited = (parent && navigationOf(parent.path).partner?.constraints) ?? [];
  const supplied = inherited.map(({ property }) => property);
  return create(write, { ...creation, payload: await write.sets.checkAsNew(payload, key, supplied) });
}

/** By its id, else by its key, of which a part may be its parent's or come from a bind. */
function idIn(
  { set, parent }: ItemPlace,
  { id, values, relations }: StructuredPayload,
): EntityId | undefined {
  const navigation = parent && navigationOf(parent.path);
  const container = containerIn(parent);
  if (id) return { ...id, container: id.container ?? container };
  if (set.kind === 'singleton' || (container && !navigation?.isCollection))
    return { set, key: [], container };
  const bound = new Map([...relations].flatMap(([via, relation]) => foreignKeysIn(via, relation)));
  const key = set.type.key.flatMap((property): KeyPart[] => {
    const referenced = navigation?.partner?.constraints.find(
      (each) => each.property === property,
    )?.referenced;
    const inherited = parent?.owner.key.find((part) => part.property === referenced)?.value;
    const value = ((values.get(property) ?? bound.get(property)) as Scalar | null | undefined) ?? inherited;
    return value === undefined ? [] : [{ property, value }];
  });
  return key.length === set.type.key.length ? { set, key, container } : undefined;
}

function saysMoreThanKey(
  { type, values, dynamic, relations, echoed, etag }: StructuredPayload,
  mode: Mode,
): boolean {
  const hasValues = [...values.keys()].some((property) => mode === 'replace' || !isKey(type, property));
  return hasValues || Boolean(echoed?.size) || dynamic.size > 0 || relations.size > 0 || etag !== undefined;
}

function requireSameKey(found: Found, { type, values, id }: StructuredPayload): void {
  const other = found.key.find(({ property, value }) => {
    const sent = values.get(property) as Scalar | null | undefined;
    return id && sent !== undefined && !isSameValue(property, sent, value);
  });
  if (other) {
    throw new ODataError(
      'InvalidReference',
      `The id and the key ${other.property.name} of one ${(type as EntityType).name} name different entities.`,
    );
  }
}

import { type EntitySet, type EntityType, ODataError, type ScalarProperty } from '../../edm/index.js';
import type { StructuredPayload } from '../../formats/index.js';
import type { EntityId, KeyPart } from '../../query/index.js';
import type { Found } from '../sets.js';
import type { StoredEntity } from '../store.js';
import { admit } from './admission.js';
import { ForeignKeys, watch } from './foreign-keys.js';
import { connect } from './links.js';
import { changeRelations, findTargets, pointAt } from './relations.js';
import { assign, relationsIn } from './values.js';
import { navigationOf, type Relation, type Write } from './write.js';

export interface Creation {
  readonly set: EntitySet;
  readonly payload: StructuredPayload;
  /** What the new entity is related to, by the request's path or by its place in the body. */
  readonly parent?: Relation;
  /** From the URL or id of an upsert. It wins over the payload. */
  readonly key?: readonly KeyPart[];
  /** Sets what a payload cannot hold. */
  readonly edit?: (entity: StoredEntity) => void;
}

/** Writes in the order that foreign keys need: what the entity refers to, the entity, and what refers to it. */
export async function create(write: Write, creation: Creation): Promise<Found> {
  const { set, payload, parent, key = [] } = creation;
  const type = payload.type as EntityType;
  const hook = await admit(write, 'create', placeOf(creation, []));
  await write.sets.permit('create', type);
  write.sets.requireUnchanged(payload, undefined);
  const relations = relationsIn(payload);
  const targets = await findTargets(write, { set, type }, relations, 'create');

  const entity = write.store.create(type);
  const foreignKeys = new ForeignKeys(type, entity);
  assign(entity, [], payload, 'create');
  creation.edit?.(entity);
  for (const { property, value } of key) entity.set([property], value);
  const requireKeyKept = watch(
    entity,
    key.map(({ property }) => property),
    contradicts,
  );
  await pointAt(write, entity, targets);
  const settled = targets.map(({ path }) => navigationOf(path));

  const link = parent && write.linkOf(parent);
  if (parent && link?.heldBy === 'target') {
    const { partner } = navigationOf(parent.path);
    const requireSame = watch(entity, givenIn(type, entity, payload), contradicts);
    link.point(entity, await write.load(parent.owner));
    requireSame();
    if (partner) settled.push(partner);
  }
  requireKeyKept();
  await foreignKeys.requireTargets(write, set, settled);
  await hook(entity);
  await entity.insert();

  const ownKey = keyOf(type, entity);
  const created = { id: placeOf(creation, ownKey), type, key: ownKey };
  write.note(created, 'create');
  if (parent && link?.heldBy !== 'target') await connect(write, parent, created);
  await changeRelations(write, created, relations, 'create');
  return created;
}

function contradicts(name: string): string {
  return `${name} contradicts the entity that this one is related to. Leave it out.`;
}

/** The scalars that the client has given a value, itself or by a bind. */
function givenIn(
  type: EntityType,
  entity: StoredEntity,
  { values, relations }: StructuredPayload,
): ScalarProperty[] {
  const bound = [...relations.keys()].flatMap(({ constraints }) =>
    constraints.map(({ property }) => property),
  );
  return [...type.properties.values()].filter(
    (property): property is ScalarProperty =>
      property.kind === 'structural' &&
      property.type.kind !== 'complex' &&
      !property.isCollection &&
      (values.has(property) || bound.includes(property as ScalarProperty)) &&
      entity.valueOf([], property as ScalarProperty) !== null,
  );
}

function placeOf({ set, parent }: Creation, key: readonly KeyPart[]): EntityId {
  if (set.kind !== 'contained') return { set, key: set.kind === 'singleton' ? [] : key };
  const navigation = parent && navigationOf(parent.path);
  if (!parent || !navigation?.containsTarget)
    throw new ODataError('NotImplemented', `${set.name} are created at the path of their container.`);
  return {
    set,
    key: navigation.isCollection ? key : [],
    container: { id: parent.owner.id, path: parent.path },
  };
}

function keyOf(type: EntityType, entity: StoredEntity): KeyPart[] {
  return type.key.map((property) => {
    const value = entity.valueOf([], property);
    if (value === null) throw new Error(`A new ${type.name} has no value for its key '${property.field}'.`);
    return { property, value };
  });
}

import { isOfType, type NavigationProperty, ODataError, type ScalarProperty } from '../../edm/index.js';
import { canonicalPath, type RelationPayload, type StructuredPayload } from '../../formats/index.js';
import type { Found } from '../sets.js';
import type { PropertyPath, StoredEntity } from '../store.js';
import { admit } from './admission.js';
import type { Precondition } from './etags.js';
import { ForeignKeys, watch } from './foreign-keys.js';
import { changeRelations, findTargets, pointAt, type Pointer } from './relations.js';
import { assign, type Mode, relationsIn } from './values.js';
import { navigationOf, type Write } from './write.js';

/** Any change to one entity. Whatever the request's form, it comes to this. */
export interface Change {
  readonly precondition?: Precondition;
  /** What the request has sent for the entity. */
  readonly payload?: StructuredPayload;
  readonly edit?: (entity: StoredEntity) => void;
  readonly relations?: readonly (readonly [PropertyPath, RelationPayload])[];
  /** For the entities in `relations`. */
  readonly mode?: Mode;
  /** A foreign key to set, where the link is made from its other end. */
  readonly pointer?: Pointer;
}

export function changeBy(payload: StructuredPayload, entity: Found, mode: Mode): Change {
  if (!isOfType(entity.type, payload.type)) {
    throw new ODataError(
      'ConstraintViolated',
      `${canonicalPath(entity.id)} is of the type ${entity.type.name}, which cannot be changed to ${payload.type.name}.`,
    );
  }
  return {
    payload,
    edit: (stored) => {
      assign(stored, [], payload, mode);
    },
    relations: relationsIn(payload),
    mode,
  };
}

/** The row is locked from before its precondition is checked until the transaction ends. */
export async function update(write: Write, found: Found, change: Change): Promise<void> {
  const { id, type } = found;
  const { relations = [], mode = 'merge', pointer } = change;
  const hook = await admit(write, 'update', id);
  const { current, stored } = await write.hold(found);
  if (!write.has(found)) await write.sets.permit('update', type, id);
  change.precondition?.(current);
  if (change.payload) write.sets.requireUnchanged(change.payload, stored.object);
  write.note(found, 'update');

  const targets = await findTargets(write, { set: id.set, type }, relations, mode);
  // What was written for the targets may have led back to this entity.
  const entity = targets.length > 0 ? await write.load(found) : stored;
  const foreignKeys = new ForeignKeys(type, entity);
  const requireFixedKept = watch(
    entity,
    fixedIn(found),
    (name) => `This would change ${name} of ${canonicalPath(id)}, which never changes.`,
  );
  change.edit?.(entity);
  const pointers = pointer ? [...targets, pointer] : targets;
  await pointAt(write, entity, pointers);
  requireFixedKept();

  const settled: NavigationProperty[] = targets.map(({ path }) => navigationOf(path));
  await foreignKeys.requireTargets(
    write,
    id.set,
    pointer?.navigation ? [...settled, pointer.navigation] : settled,
  );
  await hook(entity);
  await entity.update();
  await changeRelations(write, found, relations, mode);
}

/** For an entity whose links or contents change: its guards, its hook and its version, once a request. */
export async function touch(write: Write, entity: Found): Promise<void> {
  if (!write.has(entity)) await update(write, entity, {});
}

/** The key, what is immutable, and the foreign key by which a contained entity stays in its container. */
function fixedIn({ id, type }: Found): ScalarProperty[] {
  const toContainer = id.set.container?.property.partner?.constraints.map(({ property }) => property) ?? [];
  const immutable = [...type.properties.values()].filter(
    (property): property is ScalarProperty =>
      property.kind === 'structural' &&
      property.immutable === true &&
      property.type.kind !== 'complex' &&
      !property.isCollection,
  );
  return [...type.key, ...immutable, ...toContainer];
}

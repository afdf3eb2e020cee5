import type { Found } from '../sets.js';
import { admit } from './admission.js';
import type { Precondition } from './etags.js';
import type { Write } from './write.js';

/** `before` runs once the entity is known to be deletable, while it can still be found. */
export async function remove(
  write: Write,
  found: Found,
  precondition?: Precondition,
  before?: () => Promise<void>,
): Promise<void> {
  const finish = await beginRemoval(write, found, precondition);
  await before?.();
  await finish();
}

/** What an entity contains goes with it: first what refers to it, and last what it refers to. */
async function beginRemoval(
  write: Write,
  found: Found,
  precondition?: Precondition,
): Promise<() => Promise<void>> {
  const hook = await admit(write, 'delete', found.id);
  const { current, stored } = await write.hold(found);
  await write.sets.permit('delete', found.type, found.id);
  precondition?.(current);
  await hook(stored);
  // The contents need no further leave from their container.
  write.note(found, 'delete');

  const afterwards: (() => Promise<void>)[] = [];
  for (const property of stored.isSoftDeleted ? [] : found.type.properties.values()) {
    if (property.kind !== 'navigation' || !property.containsTarget) continue;
    const { heldBy } = write.store.linkOf(found.type, [property]);
    for (const content of await write.sets.related(found, [property])) {
      if (heldBy === 'source') afterwards.push(await beginRemoval(write, content));
      else await remove(write, content);
    }
  }
  return async () => {
    await stored.remove();
    for (const finish of afterwards) await finish();
    write.forget(found);
  };
}

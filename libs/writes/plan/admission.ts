import type { EntityId } from '../../query/index.js';
import type { Hook, WriteOperation } from '../sets.js';
import { touch } from './update.js';
import type { Write } from './write.js';

const NO_HOOK: Hook = () => Promise.resolve();

/** To change what an entity contains is to change that entity, unless the contained set has a controller. */
export async function admit(write: Write, operation: WriteOperation, place: EntityId): Promise<Hook> {
  const { container } = place;
  const owner =
    container && !write.sets.hasRules(operation, place) && (await write.containerOf(container.id));
  if (!owner) return write.sets.admit(operation, place);
  await touch(write, owner);
  return NO_HOOK;
}

import type { RelationPayload } from '../../formats/index.js';
import type { Address } from '../address.js';
import { update } from '../plan/update.js';
import type { Write } from '../plan/write.js';
import { bodyOf, entityAt, type Outcome, type WriteRequest } from './request.js';

/** A change of links is a change of the entity that they start from, whichever row holds them. */
export async function writeReferences(
  write: Write,
  { via, member }: Address & { kind: 'references' },
  request: WriteRequest,
): Promise<Outcome> {
  const { method, precondition } = request;
  const owner = await entityAt(write, via.owner);
  const ids = method === 'DELETE' ? [] : bodyOf(request, 'references').ids;
  const payload: RelationPayload = member
    ? {
        replaces: false,
        items: [{ kind: 'removed', id: (await entityAt(write, member)).id, reason: 'changed' }],
      }
    : { replaces: method !== 'POST', items: ids.map((id) => ({ kind: 'reference', id })) };
  await update(write, owner, { precondition, relations: [[via.path, payload]], mode: 'link' });
  return undefined;
}

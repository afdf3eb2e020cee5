import { ODataError } from '../../edm/index.js';
import type { RelationPayload } from '../../formats/index.js';
import type { Address } from '../address.js';
import { update } from '../plan/update.js';
import { navigationOf, type Write } from '../plan/write.js';
import { bodyOf, entityAt, type Outcome, type WriteRequest } from './request.js';

/** A change of links is a change of the entity that they start from, whichever row holds them. */
export async function writeReferences(
  write: Write,
  { via, member }: Address & { kind: 'references' },
  request: WriteRequest,
): Promise<Outcome> {
  const { method, path, precondition } = request;
  const owner = await entityAt(write, via.owner);
  const { name, type } = navigationOf(via.path);
  if (!member && method !== 'POST' && path.at(-2)?.target.type !== type)
    throw new ODataError('NotImplemented', `The links of ${name} are replaced whole. Leave out the cast.`);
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

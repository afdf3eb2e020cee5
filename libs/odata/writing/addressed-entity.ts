import { ODataError, type EntityType } from '../../edm/index.js';
import { entityNotFound, type Segment } from '../../query/index.js';
import { entityParameterOf } from '../decorators/metadata.js';
import type { Preconditions } from '../http/preconditions.js';
import type { Exchange } from '../pipeline/exchange.js';
import type { Found, Lookup } from '../pipeline/lookup.js';
import type { WriteRequest } from '../pipeline/write-request.js';
import type { WritePolicyContext } from '../policies/entity-policy.js';
import { requireWritable } from '../policies/write-permission.js';
import { loadStored, lockRow } from './stored-entity.js';
import { ownerIn, type WriteTarget } from './write-target.js';

type Path = readonly Segment[];

/** What was there before a write. Neither holds where that was not looked for. */
export interface Addressed {
  readonly found?: Found;
  readonly isMissing?: boolean;
}

/** What must hold before the app's own write handler runs: its entity is one that the caller sees, and is unchanged. */
export async function checkAddressed(
  exchange: Exchange,
  lookup: Lookup,
  { kind, entity: path }: WriteTarget,
  { preconditions }: Pick<WriteRequest, 'preconditions'>,
  operation?: WritePolicyContext['operation'],
): Promise<Addressed> {
  const { controller, methodName } = exchange.handler;
  const parameter = entityParameterOf(controller.type, methodName);
  // The conditions of a create are about the collection, which has no ETag.
  if (kind === 'create' || !path) preconditions.check(undefined, true);
  if (!path) return {};
  const type = path.at(-1)?.target.type as EntityType;

  if (!parameter && !lookup.mustFind(path)) {
    await requireOwner(lookup, path);
    if (operation) await requireWritable(exchange, type, operation);
    if (kind !== 'create') checkUnseen(preconditions, type);
    return {};
  }
  let found = await lookup.find(path);
  // Once the row is locked, what is read of it holds until the handler has written.
  const toLock = found?.etag !== undefined && exchange.transaction ? found : undefined;
  const locked = toLock && (await loadStored(exchange, toLock, true));
  if (locked ?? (toLock && (await lockRow(exchange, toLock)))) found = await lookup.find(path);
  if (!found) {
    // Under a row rule, the handler could not tell a key that is free from one that is another's.
    if (!parameter?.optional || kind !== 'entity' || exchange.rules.restricts(type)) throw entityNotFound();
    await requireOwner(lookup, path);
  }
  if (operation)
    await (found
      ? requireWritable(exchange, found.type, operation, () => lookup.find(path))
      : requireWritable(exchange, type, 'create'));
  if (kind !== 'create') preconditions.check(found?.etag, found !== undefined, found?.type);
  if (parameter && found) {
    const stored = found.type.storedClass
      ? undefined
      : (locked ?? (await loadStored(exchange, found, false)));
    exchange.entity = stored ?? found.entity();
  }
  return { found, isMissing: !found };
}

/** The nearest entity on the way that a handler reads. */
async function requireOwner(lookup: Lookup, path: Path): Promise<void> {
  const owner = ownerIn(path);
  if (!owner) return;
  if (!lookup.mustFind(owner)) await requireOwner(lookup, owner);
  else if (!(await lookup.find(owner))) throw entityNotFound();
}

/** With no handler that reads the entity, only the write's own can tell whether it exists. */
function checkUnseen(preconditions: Preconditions, type: EntityType): void {
  if (preconditions.needsEntity) {
    const message =
      'The condition cannot be checked, since no handler reads this entity. Send If-Match: *, or none.';
    throw new ODataError('NotImplemented', message);
  }
  preconditions.check(undefined, true, type);
}

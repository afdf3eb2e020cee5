import { ODataError } from '../../edm/index.js';
import { AS_INSTANCES, canonicalPath, toObjects } from '../../formats/index.js';
import { type EntityId, entityNotFound, type OperationSegment, type Segment } from '../../query/index.js';
import type { QueryOptionsSyntax } from '../../uri/index.js';
import { Preconditions } from '../http/preconditions.js';
import type { Exchange } from '../pipeline/exchange.js';
import { FOR_APP, type Lookup, type Reading } from '../pipeline/lookup.js';
import { objectsAt } from '../pipeline/object-at.js';
import { requireWritable } from '../policies/write-permission.js';
import { checkAddressed } from '../writing/addressed-entity.js';
import { entityIn } from '../writing/write-target.js';
import { idOfObject } from './entity-keys.js';
import { takesBinding } from './operation-routes.js';

/**
 * Before an operation runs, what it is bound to must be something that the caller sees, and unchanged. This fills
 * `@ODataEntity()`, and gives the id of a single entity.
 */
export async function checkBinding(
  exchange: Exchange,
  lookup: Lookup,
  { operation, reachedBy }: OperationSegment,
  start: readonly Segment[],
  { aliases }: QueryOptionsSyntax,
): Promise<EntityId | undefined> {
  const path = reachedBy ?? start;
  const { headers } = exchange.request;
  // A function changes nothing, so it never demands a condition, and `If-None-Match` is about its result.
  const preconditions = new Preconditions(
    operation.kind === 'action' ? headers : { 'if-match': headers['if-match'] ?? '*' },
  );
  const writes = operation.kind === 'action' ? 'action' : undefined;
  const takes = takesBinding(exchange.handler);
  if ((reachedBy || takes) && !lookup.readerOf(path)) {
    const message = `${operation.name} needs what it is bound to, and no handler reads that path.`;
    throw new ODataError('NotImplemented', message);
  }

  if (operation.binding?.isCollection === false) {
    const target = { kind: 'other', entity: path, shown: undefined } as const;
    const { found } = await checkAddressed(exchange, lookup, target, { preconditions }, writes);
    return found?.id;
  }
  const type = path.at(-1)?.target.type;
  const read = (): Promise<Reading | undefined> => lookup.read(path, { aliases }, FOR_APP);
  const given = takes ? entitiesIn(await read()) : undefined;
  // Only of a handler that takes its entities is it known which ones it acts on.
  const allFit = given && (async () => (await read())?.answer.rows.rows.length === given.length);
  if (writes && type?.kind === 'entity') await requireWritable(exchange, type, writes, allFit, true);
  if (given) exchange.entity = given;
  else
    await checkAddressed(
      exchange,
      lookup,
      { kind: 'create', entity: entityIn(path), shown: undefined },
      { preconditions },
    );
  preconditions.check(undefined, true);
  return undefined;
}

/** In memory they are the app's very objects, so that a change to them is kept. */
function entitiesIn(reading: Reading | undefined): unknown[] {
  if (!reading) throw entityNotFound();
  const { answer, resource, result } = reading;
  const copies = toObjects(answer.shape, answer.rows, AS_INSTANCES);
  const { set } = resource.rest.at(-1)?.target ?? resource.result;
  if (result.kind === 'query' || !set) return copies;
  const pathOf = (entity: unknown): string =>
    canonicalPath(idOfObject(set, entity, `The handler of ${set.name}`));
  const own = new Map(objectsAt(result.items, resource).map((entity) => [pathOf(entity), entity]));
  return copies.map((copy) => own.get(pathOf(copy)) ?? copy);
}

import type { EntityType } from '../../edm/index.js';
import { containerAt, type EntityId, type Segment } from '../../query/index.js';
import { keyOfObject } from '../operations/entity-keys.js';
import { isWritten } from '../pipeline/written.js';
import { nameOf } from '../service/view.js';
import type { Done } from './aftermath.js';

/** What a handler says that it has done. */
export interface Effect {
  readonly isCreated: boolean;
  /** Whether there is a result that could be shown. */
  readonly isShown: boolean;
  /** Whether it is shown to a client that has no preference. */
  readonly offersContent: boolean;
  readonly entity?: object;
  readonly id?: EntityId;
}

export function effectOf({
  route,
  target: { kind, shown },
  before: { found: before, isMissing = false },
  value,
  ownStatus,
}: Done): Effect {
  if (typeof (value as { getQuery?: unknown } | null | undefined)?.getQuery === 'function')
    throw new TypeError(
      `${nameOf(route)} returned a query that has not run. A write handler must await its work.`,
    );
  // A handler that has set such a status has not done what was asked.
  if (ownStatus !== undefined && ownStatus >= 300)
    return { isCreated: false, isShown: false, offersContent: false };
  if (!shown || kind === 'value')
    return { isCreated: false, isShown: shown !== undefined, offersContent: false };

  const written = isWritten(value) ? value : undefined;
  const given = written ? written.subject.entity : value;
  const own = written?.subject.id ?? idOfResult(given, shown, kind === 'create' ? before?.id : undefined);
  const isCreated = written
    ? written.outcome === 'created'
    : (kind === 'create' || isMissing) && own !== undefined;
  const claimsCreation =
    isCreated || (kind === 'create' && !written && value !== undefined && value !== null);
  if (claimsCreation && !own) {
    const { class: owner, key } = shown.at(-1)?.target.type as EntityType;
    const fields = key.map(({ field }) => `${owner.name}.${field}`).join(', ');
    throw new TypeError(`${nameOf(route)} must return the new entity with its key (${fields}), or nothing.`);
  }
  // What is not the entity, as an ORM's count of changed rows is not, says nothing.
  const entity = own && !written?.subject.id ? (given as object) : undefined;
  return {
    isCreated,
    isShown: kind === 'entity' || own !== undefined,
    offersContent: isCreated || (!written && entity !== undefined),
    entity,
    id: kind === 'create' || isCreated ? own : (before?.id ?? own),
  };
}

/** `owner` is the entity that a create went through, which the path alone may not tell. */
function idOfResult(
  entity: unknown,
  path: readonly Segment[],
  owner: EntityId | undefined,
): EntityId | undefined {
  const { set, type } = (path.at(-1) as Segment).target;
  if (typeof entity !== 'object' || entity === null || !set || type.kind !== 'entity') return undefined;
  const key = keyOfObject(type, entity);
  if (key.length < type.key.length) return undefined;
  if (set.kind !== 'contained') return { set, key: set.kind === 'set' ? key : [] };
  const { via } = (path.at(-1) as Segment).target;
  const container = containerAt(path) ?? (owner && via && { id: owner, path: [via] });
  return { set, key: via?.isCollection ? key : [], container };
}

import { type EntityType, ODataError, type Property, quote } from '../../edm/index.js';
import { entityNotFound, type Segment } from '../../query/index.js';
import type { Exchange } from '../pipeline/exchange.js';
import type { Lookup } from '../pipeline/lookup.js';
import { entityIn, ownerIn } from '../writing/write-target.js';
import type { WritePolicyContext } from './entity-policy.js';

type Operation = WritePolicyContext['operation'];

const VERBS = { create: 'create', update: 'change', delete: 'delete', action: 'run an action on' };

/**
 * Throws unless `canWrite` allows the operation. `find` looks for the entity, and is used if that depends on its
 * values. Without it, an entity that does not exist yet passes, and anything else that does depend on them fails.
 * `mayBeDerived` is for entities whose actual type is not known.
 */
export async function requireWritable(
  { rules }: Exchange,
  type: EntityType,
  operation: Operation,
  find?: () => Promise<unknown>,
  mayBeDerived = !find && operation !== 'create',
): Promise<void> {
  const conditions = await rules.writeConditions(type, operation, mayBeDerived);
  if (conditions && conditions.length === 0) return;
  await rules.load(type);
  if (conditions && (find ? await rules.narrowedBy(conditions, find) : operation === 'create')) return;
  throw new ODataError('WriteDenied', `You may not ${VERBS[operation]} this ${type.name}.`);
}

export function readOnly({ name }: Pick<Property, 'name'>): ODataError {
  return new ODataError('WriteDenied', `You may not set ${quote(name)}. Leave it out, or send it unchanged.`);
}

/** A property's own URL, or that of its links or its contents, is no way round its being read-only. */
export async function requireWritablePath(
  { rules, view }: Exchange,
  method: string,
  path: readonly Segment[],
): Promise<void> {
  if (view.policies.size === 0) return;
  for (const { target } of path) await rules.loadForWriting(target.type);
  const end = path.findLastIndex(
    ({ kind, target }) => target.type.kind === 'entity' && !kind.startsWith('$'),
  );
  const { via, type, isCollection } = path[end]?.target ?? {};
  const isRef = path.at(-1)?.kind === '$ref';
  const own = isRef ? undefined : path[end + 1]?.target.via;
  // To change a related entity leaves the link as it is.
  const changesLink = isRef || isCollection === true || (method === 'DELETE' && !via?.isCollection);
  const property = own ?? (changesLink ? via : undefined);
  const containers = containmentsIn(changedBy(path)).map(({ target }) => target.via);
  const refused = [property, ...containers].find((one) => one && rules.isReadOnly(one));
  if (refused) throw readOnly(refused);

  // The body that creates a media entity is its stream.
  const { bytes } = (method === 'POST' && isCollection && !isRef && (type as EntityType).media) || {};
  if (bytes && (rules.isReadOnly(bytes) || rules.hides?.(bytes))) throw readOnly({ name: '$value' });
}

/** To change what an entity contains is to change that entity, unless the contents have a `canWrite` of their own. */
export async function requireWritableContainers(
  exchange: Exchange,
  lookup: Lookup,
  path: readonly Segment[],
): Promise<void> {
  if (exchange.view.policies.size === 0) return;
  const changed = changedBy(path);
  for (const segment of containmentsIn(changed).reverse()) {
    if (await exchange.rules.judgesWrites(segment.target.type as EntityType)) return;
    const owner = entityIn(changed.slice(0, changed.indexOf(segment))) ?? [];
    const type = owner.at(-1)?.target.type as EntityType;
    const conditions = await exchange.rules.writeConditions(type, 'update', true);
    if (conditions && conditions.length === 0) continue;
    const find = lookup.readerOf(owner) && (() => lookup.find(owner));
    const found = await find?.();
    if (find && !found) throw entityNotFound();
    await requireWritable(exchange, found?.type ?? type, 'update', find);
  }
}

/** A link is a part of the entity that it starts from. */
function changedBy(path: readonly Segment[]): readonly Segment[] {
  return path.at(-1)?.kind === '$ref' ? (ownerIn(path) ?? []) : path;
}

/** The containment navigation properties since the path last entered a set. */
function containmentsIn(path: readonly Segment[]): Segment[] {
  const steps = path.flatMap((segment) =>
    segment.kind === 'property' && segment.property.kind === 'navigation'
      ? { segment, contains: segment.property.containsTarget }
      : [],
  );
  return steps.slice(steps.findLastIndex(({ contains }) => !contains) + 1).map(({ segment }) => segment);
}

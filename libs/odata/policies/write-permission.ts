import { type EntityType, ODataError, type Property, quote } from '../../edm/index.js';
import type { Segment } from '../../query/index.js';
import type { Exchange } from '../pipeline/exchange.js';
import type { WritePolicyContext } from './entity-policy.js';

type Operation = WritePolicyContext['operation'];

const VERBS = { create: 'create', update: 'change', delete: 'delete', action: 'run an action on' };

/**
 * Throws unless `canWrite` allows the operation. `find` looks for the entity, and is used if that depends on its
 * values. Without it, an entity that does not exist yet passes, and anything else that does depend on them fails.
 */
export async function requireWritable(
  { rules }: Exchange,
  type: EntityType,
  operation: Operation,
  find?: () => Promise<unknown>,
): Promise<void> {
  const conditions = await rules.writeConditions(type, operation);
  if (conditions && conditions.length === 0) return;
  await rules.load(type);
  if (conditions && (find ? await rules.narrowedBy(conditions, find) : operation === 'create')) return;
  throw new ODataError('WriteDenied', `You may not ${VERBS[operation]} this ${type.name}.`);
}

export function readOnly({ name }: Pick<Property, 'name'>): ODataError {
  return new ODataError('WriteDenied', `You may not set ${quote(name)}. Leave it out, or send it unchanged.`);
}

/** A property's own URL, or that of its links, is no way round its being read-only. */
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
  const { via } = path[end]?.target ?? {};
  const own = path[end + 1]?.kind === '$ref' ? undefined : path[end + 1]?.target.via;
  // To change a related entity leaves the link as it is.
  const changesLink =
    path.at(-1)?.kind === '$ref' || method === 'POST' || (method === 'DELETE' && !via?.isCollection);
  const property = own ?? (changesLink ? via : undefined);
  if (property && rules.isReadOnly(property)) throw readOnly(property);
}

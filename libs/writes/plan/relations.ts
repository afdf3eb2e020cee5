import { type EntitySet, type EntityType, type NavigationProperty, ODataError } from '../../edm/index.js';
import { canonicalPath, type RelatedItem, type RelationPayload } from '../../formats/index.js';
import type { Found } from '../sets.js';
import type { KeyLink, PropertyPath, StoredEntity } from '../store.js';
import { matchingNested } from './etags.js';
import { disconnect, isRelated } from './links.js';
import { applyItem, existing } from './items.js';
import type { Mode } from './values.js';
import { containerIn, gone, navigationOf, type Relation, targetSetOf, type Write } from './write.js';

type Relations = readonly (readonly [PropertyPath, RelationPayload])[];

/** What a foreign key is to refer to. */
export interface Pointer {
  readonly link: KeyLink;
  readonly other: Found | null;
  /** The holder's navigation property for it, if it has one. */
  readonly navigation?: NavigationProperty;
}

/** Whether the relation is written with its owner's row. A contained entity needs its container to exist first. */
function comesFirst(
  write: Write,
  type: EntityType,
  [path, { items }]: Relations[number],
): KeyLink | undefined {
  const link = write.store.linkOf(type, path);
  const isPlain = !navigationOf(path).containsTarget && items.every(({ kind }) => kind !== 'removed');
  return link.heldBy === 'source' && isPlain ? link : undefined;
}

/** Finds, changes or creates the entities that an entity's own foreign keys are to refer to. */
export async function findTargets(
  write: Write,
  { set, type }: { readonly set: EntitySet; readonly type: EntityType },
  relations: Relations,
  mode: Mode,
): Promise<(Pointer & { readonly path: PropertyPath })[]> {
  const targets = [];
  for (const relation of relations) {
    const link = comesFirst(write, type, relation);
    if (!link) continue;
    const [path, { items }] = relation;
    const [item] = items;
    if (!item && !link.isOptional)
      throw new ODataError(
        'ConstraintViolated',
        `${navigationOf(path).name} is required, so it cannot be null.`,
      );
    const other =
      item && item.kind !== 'removed'
        ? await applyItem(write, { set: targetSetOf(set, path), path }, item, mode)
        : null;
    targets.push({ path, link, other });
  }
  return targets;
}

export async function pointAt(
  write: Write,
  entity: StoredEntity,
  pointers: readonly Pointer[],
): Promise<void> {
  for (const { link, other } of pointers) link.point(entity, other && (await write.load(other)));
}

/** The relations that are kept outside their owner's row, once that is written. */
export async function changeRelations(
  write: Write,
  owner: Found,
  relations: Relations,
  mode: Mode,
): Promise<void> {
  for (const relation of relations) {
    const [path, payload] = relation;
    if (!comesFirst(write, owner.type, relation)) await changeRelation(write, { owner, path }, payload, mode);
  }
}

export async function changeRelation(
  write: Write,
  relation: Relation,
  { replaces, items }: RelationPayload,
  mode: Mode,
): Promise<void> {
  const { owner, path } = relation;
  const place = { set: targetSetOf(owner.id.set, path), path, parent: relation };
  const isWhole =
    replaces || (!navigationOf(path).isCollection && items.some(({ kind }) => kind !== 'removed'));
  // What is dropped goes first, which frees its unique values for what comes.
  if (isWhole && mode !== 'create') {
    const kept = new Set<string>();
    for (const item of items) {
      const found = item.kind === 'removed' ? undefined : await existing(write, place, item);
      if (found) kept.add(canonicalPath(found.id));
    }
    // References say nothing of the entities themselves, so they delete none.
    const intent = mode === 'link' ? 'unlink' : 'drop';
    for (const member of await write.sets.related(owner, path))
      if (!kept.has(canonicalPath(member.id))) await disconnect(write, relation, member, intent);
  }
  for (const item of items) {
    if (item.kind === 'removed') await takeOut(write, relation, item, mode);
    else await applyItem(write, place, item, mode);
  }
}

const INTENTS = { deleted: 'delete', changed: 'unlink', unsaid: 'drop' } as const;

async function takeOut(
  write: Write,
  relation: Relation,
  item: RelatedItem & { kind: 'removed' },
  mode: Mode,
): Promise<void> {
  const { owner, path } = relation;
  const { containsTarget, name } = navigationOf(path);
  const id = { ...item.id, container: item.id.container ?? containerIn(relation) };
  const target = id.set === targetSetOf(owner.id.set, path) ? await write.sets.find(id) : undefined;
  if (!target) throw gone({ id });
  if (!(await isRelated(write, relation, target)))
    throw new ODataError(
      'EntityNotFound',
      `${canonicalPath(id)} is not among ${name} of ${canonicalPath(owner.id)}.`,
    );
  // An entity that is deleted passes its set's guards for that, and needs none for an update.
  if (!containsTarget && item.reason !== 'deleted') await write.sets.admitLink(target.id);
  const intent = containsTarget && mode !== 'link' ? 'drop' : INTENTS[item.reason ?? 'unsaid'];
  await disconnect(write, relation, target, intent, matchingNested(item.etag));
}

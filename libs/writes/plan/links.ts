import { ODataError } from '../../edm/index.js';
import { canonicalPath } from '../../formats/index.js';
import type { Found } from '../sets.js';
import { matchingNested, type Precondition } from './etags.js';
import { remove } from './remove.js';
import { touch, update, type Change } from './update.js';
import { navigationOf, type Relation, type Write } from './write.js';

export async function isRelated(write: Write, { owner, path }: Relation, target: Found): Promise<boolean> {
  const { isCollection } = navigationOf(path);
  const related = await write.sets.related(owner, path, isCollection ? target.key : undefined);
  return related.some((each) => isSameEntity(each, target));
}

function isSameEntity(a: Found, b: Found): boolean {
  return canonicalPath(a.id) === canonicalPath(b.id);
}

/** Links two entities that are not linked. That changes whichever holds the link; `change` is for the target. */
export async function connect(
  write: Write,
  relation: Relation,
  target: Found,
  change?: Change,
): Promise<void> {
  const { owner, path } = relation;
  const link = write.linkOf(relation);
  if (link?.heldBy === 'target') {
    await update(write, target, {
      ...change,
      pointer: { link, other: owner, navigation: navigationOf(path).partner },
    });
    return;
  }
  if (change) await update(write, target, change);
  if (link?.heldBy === 'junction') {
    await touch(write, owner);
    await link.add(await write.load(owner), await write.load(target));
  } else if (link) {
    await update(write, owner, { pointer: { link, other: target, navigation: navigationOf(path) } });
  }
}

/**
 * Takes an entity out of a relation. One that cannot exist outside it is deleted if it is a part of the owner,
 * unless the client has asked for no more than the end of the link.
 */
export async function disconnect(
  write: Write,
  relation: Relation,
  target: Found,
  intent: 'unlink' | 'drop' | 'delete',
  precondition: Precondition = matchingNested(undefined),
): Promise<void> {
  const { owner, path } = relation;
  const navigation = navigationOf(path);
  const link = write.linkOf(relation);
  const isPart = link?.heldBy === 'target' && link.isPart;
  const deletes = intent === 'delete' || (intent === 'drop' && (isPart || navigation.containsTarget));
  if (!deletes && navigation.containsTarget) throw inseparable(relation, target);

  const cut = async (): Promise<void> => {
    if (link?.heldBy === 'junction') {
      await touch(write, owner);
      await link.remove(await write.load(owner), await write.load(target));
    } else if (link && !(deletes && link.heldBy === 'target')) {
      if (!link.isOptional) throw inseparable(relation, target);
      await update(write, link.heldBy === 'source' ? owner : target, { pointer: { link, other: null } });
    }
  };
  await (deletes ? remove(write, target, precondition, cut) : cut());
}

function inseparable({ owner, path }: Relation, target: Found): ODataError {
  return new ODataError(
    'ConstraintViolated',
    `${canonicalPath(target.id)} cannot be taken out of ${navigationOf(path).name} of ${canonicalPath(owner.id)}, ` +
      'because the relation is required. Relate it to another entity, or delete it.',
  );
}

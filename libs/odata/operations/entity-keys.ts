import type { EntitySet, EntityType } from '../../edm/index.js';
import { canonicalPath } from '../../formats/index.js';
import { type Answer, type EntityId, fieldIn, idOf, type KeyPart, type Row } from '../../query/index.js';

/** As many keys as every database takes in one condition. */
export const KEYS_PER_QUERY = 250;

/** The parts of its key that one of the app's objects has. */
export function keyOfObject(type: EntityType, object: unknown): KeyPart[] {
  if (typeof object !== 'object' || object === null) return [];
  return type.key.flatMap((property) => {
    const stored = fieldIn(object, property);
    const value = stored === undefined || stored === null ? undefined : property.type.fromJs(stored);
    return value === undefined ? [] : [{ property, value }];
  });
}

/** `giver` is the app's code that gave the object. */
export function idOfObject(set: EntitySet, object: unknown, giver: string): EntityId {
  const key = keyOfObject(set.type, object);
  const missing = set.type.key.find((property, i) => key[i]?.property !== property);
  if (!missing) return { set, key };
  throw new TypeError(`${giver} returned an object without the key ${set.type.class.name}.${missing.field}.`);
}

/** The entities of an answer, by their canonical path. */
export function rowsByPath({ shape: { item }, rows }: Answer): Map<string, Row> {
  const identity = item.kind === 'object' ? item.identity : item.kind === 'reference' ? item : undefined;
  return new Map(
    rows.rows.flatMap((row) => {
      const id = identity && idOf(identity, row);
      return id ? [[canonicalPath(id), row] as const] : [];
    }),
  );
}

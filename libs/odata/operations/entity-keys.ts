import type { EntitySet } from '../../edm/index.js';
import { canonicalPath } from '../../formats/index.js';
import { type Answer, type EntityId, idOf, type Row } from '../../query/index.js';

/** As many keys as every database takes in one condition. */
export const KEYS_PER_QUERY = 250;

/** `giver` is the app's code that gave the object. */
export function idOfObject(set: EntitySet, object: unknown, giver: string): EntityId {
  const key = set.type.key.map((property) => {
    const stored = (object as Record<string, unknown> | null | undefined)?.[property.field];
    const value = stored === undefined || stored === null ? undefined : property.type.fromJs(stored);
    if (value !== undefined) return { property, value };
    throw new TypeError(
      `${giver} returned an object without the key ${set.type.class.name}.${property.field}.`,
    );
  });
  return { set, key };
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

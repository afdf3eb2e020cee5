import type { EntityMetadata } from 'typeorm';
import type { Property } from '../../../edm/index.js';
import { storedPathOf } from '../../../sql/index.js';

interface Place {
  /** The fields that lead to it from an instance of the entity. */
  readonly path: readonly string[];
}

/** Where TypeORM keeps a property. */
export type StoredField = Place &
  (
    | {
        readonly kind: 'column';
        readonly column: EntityMetadata['columns'][number];
        /** The members that lead on to the value, in a column of JSON. Empty if it is the column's own. */
        readonly within: readonly string[];
      }
    | { readonly kind: 'embedded'; readonly embedded: EntityMetadata['allEmbeddeds'][number] }
    | { readonly kind: 'relation'; readonly relation: EntityMetadata['relations'][number] }
  );

/**
 * `properties` lead from an entity, through complex properties, to the one in question. `metadata` is that of
 * the entity's actual stored class. Gives `undefined` for a property that is not stored.
 */
export function storedFieldOf(
  metadata: EntityMetadata,
  properties: readonly Property[],
): StoredField | undefined {
  const path = storedPathOf(properties);
  const relation = metadata.findRelationWithPropertyPath(path.join('.'));
  const isNavigation = properties.at(-1)?.kind === 'navigation';
  if (isNavigation) return relation && { kind: 'relation', path, relation };
  const embedded = metadata.findEmbeddedWithPropertyPath(path.join('.'));
  if (embedded) return { kind: 'embedded', path, embedded };
  for (let length = path.length; length > 0; length--) {
    const own = path.slice(0, length);
    const column = metadata.findColumnWithPropertyPathStrict(own.join('.'));
    if (column) return { kind: 'column', path: own, column, within: path.slice(length) };
  }
  return undefined;
}

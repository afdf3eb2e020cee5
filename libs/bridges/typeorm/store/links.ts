import type { EntityManager, EntityMetadata, ObjectLiteral, RelationQueryBuilder } from 'typeorm';
import { type EntityType, type NavigationProperty, ODataError } from '../../../edm/index.js';
import type { JunctionLink, KeyLink, Link, PropertyPath } from '../../../writes/index.js';
import { storedFieldOf } from '../model/stored-field.js';
import { explained } from './database-errors.js';
import { type Fields, setAt } from './objects.js';

type ColumnMetadata = EntityMetadata['columns'][number];
type RelationMetadata = EntityMetadata['relations'][number];

export function linkOf(
  manager: EntityManager,
  metadata: EntityMetadata,
  type: EntityType,
  path: PropertyPath,
): Link {
  const field = storedFieldOf(metadata, path);
  const relation = field?.kind === 'relation' ? field.relation : undefined;
  if (relation?.isManyToMany) return junctionLink(manager, relation, type);
  if (relation?.isOwning) return keyLink('source', relation);
  if (relation?.inverseRelation) return keyLink('target', relation.inverseRelation);
  const { name } = path.at(-1) as NavigationProperty;
  throw new ODataError(
    'NotImplemented',
    `${name} of ${type.name} is no relation of the ORM, so it cannot be changed.`,
  );
}

/** `relation` is the side that has the columns. */
function keyLink(heldBy: KeyLink['heldBy'], relation: RelationMetadata): KeyLink {
  const { joinColumns, onDelete, orphanedRowAction } = relation;
  // Part of a composite foreign key may be needed by the holder itself, as a tenant's id is.
  const nullable = joinColumns.filter(({ isNullable, isPrimary }) => isNullable && !isPrimary);
  const isOptional = nullable.length > 0;
  const isOwned = onDelete === 'CASCADE' || joinColumns.every(({ isPrimary }) => isPrimary);
  return {
    heldBy,
    isOptional,
    isPart: orphanedRowAction === 'delete' || orphanedRowAction === 'soft-delete' || (!isOptional && isOwned),
    point({ object }, other) {
      const stub: Fields = { ...(other && relation.inverseEntityMetadata.getEntityIdMap(other.object)) };
      for (const column of other ? joinColumns : nullable) {
        const referenced = column.referencedColumn as ColumnMetadata;
        const value: unknown = other && referenced.getEntityValue(other.object);
        setAt(stub, referenced.propertyPath.split('.'), value);
        if (!column.isVirtual) setAt(object as Fields, column.propertyPath.split('.'), value);
      }
      // Only the ids: with the whole entity, a relation that cascades would write it too.
      const needsRelation = joinColumns.some(({ isVirtual }) => isVirtual) || relation.isTreeParent;
      relation.setEntityValue(object, needsRelation ? other && stub : undefined);
    },
  };
}

function junctionLink(manager: EntityManager, relation: RelationMetadata, type: EntityType): JunctionLink {
  const of = (source: object): RelationQueryBuilder<ObjectLiteral> =>
    manager
      .createQueryBuilder()
      .relation<ObjectLiteral>(relation.entityMetadata.target, relation.propertyPath)
      .of(source);
  return {
    heldBy: 'junction',
    add: (source, target) => explained(type, 'update', () => of(source.object).add(target.object)),
    remove: (source, target) => explained(type, 'update', () => of(source.object).remove(target.object)),
  };
}

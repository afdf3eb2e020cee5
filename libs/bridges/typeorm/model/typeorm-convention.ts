import {
  memoized,
  type Class,
  type ClassConvention,
  type ClassDescription,
  type FieldDescription,
} from '../../../edm/index.js';
import { describeColumn, describeColumnType } from './columns.js';
import { EntityMetadata } from './entity-metadata.js';
import { describeRelation } from './relations.js';

/**
 * Reads TypeORM's decorators, and the `EntitySchema` objects among `entities`. It needs no connection and does
 * not load TypeORM, so it can be given to a service that has no ORM.
 */
export function typeormConvention(entities: readonly unknown[] = []): ClassConvention {
  // Each version of the model asks again.
  const describe = memoized((target: Class) => describeEntity(target, new EntityMetadata(entities)) ?? null);
  return { describe: (target) => describe(target) ?? undefined };
}

function describeEntity(target: Class, metadata: EntityMetadata): ClassDescription | undefined {
  const fields = new Map<string, FieldDescription>();
  for (const column of metadata.columns(target)) fields.set(column.field, describeColumn(column));

  for (const { propertyName, type, isArray, target: owner } of metadata.of('embeddeds', target)) {
    const [embedded] = metadata.classesOf(type);
    fields.set(propertyName, {
      ...(embedded
        ? { type: { kind: 'class', class: embedded } }
        : { untyped: 'embeds a schema with no target class' }),
      isColumn: true,
      isCollection: isArray,
      nullable: embedded && (metadata.tableType(owner) === 'entity-child' || canBeNull(embedded, metadata)),
    });
  }

  for (const relation of metadata.of('relations', target)) {
    const { description, joined } = describeRelation(target, relation, metadata);
    fields.set(relation.propertyName, description);
    // TypeORM gives a join column the type of the column that it refers to.
    for (const { column, referenced } of joined) {
      fields.set(column.field, {
        ...describeColumn(column),
        untyped: undefined,
        ...describeColumnType(referenced),
      });
    }
  }

  if (fields.size === 0) return undefined;
  return {
    fields,
    key: keyOf(target, metadata),
    storage: storageOf(target, metadata),
    derivedClasses: metadata.tableType(target) === undefined ? [] : childrenOf(target, metadata),
  };
}

/** An embedded entity is null when all of its columns are. */
function canBeNull(embedded: Class, metadata: EntityMetadata): boolean {
  const inner = metadata.of('embeddeds', embedded).flatMap(({ type }) => metadata.classesOf(type));
  return (
    metadata.columns(embedded).every((column) => column.options.nullable ?? column.mode === 'deleteDate') &&
    inner.every((each) => canBeNull(each, metadata))
  );
}

/** An embedded entity that holds part of the key is named whole, so that it is refused and not overlooked. */
function keyOf(target: Class, metadata: EntityMetadata): string[] {
  const columns = metadata.columns(target).filter(({ options }) => options.primary);
  const embedded = metadata
    .of('embeddeds', target)
    .filter(({ type }) => metadata.classesOf(type).some((inner) => keyOf(inner, metadata).length > 0));
  return [...columns.map(({ field }) => field), ...embedded.map(({ propertyName }) => propertyName)];
}

function storageOf(target: Class, metadata: EntityMetadata): ClassDescription['storage'] {
  const tableType = metadata.tableType(target);
  if (tableType !== undefined) return tableType === 'entity-child' ? 'inherited' : 'table';
  return metadata.all('embeddeds').some(({ type }) => metadata.classesOf(type).includes(target))
    ? 'embedded'
    : undefined;
}

function childrenOf(parent: Class, metadata: EntityMetadata): Class[] {
  const isChild = ({ type, target }: { type: string; target: unknown }): boolean =>
    type === 'entity-child' && typeof target === 'function' && target.prototype instanceof parent;
  return metadata
    .all('tables')
    .filter(isChild)
    .map(({ target }) => target as Class);
}

import type { Class, FieldDescription } from '../../../edm/index.js';
import { describeColumn } from './columns.js';
import type { Column, EntityMetadata, RelationArgs } from './entity-metadata.js';

export interface JoinedColumn {
  readonly column: Column;
  readonly referenced: Column;
}

export interface Relation {
  readonly description: FieldDescription;
  /** The columns of the foreign key, if the class has a field for each. */
  readonly joined: readonly JoinedColumn[];
}

export function describeRelation(owner: Class, relation: RelationArgs, metadata: EntityMetadata): Relation {
  const isCollection = relation.relationType.endsWith('-many');
  const common = { isNavigation: true, isRelation: true, isCollection };
  const [target, ...others] = metadata.classesOf(relation.type);
  if (!target || others.length > 0) {
    const untyped = target && `is a relation to '${target.name}', which is the name of several entities`;
    return { description: { ...common, untyped }, joined: [] };
  }
  const joined = isCollection ? [] : joinedColumns(owner, relation, target, metadata);
  const description: FieldDescription = {
    ...common,
    type: { kind: 'class', class: target },
    nullable:
      joined.length > 0
        ? joined.some(({ column }) => describeColumn(column).nullable)
        : relation.options.nullable,
    partner: inverseSide(relation, target, metadata),
    onDelete: effectOfDeleting(owner, relation, target, metadata),
    foreignKey: joined.map(({ column }) => column.field),
    references: joined.map(({ referenced }) => referenced.field),
  };
  return { description, joined };
}

const ON_DELETE = new Map<unknown, FieldDescription['onDelete']>([
  ['CASCADE', 'Cascade'],
  ['SET NULL', 'SetNull'],
  ['DEFAULT', 'SetDefault'],
]);

/** TypeORM says it on the side that has the foreign key, and OData on the other. */
function effectOfDeleting(
  owner: Class,
  relation: RelationArgs,
  target: Class,
  metadata: EntityMetadata,
): FieldDescription['onDelete'] {
  const isOwning = metadata
    .of('joinColumns', owner)
    .some(({ propertyName }) => propertyName === relation.propertyName);
  const isSoft = metadata.columns(owner).some(({ mode }) => mode === 'deleteDate');
  if (isOwning || isSoft || !relation.relationType.startsWith('one-')) return undefined;
  const partner = inverseSide(relation, target, metadata);
  const { options } =
    metadata.of('relations', target).find(({ propertyName }) => propertyName === partner) ?? {};
  return options?.createForeignKeyConstraints === false ? undefined : ON_DELETE.get(options?.onDelete);
}

function inverseSide(relation: RelationArgs, target: Class, metadata: EntityMetadata): string | undefined {
  if (relation.isTreeChildren)
    return metadata.of('relations', target).find((other) => other.isTreeParent)?.propertyName;
  const inverse = relation.inverseSideProperty;
  if (typeof inverse !== 'function') return inverse;
  const fields = metadata.of('relations', target).map(({ propertyName }) => [propertyName, propertyName]);
  const embedded = metadata.of('embeddeds', target).map(({ propertyName }) => [propertyName, NOWHERE]);
  const found: unknown = inverse(Object.fromEntries([...fields, ...embedded]));
  return typeof found === 'string' ? found : undefined;
}

/** Absorbs a path into an embedded entity, where no partner can be. */
const NOWHERE: object = new Proxy({}, { get: () => NOWHERE });

function joinedColumns(
  owner: Class,
  relation: RelationArgs,
  target: Class,
  metadata: EntityMetadata,
): JoinedColumn[] {
  const joins = metadata
    .of('joinColumns', owner)
    .filter(({ propertyName }) => propertyName === relation.propertyName);
  if (joins.length === 0 && relation.relationType === 'one-to-one') return [];
  const named = joins.flatMap(({ referencedColumnName }) => referencedColumnName ?? []);
  const keys = metadata
    .columns(target)
    .filter(({ field, options }) => (named.length > 0 ? named.includes(field) : options.primary));

  const columns = metadata.columns(owner);
  const joined = keys.flatMap((referenced) => {
    const join = joins.find(
      ({ referencedColumnName = referenced.field }) => referencedColumnName === referenced.field,
    );
    const name = join?.name ?? relation.propertyName + referenced.field;
    const column =
      columns.find(({ field, options }) => (options.name ?? field) === name) ??
      columns.find(({ field, options }) => looseName(options.name ?? field) === looseName(name));
    return column ? { column, referenced } : [];
  });
  return joined.length === keys.length ? joined : [];
}

/** The naming strategy is the connection's and so unknown here; the usual ones differ in case and underscores. */
function looseName(name: string): string {
  return name.replaceAll('_', '').toLowerCase();
}

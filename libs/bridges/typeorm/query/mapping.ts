import type { DataSource, EntityMetadata } from 'typeorm';
import type { Class } from '../../../edm/index.js';
import type { SqlColumn, SqlJoin, SqlMapping, SqlRelation } from '../../../sql/index.js';
import { type ColumnMetadata, sqlColumnOf } from './sql-column.js';

type RelationMetadata = EntityMetadata['relations'][number];

interface Fields {
  readonly columns: ReadonlyMap<string, SqlColumn>;
  readonly relations: ReadonlyMap<string, SqlRelation>;
}

const mappings = new WeakMap<EntityMetadata, SqlMapping>();

/** The entity that owns the table. Its metadata has the columns of all the classes in it. */
export function rootOf(metadata: EntityMetadata): EntityMetadata {
  const { parentEntityMetadata: parent } = metadata as Partial<EntityMetadata>;
  return parent ? rootOf(parent) : metadata;
}

export function mappingOf(metadata: EntityMetadata, dataSource: DataSource): SqlMapping {
  const mapping = mappings.get(metadata) ?? createMapping(metadata, dataSource);
  mappings.set(metadata, mapping);
  return mapping;
}

function createMapping(metadata: EntityMetadata, dataSource: DataSource): SqlMapping {
  const describe = (column: ColumnMetadata): SqlColumn => sqlColumnOf(column, dataSource);
  const fieldsOf = ({ columns, relations }: EntityMetadata): Fields => ({
    // A foreign key that has no property of its own goes by its path through the relation, as `author.id`.
    columns: new Map(
      columns
        .filter((each) => !each.isVirtual || each.propertyPath !== each.relationMetadata?.propertyPath)
        .map((each) => [each.propertyPath, describe(each)]),
    ),
    relations: new Map(relations.map((each) => [each.propertyPath, describeRelation(each, describe)])),
  });

  const root = rootOf(metadata);
  const family = [root, ...root.childEntityMetadatas];
  const own = fieldsOf(metadata);
  const byClass = new Map<unknown, Fields>(
    family.map((each) => [each.target, each === metadata ? own : fieldsOf(each)]),
  );
  const values = family.flatMap(({ target, discriminatorValue }) =>
    typeof target === 'function' && discriminatorValue !== undefined
      ? [[target as Class, discriminatorValue] as const]
      : [],
  );
  return {
    entityClass: typeof metadata.target === 'function' ? (metadata.target as Class) : undefined,
    key: metadata.tableType === 'view' ? [] : metadata.primaryColumns.map(describe),
    discriminator: root.discriminatorColumn && {
      column: describe(root.discriminatorColumn),
      values: new Map(values),
    },
    column: (owner, path) => (byClass.get(owner) ?? own).columns.get(path),
    relation: (owner, path) => (byClass.get(owner) ?? own).relations.get(path),
  };
}

function describeRelation(
  relation: RelationMetadata,
  describe: (column: ColumnMetadata) => SqlColumn,
): SqlRelation {
  const outward = (columns: readonly ColumnMetadata[]): SqlJoin[] =>
    columns.map((column) => ({
      from: describe(column),
      to: describe(column.referencedColumn as ColumnMetadata),
    }));
  const inward = (columns: readonly ColumnMetadata[]): SqlJoin[] =>
    outward(columns).map(({ from, to }) => ({ from: to, to: from }));

  const { joinColumns, inverseJoinColumns, junctionEntityMetadata } = relation.isOwning
    ? relation
    : (relation.inverseRelation ?? relation);
  if (!relation.isManyToMany) return { join: relation.isOwning ? outward(joinColumns) : inward(joinColumns) };
  const [near, far] = relation.isOwning
    ? [joinColumns, inverseJoinColumns]
    : [inverseJoinColumns, joinColumns];
  return {
    join: inward(near),
    junction: {
      table: junctionEntityMetadata?.tablePath.split('.') ?? [],
      join: outward(far),
      // Only a table that TypeORM makes is sure to have a key.
      mayRepeat: junctionEntityMetadata?.synchronize === false,
    },
  };
}

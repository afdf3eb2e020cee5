import type { EntityManager, EntityMetadata, ObjectLiteral } from 'typeorm';
import { type EntityType, ODataError } from '../../../edm/index.js';
import type { KeyPart } from '../../../query/index.js';
import type { StoredEntity } from '../../../writes/index.js';
import { explained } from './database-errors.js';
import { EntityValues } from './entity-values.js';
import { copyOf } from './objects.js';

export class TypeormEntity extends EntityValues implements StoredEntity {
  previous: ObjectLiteral | undefined;

  constructor(
    private readonly manager: EntityManager,
    metadata: EntityMetadata,
    private readonly type: EntityType,
    object: ObjectLiteral,
  ) {
    super(metadata, object);
  }

  static loaded(
    manager: EntityManager,
    metadata: EntityMetadata,
    type: EntityType,
    row: ObjectLiteral,
  ): TypeormEntity {
    // No relation was loaded, so a value here is a field's initializer, which `save` would take for a change.
    for (const relation of metadata.relations)
      if (!relation.isLazy && relation.getEntityValue(row) !== undefined)
        relation.setEntityValue(row, undefined);
    const entity = new TypeormEntity(manager, metadata, type, row);
    entity.previous = copyOf(row);
    return entity;
  }

  get isSoftDeleted(): boolean {
    return this.metadata.deleteDateColumn !== undefined;
  }

  hasKey(key: readonly KeyPart[]): boolean {
    return key.every(({ property, value }) => {
      const own = this.valueOf([], property);
      return own !== null && property.type.compare(own, value) === 0;
    });
  }

  /** With a key that is taken, `save` would overwrite that row. */
  insert(): Promise<void> {
    const { manager, metadata, object } = this;
    return this.write('create', async () => {
      if (!metadata.hasId(object)) await manager.save(metadata.target, object, NO_TRANSACTION);
      else if (metadata.treeType) await this.saveAsNew();
      else {
        await this.insertWithKey();
        // A hook may have set relations that `insert` knows nothing of.
        const others = metadata.relations.filter(({ isWithJoinColumn }) => !isWithJoinColumn);
        if (others.some((relation) => relation.getEntityValue(object)))
          await manager.save(metadata.target, object, NO_TRANSACTION);
      }
    });
  }

  update(): Promise<void> {
    const { manager, metadata, object, previous = object } = this;
    return this.write('update', async () => {
      const id = metadata.getEntityIdMap(previous) as ObjectLiteral;
      if (!metadata.compareEntities(object, previous))
        throw new Error(
          `The key of a ${metadata.name} was changed before an update, which would write another row.`,
        );
      const version = (): unknown => metadata.versionColumn?.getEntityValue(object);
      const before = version();
      await manager.save(metadata.target, object, NO_TRANSACTION);
      if (!metadata.versionColumn || version() !== before) return;
      // With nothing else to set, TypeORM moves the version and the time of the update on.
      await manager
        .createQueryBuilder()
        .update(metadata.target)
        .set({})
        .whereInIds([id])
        .callListeners(false)
        .execute();
    });
  }

  remove(): Promise<void> {
    const { manager, metadata, object } = this;
    return this.write('delete', async () => {
      if (this.isSoftDeleted) await manager.softRemove(metadata.target, object, NO_TRANSACTION);
      else await manager.remove(metadata.target, object, NO_TRANSACTION);
    });
  }

  /** TypeORM reads the row's defaults back with its key, and SQLite's driver rounds a large integer. */
  private async insertWithKey(): Promise<void> {
    const { manager, metadata, object } = this;
    const given = metadata.primaryColumns.map((column) => column.getEntityValue(object) as unknown);
    await manager.insert(metadata.target, object);
    metadata.primaryColumns.forEach((column, i) => {
      const read: unknown = column.getEntityValue(object);
      if (Number.isInteger(read) && !Number.isSafeInteger(read)) column.setEntityValue(object, given[i]);
    });
  }

  /** Only `save` keeps a tree's paths. */
  private async saveAsNew(): Promise<void> {
    const { manager, metadata, object, type } = this;
    if (await manager.exists(metadata.target, { where: metadata.getEntityIdMap(object), withDeleted: true }))
      throw new ODataError('DuplicateKey', `Another ${type.name} has the same key. Choose another.`);
    await manager.save(metadata.target, object, NO_TRANSACTION);
  }

  private write(operation: Parameters<typeof explained>[1], work: () => Promise<void>): Promise<void> {
    if (this.metadata.tableType === 'view')
      throw new ODataError(
        'NotImplemented',
        `${this.type.name} is read from a view, which cannot be written.`,
      );
    return explained(this.type, operation, work);
  }
}

/** The request has one already. */
const NO_TRANSACTION = { transaction: false };

import type { EntityManager, EntityMetadata, FindManyOptions, ObjectLiteral } from 'typeorm';
import { type EntityType, ODataError } from '../../../edm/index.js';
import type { KeyPart } from '../../../query/index.js';
import { storedClassOf } from '../../../sql/index.js';
import type { Link, LoadOptions, PropertyPath, Store, StoredEntity } from '../../../writes/index.js';
import { dataSourceOf } from '../recognition.js';
import { explained } from './database-errors.js';
import { linkOf } from './links.js';
import { defined } from './objects.js';
import { TypeormEntity } from './typeorm-entity.js';

type Lock = FindManyOptions['lock'];

/** PostgreSQL's weaker lock lets others go on adding rows that refer to this one. SQLite has one writer anyway. */
const LOCKS: Readonly<Record<string, Lock>> = {
  postgres: { mode: 'for_no_key_update' },
  mariadb: { mode: 'pessimistic_write' },
  mysql: { mode: 'pessimistic_write' },
};

/** Writes through an entity manager, so that listeners, subscribers and transformers run. */
export class TypeormStore implements Store {
  constructor(private readonly manager: EntityManager) {}

  holds(type: EntityType): boolean {
    return dataSourceOf(this.manager).hasMetadata(storedClassOf(type));
  }

  create(type: EntityType): StoredEntity {
    const metadata = this.metadataOf(type);
    return new TypeormEntity(this.manager, metadata, type, metadata.create() as ObjectLiteral);
  }

  async load(
    type: EntityType,
    key: readonly KeyPart[],
    { lock, within }: LoadOptions,
  ): Promise<StoredEntity | undefined> {
    const { manager } = this;
    const metadata = this.metadataOf(type);
    const pattern = new TypeormEntity(manager, metadata, type, {});
    for (const { property, value } of key) pattern.set([property], value);
    within?.link.point(pattern, within.container);
    const options = {
      where: defined(pattern.object),
      loadEagerRelations: false,
      lock: lock ? LOCKS[dataSourceOf(manager).options.type] : undefined,
    };
    const rows = await explained(type, 'update', () => manager.find<ObjectLiteral>(metadata.target, options));

    // The database may compare more loosely than OData does, as by ignoring case.
    const [found, other] = rows
      .map((row) => TypeormEntity.loaded(manager, metadata, type, row))
      .filter((entity) => entity.hasKey(key));
    if (other || (!found && rows.length > 0)) {
      throw new ODataError(
        'NotImplemented',
        `This ${type.name} cannot be written, because its key does not single out its row as the ORM loads it.`,
      );
    }
    return found;
  }

  linkOf(type: EntityType, path: PropertyPath): Link {
    return linkOf(this.manager, this.metadataOf(type), type, path);
  }

  private metadataOf(type: EntityType): EntityMetadata {
    if (!this.holds(type))
      throw new ODataError(
        'NotImplemented',
        `${type.name} is not in the service's 'data', so it cannot be written.`,
      );
    return dataSourceOf(this.manager).getMetadata(storedClassOf(type));
  }
}

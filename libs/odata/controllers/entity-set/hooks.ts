/* eslint-disable @typescript-eslint/no-unused-vars -- the parameters are for overrides */
import type { DataContext } from '../../../bridges/index.js';

/** What a hook knows of the write that it runs in. */
export interface WriteContext<Request = unknown, Manager = unknown> extends DataContext<Request> {
  /** The ORM's way into the request's transaction: TypeORM's `EntityManager`. */
  readonly manager: Manager;
  /** For an update or a delete, a copy of the entity as it is stored. */
  readonly previous: object | undefined;
}

/**
 * What a subclass of `EntitySetController(…)` may override. A hook gets the ORM's entity, and runs for every write to
 * the set, from whichever path or body. What it throws undoes the whole request.
 */
export abstract class EntitySetHooks {
  /** Narrows the set: gets a repository, select or table source, and gives it or a narrower one. Other sets' queries get this too. */
  protected source(repository: unknown, context: DataContext): unknown {
    return repository;
  }

  /** The entity has the client's values. What is set here is inserted too. */
  protected beforeCreate(entity: object, context: WriteContext): unknown {
    return undefined;
  }

  /** The entity is locked, and has the client's changes. What is set here is saved too. */
  protected beforeUpdate(entity: object, context: WriteContext): unknown {
    return undefined;
  }

  protected beforeDelete(entity: object, context: WriteContext): unknown {
    return undefined;
  }
}

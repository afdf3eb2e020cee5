import { Req } from '@nestjs/common';
import type { DataContext } from '../../bridges/index.js';
import type { Class } from '../../edm/index.js';
import { checks, checkSettings } from '../../query/index.js';
import { EnableQuery } from '../decorators/enable-query.decorator.js';
import { record } from '../decorators/metadata.js';
import { exchangeOf } from '../pipeline/exchange.js';

export interface EntitySetControllerOptions {
  /** For the routes that it brings: `@UseGuards(…)`, `@EnableQuery({ … })` and the like. */
  readonly decorators?: readonly MethodDecorator[];
}

/** What a subclass of `EntitySetController(…)` may override. */
export abstract class EntitySetHooks {
  /** Narrows the set: gets the ORM's repository, and gives it or a query on it. Other sets' queries get this too. */
  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- the parameter is for overrides
  protected source(repository: unknown, context: DataContext): unknown {
    return repository;
  }
}

/** A base class that serves an entity set from the service's `data`. */
export function EntitySetController(
  entity: Class,
  options: EntitySetControllerOptions = {},
): new () => EntitySetHooks {
  const decorators = options.decorators ?? [];
  checkSettings(options, { decorators: checks.list }, `EntitySetController(${entity.name})`);

  class EntitySetBase extends EntitySetHooks {
    @EnableQuery()
    async get(@Req() request: object): Promise<unknown> {
      const exchange = exchangeOf(request);
      return this.source((await exchange.openData()).repositoryOf(entity), exchange.dataContext);
    }
  }

  const descriptor = Object.getOwnPropertyDescriptor(EntitySetBase.prototype, 'get') as PropertyDescriptor;
  Object.defineProperty(
    EntitySetBase.prototype,
    'get',
    Reflect.decorate([...decorators], EntitySetBase.prototype, 'get', descriptor),
  );
  record(Reflect.get(EntitySetBase.prototype, 'get'), 'builtIn', {
    entity,
    isDecorated: decorators.length > 0,
  });
  return EntitySetBase;
}

import { Delete, Patch, Post, Put, Req } from '@nestjs/common';
import { memoized, type Class, type Model } from '../../edm/index.js';
import { checks, checkSettings, type Check } from '../../query/index.js';
import { storedClassOf } from '../../sql/index.js';
import type { WriteOperation } from '../../writes/index.js';
import { EnableQuery } from '../decorators/enable-query.decorator.js';
import { record } from '../decorators/metadata.js';
import { ODataRoute } from '../decorators/odata-route.decorator.js';
import { exchangeOf } from '../pipeline/exchange.js';
import { serves, WRITE_ROUTES, type Role } from './entity-set/built-in-routes.js';
import { EntitySetHooks } from './entity-set/hooks.js';
import { serveWrite } from './entity-set/serve-write.js';

type Decorators = readonly MethodDecorator[];
type Group = 'all' | 'read' | 'write' | WriteOperation;

/** The options of `EntitySetController()`. */
export interface EntitySetControllerOptions {
  /** What clients may do besides reading. */
  readonly operations?: readonly WriteOperation[];
  /** For the routes that it brings: `@UseGuards(…)`, `@EnableQuery({ … })` and the like. A list is for all of them. */
  readonly decorators?: Decorators | Readonly<Partial<Record<Group, Decorators>>>;
}

const OPERATIONS: readonly WriteOperation[] = ['create', 'update', 'delete'];
const GROUPS: readonly Group[] = ['all', 'read', 'write', ...OPERATIONS];
const HTTP_METHODS = { POST: Post, PUT: Put, PATCH: Patch, DELETE: Delete };

/** A delta's items, and what a path leads on to, pass the guards of their own operation when they are written. */
const GROUPS_BY_ROLE: Readonly<Record<Role, readonly Group[]>> = {
  create: ['all', 'write', 'create'],
  update: ['all', 'write', 'update'],
  delete: ['all', 'write', 'delete'],
  delta: ['all', 'write'],
  elsewhere: ['all', 'read'],
};

/** A base class that serves an entity set or a singleton from the service's `data`. */
export function EntitySetController(
  entity: Class,
  options: EntitySetControllerOptions = {},
): new () => EntitySetHooks {
  const { operations = [] } = options;
  const groups = checkedGroups(options, `EntitySetController(${entity.name})`);
  const decoratorsIn = (names: readonly Group[]): Decorators => names.flatMap((name) => groups[name] ?? []);

  const storedClassIn = memoized((model: Model): Class => {
    const type = [...model.types.values()].find((each) => 'class' in each && each.class === entity);
    return type && 'class' in type ? storedClassOf(type) : entity;
  });

  class EntitySetBase extends EntitySetHooks {
    @EnableQuery()
    async get(@Req() request: object): Promise<unknown> {
      const exchange = exchangeOf(request);
      const stored = storedClassIn(exchange.view.model);
      return this.source((await exchange.openData()).repositoryOf(stored), exchange.dataContext);
    }
  }

  const { prototype } = EntitySetBase;
  const forReading = decoratorsIn(['all', 'read']);
  record(decorate(prototype, 'get', forReading), 'builtIn', { entity, isDecorated: forReading.length > 0 });

  for (const [name, { method, role }] of Object.entries(WRITE_ROUTES)) {
    const isOffered = role === 'elsewhere' || operations.some((each) => role === each || role === 'delta');
    if (!isOffered) continue;
    const { [name]: handler } = { [name]: (request: object): Promise<unknown> => serveWrite(request) };
    Object.defineProperty(prototype, name, { value: handler, writable: true, configurable: true });
    Req()(prototype, name, 0);
    // With the key in its template, a route's guards find that among the parameters.
    const templates = role === 'create' || role === 'delta' ? [''] : ['', '({key})'];
    const own = [HTTP_METHODS[method](), ...templates.map((template) => ODataRoute(template))];
    const decorated = decorate(prototype, name, [...decoratorsIn(GROUPS_BY_ROLE[role]), ...own]);
    record(decorated, 'builtIn', { entity, isDecorated: true, serves });
  }
  return EntitySetBase;
}

function decorate(prototype: object, name: string, decorators: Decorators): object {
  const descriptor = Object.getOwnPropertyDescriptor(prototype, name) as PropertyDescriptor;
  Object.defineProperty(prototype, name, Reflect.decorate([...decorators], prototype, name, descriptor));
  return Reflect.get(prototype, name) as object;
}

function checkedGroups(
  options: EntitySetControllerOptions,
  place: string,
): Partial<Record<Group, Decorators>> {
  checkSettings(options, { operations: checks.listOf(OPERATIONS), decorators: checks.object }, place);
  const { decorators = [], operations = [] } = options;
  const groups: Partial<Record<Group, Decorators>> = Array.isArray(decorators)
    ? { all: decorators }
    : (decorators as object);
  const isList: Check = (value) =>
    Array.isArray(value) && value.every((item) => typeof item === 'function')
      ? undefined
      : 'a list of decorators';
  checkSettings(
    groups,
    Object.fromEntries(GROUPS.map((name) => [name, isList])),
    `the decorators of ${place}`,
  );
  const idle = OPERATIONS.find((name) => groups[name] && !operations.includes(name));
  if (idle)
    throw new Error(
      `${place} has decorators for '${idle}', which is not among its operations. Add it, or drop them.`,
    );
  return groups;
}

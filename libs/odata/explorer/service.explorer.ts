import { allSets, inexpressibleIn, rootNamed, type EntitySet, type Model } from '../../edm/index.js';
import type { Segment, Target } from '../../query/index.js';
import type { DiscoveredController, VersionedRouter } from '../../versioning/index.js';
import { BatchController } from '../batch/batch.controller.js';
import { WRITE_ROUTES } from '../controllers/entity-set/built-in-routes.js';
import { MetadataController } from '../controllers/metadata.controller.js';
import type { ODataServiceOptions } from '../odata-options.js';
import { buildWithOperations } from '../operations/declare-operations.js';
import type { PolicyExplorer, PolicyTable } from '../policies/policy.explorer.js';
import { ODataService } from '../service/odata-service.js';
import { RoutePrefix } from '../service/route-prefix.js';
import { viewOf, type Door, type ServiceView, type Version } from '../service/view.js';
import { checkTransaction } from '../transactions/participation.js';
import { findDoor } from './find-door.js';
import { pathsOf, type HandlerPath } from './handler-paths.js';
import type { DeclaredHandler } from './handlers.js';
import type { ModelFactory } from './model-factory.js';
import { checkParameters, nestPathOf } from './placeholders.js';
import { checkAgainstResults, queryHandlerOf } from './query-handlers.js';
import { checkRoute, httpMethodOf } from './route-checks.js';
import { routeTableOf, type Contender } from './route-table.js';

/** An `@ODataController` class. */
export interface DeclaredController {
  readonly controller: DiscoveredController;
  readonly prefix: string;
  readonly services: readonly string[] | undefined;
  readonly handlers: readonly DeclaredHandler[];
}

/** For each route template of each handler, the reasons why it did not fit, or `true` once it has somewhere. */
export type Outcomes = Map<DeclaredHandler, (string | true)[]>;

/** Builds one service: a model for each version, and the routes and doors on each model. */
export class ServiceExplorer {
  readonly prefix: RoutePrefix;
  readonly name: string;
  private readonly models = new Map<Version, Model>();
  private readonly contenders = new Map<Version, Contender[]>();

  constructor(
    readonly options: ODataServiceOptions,
    private readonly router: VersionedRouter,
  ) {
    this.prefix = new RoutePrefix(options.routePrefix);
    this.name = options.name ?? this.prefix.text;
  }

  async explore(
    all: readonly DeclaredController[],
    factory: ModelFactory,
    policies: PolicyExplorer,
    outcomes: Outcomes,
  ): Promise<ODataService> {
    const controllers = all.filter(({ services }) => services?.includes(this.name) ?? true);
    const served = new Set(
      controllers.flatMap(({ handlers }) => handlers.flatMap((handler) => this.versionsOf(handler))),
    );
    for (const version of this.router.versions.length > 0 ? this.router.versions : [undefined]) {
      if (served.size > 0 && !served.has(version)) continue;
      const declaring = controllers.map(({ prefix, handlers }) => ({
        rootName: setNameIn(prefix),
        handlers: handlers.filter((handler) => this.versionsOf(handler).includes(version)),
      }));
      const model = buildWithOperations(
        await factory.configure(this.options, version, this.prefix.text),
        declaring,
      );
      requireExpressible(model, this.name);
      if (model.entitySets.size + model.singletons.size + model.operations.length > 0)
        this.models.set(version, model);
    }
    for (const controller of controllers) {
      for (const handler of controller.handlers) this.addHandler(handler, controller, outcomes);
    }

    const hasRoutes = this.contenders.size > 0;
    const views = new Map<Version, ServiceView>();
    for (const [version, model] of this.models) {
      if (!hasRoutes || this.contenders.has(version))
        views.set(
          version,
          this.serviceView(version, model, controllers, policies.tableFor(model, this.name)),
        );
    }
    const claim = (
      methodName: keyof MetadataController,
      path: string,
    ): ReturnType<VersionedRouter['claim']> =>
      this.router.claim(MetadataController, methodName, {
        httpMethod: 'GET',
        paths: [this.prefix.nestPath(path)],
        describing: true,
      });
    const batch = this.router.claim(BatchController, 'batch', {
      httpMethod: 'POST',
      paths: [this.prefix.nestPath('$batch')],
      describing: true,
    });
    const own = {
      serviceDocument: claim('serviceDocument', ''),
      metadata: claim('metadata', '$metadata'),
      batch,
    };
    return new ODataService(this.name, this.prefix, this.options.protocol ?? 'v4', views, own, this.router);
  }

  private versionsOf({ controller, methodName }: DeclaredHandler): readonly Version[] {
    return this.router.versions.length > 0
      ? this.router.versionsOf(controller.type, methodName)
      : [undefined];
  }

  private addHandler(
    handler: DeclaredHandler,
    { prefix, services }: DeclaredController,
    outcomes: Outcomes,
  ): void {
    const results = outcomes.get(handler) ?? [];
    outcomes.set(handler, results);
    // A singleton has no key, so only some of a built-in write's templates fit. The read tells of a wrong prefix.
    if (handler.serves) results.push(...handler.templates.map(() => true as const));
    const fits: (HandlerPath & {
      version: Version;
      template: readonly Segment[];
      result: Target;
      hasTemplate: boolean;
    })[] = [];
    for (const version of this.versionsOf(handler)) {
      const model = this.models.get(version);
      if (!model) continue;
      const scope = { options: this.options, routePrefix: this.prefix.text, version, model };
      handler.templates.forEach((given, i) => {
        for (const fit of pathsOf(handler, given, prefix, scope)) {
          if ('template' in fit) {
            fits.push({ version, hasTemplate: given !== undefined, ...fit });
            results[i] = true;
          } else if (
            results[i] === undefined ||
            (results[i] !== true && rootNamed(model, setNameIn(prefix)))
          ) {
            // A model that has the controller's set says more about what is wrong than one that lacks it.
            results[i] = fit.misfit;
          }
        }
      });
    }
    if (fits.length === 0) return;
    checkAgainstResults(
      handler,
      fits.map(({ result }) => result),
    );
    checkParameters(handler, fits, this.prefix);
    const httpMethod = httpMethodOf(handler, fits);
    for (const { template } of fits) checkRoute(handler, httpMethod, template);

    const endpoint = this.router.claim(handler.controller.type, handler.methodName, {
      httpMethod,
      paths: [...new Set(fits.map(({ template }) => this.prefix.nestPath(nestPathOf(template))))],
      servedIn: fits.flatMap(({ version }) => version ?? []),
    });
    checkTransaction(handler, this.options, this.name);
    if (handler.isBuiltIn && !this.options.data) {
      throw new Error(
        `${handler.controller.type.name} serves its set from the service's 'data', and the service '${this.name}' has none.`,
      );
    }
    const bridge = this.options.data?.readOnlyBridge;
    if (bridge && handler.serves && WRITE_ROUTES[handler.methodName]?.role !== 'elsewhere') {
      throw new Error(
        `${handler.controller.type.name} has 'operations', but EntitySetController writes only through typeormData, ` +
          `and the service '${this.name}' has ${bridge}. Drop 'operations', and write in handlers that take @ODataTransaction().`,
      );
    }
    for (const { version, template, result, navigationProperty, hasTemplate } of fits) {
      const { serves, takesPutAsPost } = handler;
      const route = {
        ...queryHandlerOf(handler, result, this.options.query ?? {}),
        template,
        endpoint,
        serves,
        takesPutAsPost,
        navigationProperty,
        hasTemplate,
      };
      const contender = { route, isPinned: services !== undefined, isBuiltIn: handler.isBuiltIn };
      if (!this.contenders.get(version)?.push(contender)) this.contenders.set(version, [contender]);
    }
  }

  private serviceView(
    version: Version,
    model: Model,
    controllers: readonly DeclaredController[],
    policies: PolicyTable,
  ): ServiceView {
    const routes = routeTableOf(this.contenders.get(version) ?? [], version);
    const doors = new Map<EntitySet, Door>();
    for (const set of allSets(model)) {
      const owners = (): object[] =>
        controllers.filter((one) => this.speaksFor(one, set.name)).map(({ controller }) => controller.type);
      const door = findDoor(set, routes, owners);
      if (door) doors.set(set, door);
    }
    return {
      ...viewOf(version, model, { doors, policies }, this.options),
      routes,
      routing: this.options.routing ?? {},
    };
  }

  /** Whether a controller has the set's paths in any version. */
  private speaksFor({ prefix, handlers }: DeclaredController, setName: string): boolean {
    const absolute = handlers.flatMap(({ templates }) =>
      templates.filter((template) => template?.startsWith('/')),
    );
    const fold = (name: string): string => (this.options.routing?.ignoreNameCase ? name.toLowerCase() : name);
    const withoutKeys = (template: string): string => template.replace(/^\/|\([^)]*\)|\/\{[^}]*\}/g, '');
    return [prefix, ...absolute].some((template) =>
      fold(`${withoutKeys(template ?? '')}/`).startsWith(fold(`${setName}/`)),
    );
  }
}

function setNameIn(template: string): string {
  return /[^/(]+/.exec(template)?.[0] ?? '';
}

function requireExpressible(model: Model, service: string): void {
  const lacking = model.protocol === 'v4' ? undefined : inexpressibleIn(model, model.protocol);
  if (lacking === undefined) return;
  throw new Error(
    `The service '${service}' has the protocol '${model.protocol}', which cannot express ${lacking}. Leave that out of its model, or choose a later protocol.`,
  );
}

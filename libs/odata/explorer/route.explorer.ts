import { Injectable } from '@nestjs/common';
import { ModulesContainer } from '@nestjs/core';
import { checks, checkSettings } from '../../query/index.js';
import { type DiscoveredController, VersionedRouter } from '../../versioning/index.js';
import { checkTracker } from '../change-tracking/tracked-routes.js';
import { recorded } from '../decorators/metadata.js';
import { ExplorerController } from '../explorer-page/explorer.controller.js';
import { Explorer } from '../explorer-page/explorer.js';
import type { ODataModuleOptions } from '../odata-options.js';
import { ODataInterceptor } from '../pipeline/odata.interceptor.js';
import { PolicyExplorer } from '../policies/policy.explorer.js';
import { Catalog, type PlainQuery } from '../service/catalog.js';
import { ODataService } from '../service/odata-service.js';
import { nameOf } from '../service/view.js';
import { refuseTransactions } from '../transactions/participation.js';
import { type DeclaredHandler, declaredHandlers } from './handlers.js';
import { ModelFactory } from './model-factory.js';
import { hideParameterTypes, makeInnermost } from './nest-metadata.js';
import { type ExploredService, PlainExplorer } from './plain.explorer.js';
import { type DeclaredController, type Outcomes, ServiceExplorer } from './service.explorer.js';
import { prepareForSwagger } from './stock-swagger.js';

/** Reads the app's decorators while its providers are made, which is before Nest registers any route. */
@Injectable()
export class RouteExplorer {
  constructor(
    private readonly router: VersionedRouter,
    private readonly modules: ModulesContainer,
  ) {}

  async explore(options: ODataModuleOptions): Promise<Catalog> {
    const { router } = this;
    const factory = new ModelFactory(router, this.modules);
    const explorers = (options.services ?? []).map((service) => new ServiceExplorer(service, router));
    checkDistinct(explorers);
    const policies = new PolicyExplorer(
      this.modules,
      explorers.map(({ name }) => name),
    );
    const discovered = [...new Map(router.controllers.map((one) => [one.type, one])).values()].filter(
      (one) => !one.builtIn,
    );
    const controllers = discovered.flatMap((one) => this.declaredController(one, explorers) ?? []);
    const plainHandlers = discovered
      .filter(({ type }) => !recorded(type, 'controller'))
      .flatMap(declaredHandlers);

    for (const one of discovered) if (!recorded(one.type, 'controller')) refuseTransactions(one);

    const outcomes: Outcomes = new Map();
    const services: ExploredService[] = [];
    for (const explorer of explorers) {
      services.push({
        options: explorer.options,
        service: await explorer.explore(controllers, factory, policies, outcomes),
      });
    }
    const handlers = controllers.flatMap((controller) => controller.handlers);
    for (const handler of handlers) {
      if (this.setAsideIfInNoVersion(handler)) continue;
      const misfit = handler.templates
        .map((_, i) => outcomes.get(handler)?.[i] ?? 'no service has a model in its versions')
        .find((one) => one !== true);
      if (misfit)
        throw new Error(`${nameOf(handler)} has no route: ${misfit}${misfit.endsWith('?') ? '' : '.'}`);
    }

    const views = services.flatMap(({ service }) => [...service.views.values()]);
    for (const { controller } of controllers) checkTracker(controller.type, views, this.modules);

    const plain = new PlainExplorer(options.adHoc ?? {}, services, router, factory, policies);
    const plainQueries = new Map<
      object,
      Map<string, ReadonlyMap<PlainQuery['view']['version'], PlainQuery>>
    >();
    for (const handler of plainHandlers) {
      const { type } = handler.controller;
      plainQueries.set(
        type,
        new Map(plainQueries.get(type)).set(handler.methodName, await plain.explore(handler)),
      );
    }
    policies.requireAllUsed();

    for (const { controller, methodName } of [...handlers, ...plainHandlers])
      makeInnermost(ODataInterceptor, controller.type, methodName);
    const inPrefixes = explorers.flatMap(({ prefix }) => prefix.parameters);
    for (const { controller, methodName } of handlers)
      hideParameterTypes(controller.type, methodName, inPrefixes);
    for (const { controller, methodName } of handlers) prepareForSwagger(controller.type, methodName);
    for (const { service } of services) router.add(service);
    const all = services.map(({ service }) => service);
    return new Catalog(all, plainQueries, this.pageFor(options, all));
  }

  private pageFor({ explorer }: ODataModuleOptions, services: readonly ODataService[]): Explorer | undefined {
    if (!explorer) return undefined;
    const options = explorer === true ? {} : explorer;
    const claim = { httpMethod: 'GET', paths: [options.path ?? '$odata'], describing: true };
    const page = new Explorer(
      options,
      this.router.claim(ExplorerController, 'explore', claim),
      services,
      this.router,
    );
    this.router.add(page);
    return page;
  }

  /** Its lifetime may lie wholly before or after the app's versions. The claim keeps Nest from routing it. */
  private setAsideIfInNoVersion({ controller, methodName, httpMethod }: DeclaredHandler): boolean {
    const { router } = this;
    if (router.versions.length === 0 || router.versionsOf(controller.type, methodName).length > 0)
      return false;
    router.claim(controller.type, methodName, { httpMethod, paths: [] });
    return true;
  }

  private declaredController(
    controller: DiscoveredController,
    explorers: readonly ServiceExplorer[],
  ): DeclaredController | undefined {
    const { type } = controller;
    const declared = recorded(type, 'controller');
    if (!declared) return undefined;
    const names = explorers.map(({ name }) => name);
    const known = checks.listOf(names);
    checkSettings(
      declared,
      { name: checks.text, service: (value) => known([value].flat()), protectNavigation: checks.boolean },
      `@ODataController on ${type.name}`,
    );
    const prefix =
      recorded(type, 'routePrefix')?.replace(/^\//, '') ?? declared.name ?? this.router.routeNameOf(type);
    const services = declared.service === undefined ? undefined : [declared.service].flat();
    return { controller, prefix, services, handlers: declaredHandlers(controller) };
  }
}

function checkDistinct(explorers: readonly ServiceExplorer[]): void {
  explorers.forEach(({ prefix, name }, i) => {
    const twin = explorers
      .slice(0, i)
      .find((other) => other.prefix.shape === prefix.shape || other.name === name);
    if (!twin) return;
    const what = twin.prefix.shape === prefix.shape ? `route prefix '${prefix.text}'` : `name '${name}'`;
    throw new Error(`Two services have the ${what}. Give each its own.`);
  });
}

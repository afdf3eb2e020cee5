import type { InjectionToken, OnModuleInit, Provider, Type } from '@nestjs/common';
import { type AbstractHttpAdapter, ApplicationConfig, HttpAdapterHost, ModulesContainer } from '@nestjs/core';
import type { ApiVersionId } from '../api-version/index.js';
import { controllerBaseName } from './declaring/controller-name.js';
import { VersionCatalog } from './declaring/version-catalog.js';
import { ApiDescriber } from './describing/api-describer.js';
import { ErrorWriter } from './errors/error-writer.js';
import { discoverControllers, type DiscoveredController } from './nest/discovery.js';
import { type Claim, HandlerRegistry } from './nest/handler-registry.js';
import { overriddenMethod } from './nest/method-override.js';
import { NestHooks } from './nest/nest-hooks.js';
import type { ApiVersioningOptions } from './options/api-versioning-options.js';
import { Settings } from './options/settings.js';
import type { ApiVersionLocation } from './reading/readers.js';
import { Reporter } from './reporting/reporter.js';
import { Resolver } from './routing/resolver.js';
import { checkTies, checkVersionSegments, nameOf } from './routing/route-checks.js';
import type { Endpoint, HttpRequest, RouteSource, Routing } from './routing/route-source.js';
import { RouteTable } from './routing/route-table.js';

/** One app's versions and versioned routes. It is ready for use as soon as it is injected. */
export class VersionedRouter implements OnModuleInit {
  readonly controllers: readonly DiscoveredController[];
  /** All that the app serves, ascending. An unversioned app has none. */
  readonly versions: readonly ApiVersionId[];
  /** `defaultApiVersion`, if it is among `versions`. */
  readonly defaultVersion: ApiVersionId | undefined;
  readonly routeParameterName: string;
  /** Where requests name their version. */
  readonly versionLocations: readonly ApiVersionLocation[];
  readonly describer: ApiDescriber;
  private readonly settings: Settings;
  private readonly catalog: VersionCatalog;
  private readonly registry: HandlerRegistry;
  private readonly reporter: Reporter;
  private readonly resolver: Resolver;
  private readonly table = new RouteTable();
  private hooks: NestHooks | undefined;

  constructor(
    options: ApiVersioningOptions | undefined,
    modules: ModulesContainer,
    private readonly adapterHost: HttpAdapterHost,
    config: ApplicationConfig,
  ) {
    const settings = (this.settings = new Settings(options));
    this.controllers = discoverControllers(modules, VersionedRouter);
    this.catalog = new VersionCatalog(this.controllers, settings);
    this.registry = new HandlerRegistry(this.controllers, this.catalog, settings.routeParameterName);
    this.reporter = new Reporter(settings);
    this.resolver = new Resolver(settings, this.catalog, this.table, this.reporter);
    this.versions = this.catalog.versions;
    this.defaultVersion = this.catalog.find(settings.defaultVersion.id)?.id;
    this.routeParameterName = settings.routeParameterName;
    this.versionLocations = this.versions.length > 0 ? settings.reader.locations : [];

    const { registry, table, resolver, routeParameterName } = this;
    const errors = new ErrorWriter(settings);
    this.describer = new ApiDescriber(settings, this.catalog, registry, this.reporter, table, errors);
    // A testing module gets its adapter later, and an application context never does.
    adapterHost.init$.subscribe(() => {
      const adapter = adapterHost.httpAdapter as AbstractHttpAdapter | null | undefined;
      const context = { modules, config, registry, table, resolver, errors, routeParameterName };
      this.hooks = adapter ? NestHooks.attach(adapter, context) : undefined;
    });
  }

  /** Reads a version with the app's parser, and throws if it is none. */
  parse(text: string): ApiVersionId {
    return this.settings.parse(text);
  }

  /** None for a controller that is left out of versioning. */
  versionsOf(controller: Type, methodName: string): readonly ApiVersionId[] {
    return this.catalog.controllers.has(controller)
      ? this.catalog.handler(controller, methodName).versions
      : [];
  }

  /** The name that a controller's class gives it in routes, under the app's `controllerNaming`. */
  routeNameOf(controller: Type): string {
    const { controllerNaming = 'dropDigits' } = this.settings.options;
    return controllerBaseName(controller, controllerNaming !== 'dropDigits');
  }

  /** Makes a method a route that only a `RouteSource` can lead to. */
  claim(controller: Type, methodName: string, claim: Claim): Endpoint {
    return this.registry.claim(controller, methodName, claim);
  }

  /** The claimed paths as Nest has registered them, from `onModuleInit` on. Without a server they stay as given. */
  mountedPaths(endpoint: Endpoint): readonly string[] {
    const claimed = this.registry.registrations.find((one) => one.endpoint === endpoint)?.claimedPaths ?? [];
    const mounts = this.table.mountsOf(endpoint);
    return claimed.map((path, index) => mounts[index]?.path ?? path.replace(/^\/?/, '/'));
  }

  /** The texts by which a request names its version, other than in its path. */
  versionTexts(request: HttpRequest): readonly string[] {
    return this.versions.length > 0 ? this.settings.reader.read(request, undefined).filter(Boolean) : [];
  }

  /** Where a request would go, as long as no middleware rewrites it. Nothing of it runs. */
  async foresee(request: HttpRequest): Promise<Routing | undefined> {
    const real = overriddenMethod(request);
    const asked =
      typeof real === 'string'
        ? (Object.create(request, { method: { value: real } }) as HttpRequest)
        : request;
    const { decision } = (await this.resolver.resolve(asked, request.url.split('?', 1)[0] ?? '')) ?? {};
    return decision?.outcome.kind === 'run' ? decision.outcome.routing : undefined;
  }

  add(source: RouteSource): void {
    this.resolver.sources.push(source);
  }

  onModuleInit(): void {
    this.describer.collate();
    this.reporter.checkPolicies(this.versions);
    if (!this.hooks) return;
    if (this.hooks.adapter !== this.adapterHost.httpAdapter) {
      throw new Error(
        'A module with API versioning serves one app only. Compile the testing module again for each.',
      );
    }
    this.hooks.finish();
    this.checkCaptured();
    checkTies(this.table.mounts);
    checkVersionSegments(this.table.mounts, this.settings);
  }

  /** A handler that slipped past us would be reachable in every version, under a path of its own. */
  private checkCaptured(): void {
    const missed = this.registry.registrations.find(
      ({ endpoint, claimedPaths }) => this.table.mountsOf(endpoint).length < (claimedPaths?.length ?? 1),
    );
    if (!missed) return;
    throw new Error(
      `${nameOf(missed.endpoint)} could not be taken over from Nest's router. Remove whatever wraps or replaces ` +
        "route handlers, such as the adapter's setOnRouteTriggered() or a method bound in the constructor.",
    );
  }
}

/** Provides `VersionedRouter`. The token resolves to `ApiVersioningOptions` or `undefined`. */
export function routerProviders(optionsToken: InjectionToken): Provider[] {
  return [
    {
      provide: VersionedRouter,
      inject: [optionsToken, ModulesContainer, HttpAdapterHost, ApplicationConfig],
      useFactory: (...args: ConstructorParameters<typeof VersionedRouter>) => new VersionedRouter(...args),
    },
  ];
}

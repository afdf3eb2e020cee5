import { RequestMethod, VERSION_NEUTRAL } from '@nestjs/common';
import type { AbstractHttpAdapter, ApplicationConfig, ModulesContainer } from '@nestjs/core';
import type { ErrorWriter } from '../errors/error-writer.js';
import { PathPattern } from '../routing/path-pattern.js';
import type { Resolver } from '../routing/resolver.js';
import type { RouteTable, Step } from '../routing/route-table.js';
import { Dispatcher } from './dispatcher.js';
import { expressPlatform } from './express.platform.js';
import { fastifyPlatform } from './fastify.platform.js';
import { hostsOf, isRouteHandler, markOf } from './handler-metadata.js';
import type { HandlerRegistry } from './handler-registry.js';
import { wrapMiddlewareConsumers } from './middleware-consumer.js';
import { wrapMiddlewareFactory } from './middleware-paths.js';
import { before, patch } from './patch.js';
import type { Platform } from './platform.js';
import { wrapReply } from './replies.js';

export interface HookContext {
  readonly modules: ModulesContainer;
  readonly config: ApplicationConfig;
  readonly registry: HandlerRegistry;
  readonly table: RouteTable;
  readonly resolver: Resolver;
  readonly errors: ErrorWriter;
  readonly routeParameterName: string;
}

const PLATFORMS: Readonly<Partial<Record<string, (adapter: AbstractHttpAdapter) => Platform>>> = {
  express: expressPlatform,
  fastify: fastifyPlatform,
};

const HTTP_METHODS = Object.values(RequestMethod).filter((name) => typeof name === 'string');

/**
 * The way into Nest's router. Nest builds every handler as usual, with its guards, pipes and filters; we keep
 * ours in place of letting the platform register them, and call them once a request has been decided.
 */
export class NestHooks {
  private readonly undo: (() => void)[] = [];
  private dispatches = false;

  private constructor(
    readonly adapter: AbstractHttpAdapter,
    private readonly platform: Platform,
    private readonly dispatcher: Dispatcher,
    private readonly context: HookContext,
  ) {}

  static attach(adapter: AbstractHttpAdapter, context: HookContext): NestHooks | undefined {
    const platform = PLATFORMS[adapter.getType()]?.(adapter);
    if (platform) {
      const hooks = new NestHooks(adapter, platform, new Dispatcher(context.resolver, platform), context);
      hooks.install();
      return hooks;
    }
    const message =
      `API versioning and OData cannot run on the platform '${adapter.getType()}'. ` +
      'Create the app with @nestjs/platform-express or @nestjs/platform-fastify.';
    patch(adapter, 'init', () => () => Promise.reject(new Error(message)));
    return undefined;
  }

  /** Takes off the hooks that are needed only while Nest registers routes. */
  finish(): void {
    this.startDispatching();
    for (const undo of this.undo.splice(0)) undo();
    this.context.registry.withdraw();
  }

  private install(): void {
    const { adapter, platform, dispatcher } = this;
    const { config, errors, registry } = this.context;
    platform.install(dispatcher);
    wrapReply(adapter, platform, errors);
    this.undo.push(
      before(adapter, 'init', () => this.beforeInit()),
      // Nest asks for the prefix just before it reads route metadata, with no pause for another app to write its own.
      before(config, 'getGlobalPrefix', () => {
        const { defaultVersion = VERSION_NEUTRAL } = config.getVersioning() ?? {};
        registry.publish(defaultVersion !== VERSION_NEUTRAL);
      }),
    );
  }

  private beforeInit(): void {
    const { adapter, platform } = this;
    const { modules, registry, table } = this.context;
    const hasSources = (): boolean => registry.registrations.some(({ claimedPaths }) => claimedPaths);
    checkRouterOptions(this.context.config);
    platform.beforeInit();
    this.undo.push(
      wrapMiddlewareFactory(adapter, platform, hasSources),
      ...wrapMiddlewareConsumers(modules, table),
      ...HTTP_METHODS.filter((name) => name.toLowerCase() in adapter).map((name) => this.capture(name)),
    );
  }

  private capture(httpMethod: string): () => void {
    const { registry, table, routeParameterName } = this.context;
    const { platform } = this;
    type Register = (...args: unknown[]) => unknown;
    return patch<Register>(this.adapter, httpMethod.toLowerCase(), (register) => (...args) => {
      const [path, handler] = args;
      if (typeof path !== 'string' || !isRouteHandler(handler)) return register(...args);
      this.startDispatching();
      const mark = markOf(handler);
      const ours = mark && registry.next(mark);
      const patterns = PathPattern.compile(
        platform.routeOf(path),
        platform.pathOptions(),
        routeParameterName,
      );
      const route = { httpMethod, path, patterns, hosts: mark && hostsOf(mark.controller) };
      if (ours) {
        const isSource = ours.claimedPaths !== undefined;
        const mount = { ...route, endpoint: ours.endpoint, isSource, handler: handler as Step };
        platform.mount(mount);
        table.addMount(mount);
      }
      // A claim that is not ours was made for a base class, or by another app that shares the class.
      if (ours ?? mark?.claimed) return undefined;
      table.addOther(route, mark);
      return register(...args);
    });
  }

  /** After all middleware and before the first route, which might otherwise shadow ours. */
  private startDispatching(): void {
    if (this.dispatches) return;
    this.dispatches = true;
    this.platform.beforeRoutes();
  }
}

/** Nest 12 would take a route's versions for conflicts, and reorder the paths by which we tell services apart. */
function checkRouterOptions(config: object): void {
  const { getRouteConflictPolicy: policy, getRouteResolutionStrategy: strategy } = config as Partial<
    Record<string, () => unknown>
  >;
  const isSorted = strategy?.call(config) === 'specificity';
  if (!isSorted && !policy?.call(config)) return;
  throw new Error(
    `API versioning and OData cannot run with Nest's option '${isSorted ? 'routeResolutionStrategy' : 'routeConflictPolicy'}'. ` +
      'Leave it out: of their routes the closest one wins, and a tie stops start-up.',
  );
}

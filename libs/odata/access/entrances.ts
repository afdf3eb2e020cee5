import { Injectable, type InjectionToken, Scope } from '@nestjs/common';
import { type ContextId, ContextIdFactory, ExternalContextCreator, ModuleRef } from '@nestjs/core';
import { type DiscoveredController, rawRequestOf } from '../../versioning/index.js';
import { ParameterKind, ROUTE_ARGUMENTS, takesParameters } from '../explorer/nest-metadata.js';
import type { QueryHandler, Route } from '../service/view.js';

type Module = DiscoveredController['module'];
type Call = (...args: readonly unknown[]) => Promise<unknown>;

/** A handler's two halves, each of which takes the platform's request, response and next function. */
export interface Entrance {
  /** The instance that serves this request. */
  readonly controller: object;
  /** Throws what the guards throw. */
  readonly passGuards: Call;
  /** With its pipes, but without interceptors, which would run for a result that is never sent. */
  readonly callHandler: Call;
}

/** One provider of one module. */
export interface ProviderPlace {
  readonly module: Module;
  readonly wrapper: NonNullable<ReturnType<Module['providers']['get']>>;
}

type Fields = Readonly<Record<string, unknown>> | undefined;

const pick = (fields: unknown, name: unknown): unknown =>
  typeof name === 'string' ? (fields as Fields)?.[name] : fields;

/** Nest awaits each argument here, and Fastify's reply is a promise of its own end. */
const withoutThen = (response: object): unknown =>
  'then' in response ? Object.create(response, { then: { value: undefined } }) : response;

/** What Nest's own parameter decorators give a handler that is called for another's request. */
const PARAMETERS = new Map<number, (name: unknown, request: NonNullable<Fields>, args: unknown[]) => unknown>(
  [
    [ParameterKind.request, (_, request) => request],
    [ParameterKind.response, (_, __, args) => withoutThen(args[1] as object)],
    [ParameterKind.next, (_, __, args) => args[2]],
    [ParameterKind.query, (name, { query }) => pick(query, name)],
    [ParameterKind.param, (name, { params }) => pick(params, name)],
    [
      ParameterKind.headers,
      (name, { headers }) => pick(headers, typeof name === 'string' ? name.toLowerCase() : name),
    ],
    [ParameterKind.session, (_, { session }) => session],
    [ParameterKind.host, (name, { hosts }) => pick(hosts ?? {}, name)],
    [ParameterKind.ip, (_, { ip }) => ip],
  ],
);

const PARAMETER_FACTORY = {
  exchangeKeyForValue: (kind: number, name: unknown, args: unknown[]): unknown =>
    PARAMETERS.get(kind)?.(name, args[0] as NonNullable<Fields>, args),
};

/** A guard that goes by the HTTP method must see that of the route which it guards, not that of the request. */
function withMethod(method: string | undefined, call: Call): Call {
  return async (...args) => {
    const request = rawRequestOf(args[0] as object);
    const own = request.method;
    request.method = method ?? own;
    try {
      return await call(...args);
    } finally {
      request.method = own;
    }
  };
}

/** Runs the guards and the handler of one set during a request for another. */
@Injectable()
export class Entrances {
  private readonly staticEntrances = new WeakMap<QueryHandler, Entrance>();
  private readonly contextIds = new WeakMap<object, ContextId>();

  constructor(private readonly creator: ExternalContextCreator) {}

  async to(handler: QueryHandler, request: object): Promise<Entrance> {
    const { wrapper, module, type } = handler.controller;
    if (wrapper.isDependencyTreeStatic()) {
      const entrance = this.staticEntrances.get(handler) ?? this.create(handler, wrapper.instance);
      this.staticEntrances.set(handler, entrance);
      return entrance;
    }
    const injector = module.getProviderByKey<ModuleRef>(ModuleRef).instance;
    const contextId = this.contextIdOf(request, injector, wrapper.isDependencyTreeDurable());
    return this.create(handler, await injector.resolve<object>(type, contextId), contextId);
  }

  /** A provider of the app, made for this request if its scope asks for that. */
  async provider<T>(token: InjectionToken, { controller }: QueryHandler, request: object): Promise<T> {
    const injector = controller.module.getProviderByKey<ModuleRef>(ModuleRef).instance;
    if (injector.introspect(token as string).scope === Scope.DEFAULT)
      return injector.get<T>(token, { strict: false });
    return injector.resolve<T>(token, this.contextIdOf(request, injector, false), { strict: false });
  }

  /** The same for just this one, whose token other modules may use too. */
  async providerAt<T>({ module, wrapper }: ProviderPlace, request: object): Promise<T> {
    if (wrapper.isDependencyTreeStatic() && !wrapper.isTransient) return wrapper.instance as T;
    const injector = module.getProviderByKey<ModuleRef>(ModuleRef).instance;
    return injector.resolve<T>(wrapper.token, this.contextIdOf(request, injector, false), { strict: true });
  }

  /** The request's own scope, or a new one if its handler needed none. */
  private contextIdOf(request: object, injector: ModuleRef, isDurable: boolean): ContextId {
    const known = this.contextIds.get(request);
    if (known) return known;
    const contextId = ContextIdFactory.getByRequest(request);
    if (contextId !== ContextIdFactory.getByRequest(request)) {
      injector.registerRequestByContextId(
        isDurable ? contextId.payload : Object.assign(request, contextId.payload),
        contextId,
      );
    }
    this.contextIds.set(request, contextId);
    return contextId;
  }

  private create(handler: QueryHandler, instance: object, contextId?: ContextId): Entrance {
    const { controller, methodName } = handler;
    const { creator } = this;
    // If Nest ever stopped asking for the guards below, every door would stay shut.
    let passGuards: Call = () =>
      Promise.reject(new Error(`The guards of ${controller.type.name} could not be found.`));
    const forController = Object.assign(Object.create(creator) as ExternalContextCreator, {
      // Nest looks for a class among providers only, and without a module it would leave out the controller's guards.
      getContextModuleKey: () => controller.module.token,
      createGuardsFn: (...args: Parameters<ExternalContextCreator['createGuardsFn']>) => {
        passGuards = async (...given) => (creator.createGuardsFn(...args) as Call | null)?.(given);
        return null;
      },
    });
    const method = Reflect.get(instance, methodName) as (...args: unknown[]) => unknown;
    const halves = { guards: true, interceptors: false, filters: false };
    const callHandler: Call = forController.create(
      instance,
      method,
      methodName,
      ROUTE_ARGUMENTS,
      PARAMETER_FACTORY,
      contextId,
      controller.wrapper.id,
      halves,
      'http',
    );
    const httpMethod = (handler as Partial<Route>).endpoint?.httpMethod;
    return {
      controller: instance,
      passGuards: withMethod(httpMethod, passGuards),
      // To a method with no decorated parameter, Nest would pass the platform's own arguments.
      callHandler: withMethod(
        httpMethod,
        takesParameters(controller.type, methodName) ? callHandler : () => callHandler(),
      ),
    };
  }
}

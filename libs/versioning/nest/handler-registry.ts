import { RequestMethod, type Type } from '@nestjs/common';
import type { ApiVersionId } from '../../api-version/index.js';
import type { HandlerVersions } from '../declaring/handler-versions.js';
import type { VersionCatalog } from '../declaring/version-catalog.js';
import type { Membership } from '../reporting/reporter.js';
import { nameOf } from '../routing/route-checks.js';
import type { Endpoint } from '../routing/route-source.js';
import type { DiscoveredController } from './discovery.js';
import {
  hideFromNestVersioning,
  markHandler,
  markOf,
  methodsOf,
  nestRouteOf,
  writeRoute,
  type HandlerMark,
} from './handler-metadata.js';
import { declareVersionParameter } from './swagger-metadata.js';

export interface Claim {
  /** Upper case. */
  readonly httpMethod: string;
  /** In Nest's syntax, relative to the controller. */
  readonly paths: readonly string[];
  /** Narrows the versions of the endpoint, and those that its API reports. */
  readonly servedIn?: readonly ApiVersionId[];
  /** The endpoint serves every version, and is no API of its own. */
  readonly describing?: boolean;
}

/** An endpoint whose handler is to be captured. */
export interface Registration {
  readonly endpoint: Endpoint;
  readonly membership: Membership | undefined;
  /** Absent for a plain route, whose paths are the user's. */
  readonly claimedPaths?: readonly string[];
}

interface Handler {
  readonly registrations: Registration[];
  /** How often Nest has come to register it. */
  seen: number;
}

/** The handlers that one app routes itself, and the metadata that Nest must find on them. */
export class HandlerRegistry {
  private readonly handlers = new Map<Type, Map<string, Handler>>();
  /** How many registrations there are. */
  size = 0;
  private listed: readonly Registration[] | undefined;
  private readonly undo: (() => void)[] = [];

  constructor(
    private readonly controllers: readonly DiscoveredController[],
    private readonly catalog: VersionCatalog,
    private readonly routeParameterName: string,
  ) {
    for (const type of new Set(controllers.map((controller) => controller.type))) {
      if (!catalog.controllers.get(type)?.isSource) this.addPlainRoutes(type);
    }
  }

  get registrations(): readonly Registration[] {
    return (this.listed ??= this.all().flatMap((handler) => handler.registrations));
  }

  /** A handler may be claimed several times, as for several services, and then has an endpoint for each. */
  claim(controller: Type, methodName: string, claim: Claim): Endpoint {
    const { httpMethod, paths, servedIn, describing } = claim;
    const earlier = this.handlers.get(controller)?.get(methodName)?.registrations[0];
    const place = nameOf({ controller, methodName });
    if (!Object.hasOwn(RequestMethod, httpMethod))
      throw new Error(`Nest cannot route ${httpMethod} to ${place}.`);
    if (earlier && (!earlier.claimedPaths || earlier.endpoint.httpMethod !== httpMethod)) {
      throw new Error(`${place} already has another kind of route. Give each its own method.`);
    }

    const isServed = ({ key }: ApiVersionId): boolean => servedIn?.some((one) => one.key === key) ?? true;
    const declared = describing ? undefined : this.catalog.handler(controller, methodName);
    const endpoint = {
      ...endpointOf(controller, methodName, httpMethod, declared),
      versions: (declared ?? this.catalog).versions.filter(isServed),
    };
    const membership = declared && {
      ...declared,
      implemented: declared.implemented.filter(({ id }) => isServed(id)),
    };
    markHandler({ controller, methodName, claimed: true });
    writeClaims(this.add({ endpoint, membership, claimedPaths: paths }));
    return endpoint;
  }

  /** Puts this app's routes on the classes, over any that another app has written since. */
  publish(nestHasDefaultVersion: boolean): void {
    for (const { type } of this.controllers) disownInheritedClaims(type);
    for (const handler of this.all()) writeClaims(handler);
    if (!nestHasDefaultVersion) return;
    for (const { endpoint, claimedPaths } of this.registrations) {
      const { controller, methodName } = endpoint;
      if (claimedPaths) continue;
      if (this.catalog.controllers.get(controller)?.speaksOfVersions) {
        this.undo.push(hideFromNestVersioning(controller, methodName));
      } else {
        // Having no version of ours, it has Nest's default one.
        this.handlers.get(controller)?.delete(methodName);
        this.listed = undefined;
      }
    }
  }

  withdraw(): void {
    for (const undo of this.undo.splice(0)) undo();
  }

  /** Whose route Nest is now registering. It goes through the paths of a handler in their order. */
  next({ controller, methodName }: HandlerMark): Registration | undefined {
    const handler = this.handlers.get(controller)?.get(methodName);
    const byPath = handler?.registrations.flatMap((one) => one.claimedPaths?.map(() => one) ?? one);
    return handler && byPath?.[handler.seen++ % byPath.length];
  }

  private addPlainRoutes(controller: Type): void {
    for (const methodName of methodsOf(controller).keys()) {
      const route = nestRouteOf(controller, methodName);
      if (!route) continue;
      markHandler({ controller, methodName, claimed: false });
      if (!this.catalog.controllers.get(controller)?.handlers.has(methodName)) continue;
      const declared = this.catalog.handler(controller, methodName);
      const endpoint = endpointOf(controller, methodName, route.httpMethod, declared);
      this.add({ endpoint, membership: declared });
      declareVersionParameter(controller, methodName, this.routeParameterName);
    }
  }

  private add(registration: Registration): Handler {
    const { controller, methodName } = registration.endpoint;
    const methods = this.handlers.get(controller) ?? new Map<string, Handler>();
    const handler = methods.get(methodName) ?? { registrations: [], seen: 0 };
    handler.registrations.push(registration);
    this.size++;
    this.listed = undefined;
    this.handlers.set(controller, methods.set(methodName, handler));
    return handler;
  }

  private all(): Handler[] {
    return [...this.handlers.values()].flatMap((methods) => [...methods.values()]);
  }
}

function endpointOf(
  controller: Type,
  methodName: string,
  httpMethod: string,
  declared: HandlerVersions | undefined,
): Endpoint {
  const { versions = [], mapping = 'implicit', consumes, produces } = declared ?? {};
  return { controller, methodName, httpMethod, versions, mapping, consumes, produces };
}

/** Nest finds a base class's route on the subclass too, and its handler must not pass for the base's. */
function disownInheritedClaims(controller: Type): void {
  for (const [methodName, method] of methodsOf(controller)) {
    if (markOf(method)?.claimed) markHandler({ controller, methodName, claimed: true });
  }
}

function writeClaims({ registrations }: Handler): void {
  const [first] = registrations;
  if (!first?.claimedPaths) return;
  const { controller, methodName, httpMethod } = first.endpoint;
  const paths = registrations.flatMap(({ claimedPaths = [] }) => claimedPaths);
  writeRoute(controller, methodName, httpMethod, paths);
}

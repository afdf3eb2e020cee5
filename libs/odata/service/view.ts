import type { ApiVersionId } from '../../api-version/index.js';
import type { ServiceData } from '../../bridges/index.js';
import type { EntitySet, Model } from '../../edm/index.js';
import {
  type HandlerGate,
  isAlternateKey,
  type ModelGate,
  type QueryValidator,
  type Segment,
  type ServiceQuerySettings,
  signatureOf,
  type Target,
} from '../../query/index.js';
import type { ParserSettings } from '../../uri/index.js';
import type { DiscoveredController, Endpoint } from '../../versioning/index.js';
import type { ValidationOptions } from '../bodies/validation-options.js';
import { type DataOptions, DEFAULT_LIMITS, type Limits, type ODataServiceOptions } from '../odata-options.js';
import type { PolicyTable } from '../policies/policy.explorer.js';
import type { RoutingOptions } from '../routing-options.js';

/** Absent in an app that has no versions. */
export type Version = ApiVersionId | undefined;

/** A service in one API version, or the ad hoc model of a plain handler: all that a request is read against. */
export interface View extends ModelGate {
  readonly version: Version;
  readonly model: Model;
  readonly service: ServiceQuerySettings;
  readonly limits: Limits;
  readonly baseUrl: string | undefined;
  readonly policies: PolicyTable;
  readonly data: ServiceData | undefined;
  readonly transaction: ODataServiceOptions['transaction'];
  readonly alwaysWriteIds: boolean;
  readonly validation: ValidationOptions;
  /** In lower case. */
  readonly batchHeaders: readonly string[];
  readonly doors: ReadonlyMap<EntitySet, Door>;
}

export function viewOf(
  version: Version,
  model: Model,
  { doors, policies }: Pick<View, 'doors' | 'policies'>,
  {
    query = {},
    limits,
    baseUrl,
    data,
    transaction,
    alwaysWriteIds = false,
    validation = {},
    batchHeaders = [],
  }: DataOptions &
    Pick<ODataServiceOptions, 'transaction' | 'alwaysWriteIds' | 'validation' | 'batchHeaders'>,
): View {
  return {
    version,
    model,
    doors,
    policies,
    baseUrl: baseUrl === undefined ? undefined : new URL(baseUrl).href.replace(/\/+$/, ''),
    data,
    transaction,
    alwaysWriteIds,
    validation: validation || { rules: false },
    batchHeaders: batchHeaders.map((name) => name.toLowerCase()),
    service: query,
    limits: { ...DEFAULT_LIMITS, ...limits },
    doorOf: (set) => doors.get(set)?.gate,
  };
}

export function parserSettingsOf({ limits, model }: Pick<View, 'limits' | 'model'>): ParserSettings {
  return { maxDepth: limits.maxSyntaxDepth, isOld: model.protocol !== 'v4' };
}

export interface ServiceView extends View {
  /** By the signature of their path. */
  readonly routes: ReadonlyMap<string, readonly Route[]>;
  readonly routing: RoutingOptions;
}

/** A handler, and what it does with query options. */
export interface QueryHandler {
  readonly controller: DiscoveredController;
  readonly methodName: string;
  /** What it returns. */
  readonly result: Target;
  /** Its `@EnableQuery` over the service's defaults, or those defaults alone. */
  readonly gate: HandlerGate;
  readonly validators: readonly QueryValidator[];
  readonly enablesQuery: boolean;
  readonly takesOptions: boolean;
}

export interface Route extends QueryHandler {
  readonly template: readonly Segment[];
  readonly endpoint: Endpoint;
  /** Whether the app wrote its template, and no convention gave it. */
  readonly hasTemplate: boolean;
  /** On a write route of `EntitySetController`: which of the paths that start with its template it takes. */
  readonly serves?: (path: readonly Segment[], route: Route, view: ServiceView) => boolean;
  /** On `createRef`, whose one endpoint takes both. */
  readonly takesPutAsPost?: boolean;
  /** On a handler of every navigation property's `$ref`: the class field of this one. */
  readonly navigationProperty?: string;
}

export function routesAt(
  routes: ServiceView['routes'],
  path: readonly Segment[],
  suffix = '',
): readonly Route[] {
  return routes.get(path.map(signatureOf).join('') + suffix) ?? [];
}

/** The path with placeholders of the key for each alternate key; undefined if it has none. */
export function withPrimaryKeys(path: readonly Segment[]): Segment[] | undefined {
  if (!path.some((segment) => segment.kind === 'key' && isAlternateKey(segment))) return undefined;
  return path.map((segment) => {
    const { type } = segment.target;
    if (segment.kind !== 'key' || type.kind !== 'entity') return segment;
    return {
      ...segment,
      parts: type.key.map((property) => ({ property, value: { placeholder: property.field } })),
    };
  });
}

/** How a set is entered from elsewhere. A set that has none is read from the service's `data`. */
export interface Door {
  /** Whose guards run. Without one, nobody gets in, and `whyShut` says why. */
  readonly handler: Route | undefined;
  readonly whyShut: string;
  /** Whether that handler gives the whole collection, as a query that can be built on. */
  readonly givesSource: boolean;
  /** The settings whose property lists hold for the set. */
  readonly gate: HandlerGate | undefined;
}

export function nameOf({ controller, methodName }: Pick<QueryHandler, 'controller' | 'methodName'>): string {
  return `${controller.type.name}.${methodName}`;
}

export function isRead({ endpoint }: Route): boolean {
  return endpoint.httpMethod === 'GET';
}

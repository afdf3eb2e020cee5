import type { FactoryProvider, ModuleMetadata, Type } from '@nestjs/common';
import type { DataContext, ServiceData } from '../bridges/index.js';
import type { ModelConfiguration, Protocol } from '../edm/index.js';
import {
  checks,
  checkSettings,
  SERVICE_QUERY_CHECKS,
  type Check,
  type ServiceQuerySettings,
} from '../query/index.js';
import type { ApiVersioningOptions } from '../versioning/index.js';
import { VALIDATION_CHECKS, type ValidationOptions } from './bodies/validation-options.js';
import { EXPLORER_CHECKS, type ExplorerOptions } from './explorer-page/explorer-options.js';
import {
  checkConventions,
  checkRouting,
  type RoutingConvention,
  type RoutingOptions,
} from './routing-options.js';

/** Describes a model: a function, or a class that Nest's injector makes. */
export type ModelSource =
  ((...args: Parameters<ModelConfiguration['apply']>) => unknown) | Type<ModelConfiguration>;

/**
 * The app's own transaction around a write or a change set. It calls `run` once, and rolls back if that fails.
 * What it passes to `run` is what `@ODataTransaction()` gives.
 */
export type TransactionRunner = (
  run: (transaction?: unknown) => Promise<unknown>,
  context: DataContext,
) => Promise<unknown>;

/** What bounds the work of one request before any handler's settings do. */
export interface ODataLimits {
  /** How deeply a URL's brackets, operators and options may nest: 100 by default. */
  readonly maxSyntaxDepth?: number;
  /** In bytes: 10 MiB by default. */
  readonly maxBodySize?: number;
  /** How many requests and change sets a batch may have at its top level: 100 by default. */
  readonly maxBatchParts?: number;
  /** 1,000 by default. */
  readonly maxChangeSetRequests?: number;
  /** How many objects and arrays a JSON body may hold, each of which costs far more than its bytes: 100,000 by default. */
  readonly maxBodyObjects?: number;
  /** In characters, for a URL, that of a part of a batch, and the options in the body of `$query`: 1 MiB by default. */
  readonly maxUrlLength?: number;
  /** The entities of one response, at all levels and in all parts of a batch: 100,000 by default. */
  readonly maxResponseRows?: number;
  /** In milliseconds, for each statement of a query: 30,000 by default, and 5,000 on SQLite. 0 is no limit. */
  readonly statementTimeout?: number;
}

/** With the defaults, but for the one that depends on the database. */
export type Limits = Required<Omit<ODataLimits, 'statementTimeout'>> & ODataLimits;

/** What a service has, and under `adHoc`, plain controllers with query options. */
export interface DataOptions {
  /** Runs once for each API version at start-up. */
  readonly model?: ModelSource | readonly ModelSource[];
  /** Where a set that has no handler is read from, and what `EntitySetController` serves. */
  readonly data?: ServiceData;
  readonly query?: ServiceQuerySettings;
  readonly limits?: ODataLimits;
  /** Where clients reach the app, such as `https://example.com/shop`. Links are then this and the route's path. */
  readonly baseUrl?: string;
}

/** One service root, with its own `$metadata`. */
export interface ODataServiceOptions extends DataOptions {
  /** May be empty, and may hold parameters: `api/v{apiVersion}`, `{database}`. */
  readonly routePrefix: string;
  readonly model: ModelSource | readonly ModelSource[];
  /** What `@ODataController(name, { service })` calls it. By default its prefix. */
  readonly name?: string;
  /** `Default` unless set here or by the builder. */
  readonly namespace?: string;
  /** The version of OData that it speaks: `'v4'` by default. */
  readonly protocol?: Protocol;
  /** Gives every entity its `@odata.id` under minimal metadata too. */
  readonly alwaysWriteIds?: boolean;
  /** How request bodies are checked. `false` leaves only the model's own checks. */
  readonly validation?: ValidationOptions | false;
  readonly routing?: RoutingOptions;
  /** The app's own rules for handlers that have no template. */
  readonly conventions?: readonly RoutingConvention[];
  /** By default that of `data`. `'none'` lets a change set run although it could not be rolled back. */
  readonly transaction?: TransactionRunner | 'none';
  /** The app's own headers that a part of a batch may set. Name none that tells who the caller is. */
  readonly batchHeaders?: readonly string[];
}

/** The options of `ODataModule.forRoot()`. */
export interface ODataModuleOptions {
  readonly services?: readonly ODataServiceOptions[];
  /** Left out, and with no version decorator anywhere, the app is unversioned. */
  readonly versioning?: ApiVersioningOptions;
  readonly adHoc?: DataOptions;
  /** Serves the explorer at `/$odata`. Off by default. */
  readonly explorer?: boolean | ExplorerOptions;
}

/** The options of `ODataModule.forRootAsync()`, which makes the others from injected providers. */
export interface ODataModuleAsyncOptions
  extends
    Pick<ModuleMetadata, 'imports'>,
    Pick<FactoryProvider<ODataModuleOptions>, 'inject' | 'useFactory'> {}

export const DEFAULT_LIMITS: Limits = {
  maxSyntaxDepth: 100,
  maxBodySize: 10 * 1024 * 1024,
  maxBatchParts: 100,
  maxChangeSetRequests: 1000,
  maxBodyObjects: 100_000,
  maxUrlLength: 1024 * 1024,
  maxResponseRows: 100_000,
};

const DATA_CHECKS: Record<keyof DataOptions, Check> = {
  model: (value) =>
    [value].flat().every((one) => typeof one === 'function')
      ? undefined
      : 'a function, a class or a list of them',
  data: (value) =>
    typeof (value as Partial<ServiceData> | null)?.open === 'function'
      ? undefined
      : 'the result of typeormData(…), kyselyData(…), drizzleData(…), prismaData(…) or sqlData(…)',
  query: checks.object,
  limits: checks.object,
  baseUrl: (value) =>
    typeof value === 'string' && /^https?:\/\/[^?#@]+$/i.test(value) && URL.canParse(value)
      ? undefined
      : 'an http or https URL with no query, fragment or credentials',
};

const OF_THE_CALLER =
  /^(?:(?:proxy-)?authorization|cookie|host|origin|(?:x-)?forwarded.*|x-real-ip|content-length|transfer-encoding|accept-encoding)$/i;

const SERVICE_CHECKS: Record<keyof ODataServiceOptions, Check> = {
  ...DATA_CHECKS,
  routePrefix: checks.text,
  name: checks.text,
  namespace: checks.text,
  alwaysWriteIds: checks.boolean,
  validation: (value) => (value === false || !checks.object(value) ? undefined : 'an object, or false'),
  routing: checks.object,
  conventions: checkConventions,
  transaction: (value) =>
    value === 'none' || typeof value === 'function' ? undefined : "a function or 'none'",
  batchHeaders: (value) =>
    Array.isArray(value) && value.every((name) => typeof name === 'string' && !OF_THE_CALLER.test(name))
      ? undefined
      : "a list of header names, without those for the caller's identity, host or connection",
  protocol: (value) =>
    value === 'v4' || value === 'v3' || value === 'v2' ? undefined : "'v4', 'v3' or 'v2'",
};

export function checkOptions(options: ODataModuleOptions): ODataModuleOptions {
  checkSettings(
    options,
    {
      services: checks.list,
      versioning: checks.object,
      adHoc: checks.object,
      explorer: (value) => checks.boolean(value) && checks.object(value) && 'true, false or an object',
    },
    'ODataModule',
  );
  if (typeof options.explorer === 'object') checkSettings(options.explorer, EXPLORER_CHECKS, 'explorer');
  checkPart(options.adHoc, DATA_CHECKS, 'adHoc');
  options.services?.forEach((service: Partial<ODataServiceOptions>, i) => {
    checkPart(service, SERVICE_CHECKS, `services[${i}]`);
    checkSettings(service.validation || undefined, VALIDATION_CHECKS, `services[${i}].validation`);
    checkRouting(service.routing, `services[${i}].routing`);
    if (service.alwaysWriteIds && (service.protocol ?? 'v4') !== 'v4')
      throw new Error(`services[${i}]: 'alwaysWriteIds' is only for the protocol 'v4'. Leave it out.`);
    if (service.routePrefix === undefined || !service.model)
      throw new Error(`services[${i}] needs a 'routePrefix' and a 'model'.`);
  });
  return options;
}

function checkPart(part: DataOptions | undefined, known: Record<string, Check>, where: string): void {
  checkSettings(part, known, where);
  checkSettings(part?.query, SERVICE_QUERY_CHECKS, `${where}.query`);
  checkSettings(
    part?.limits,
    {
      maxSyntaxDepth: checks.atLeast(1),
      maxBodySize: checks.atLeast(1),
      maxBodyObjects: checks.atLeast(1),
      maxBatchParts: checks.atLeast(1),
      maxChangeSetRequests: checks.atLeast(1),
      maxUrlLength: checks.atLeast(1),
      maxResponseRows: checks.atLeast(1),
      statementTimeout: (value) =>
        checks.atLeast(0)(value) ?? (Number(value) < 2 ** 31 ? undefined : 'below 2147483648. 0 is no limit'),
    },
    `${where}.limits`,
  );
}

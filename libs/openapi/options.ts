import type { Type } from '@nestjs/common';
import type { OperationObject, SwaggerDocumentOptions } from '@nestjs/swagger';
import { ApiVersionId } from '../api-version/index.js';
import type { Class } from '../edm/index.js';
import type { ListedOption, QueryLimits } from '../odata/index.js';
import { type Check, checks, checkSettings } from '../query/index.js';
import type { Standing } from '../versioning/index.js';
import type { QueryOptionConventions } from './query-options/conventions.js';

/** An operation of a document, with where it comes from. */
export interface OperationDescription extends Standing {
  readonly groupName: string;
  readonly apiVersion: ApiVersionId | undefined;
  /** In lower case, as OpenAPI has it. */
  readonly method: string;
  readonly path: string;
  readonly controller: Type;
  readonly methodName: string;
  /** What the document holds. A convention changes it in place. */
  readonly operation: OperationObject;
}

/** What is known of one query option of one operation. */
export interface QueryOptionContext extends Pick<
  OperationDescription,
  'apiVersion' | 'method' | 'path' | 'controller' | 'methodName'
> {
  /** The result's class, and its qualified name in this version's model. Absent without a model. */
  readonly resultType: { readonly class: Class | undefined; readonly name: string } | undefined;
  readonly limits: QueryLimits;
  /** By their public names. Absent if the option may name them all. */
  readonly allowedProperties: readonly string[] | undefined;
  readonly defaultDescription: string;
}

/** Words the descriptions of query options in the documents. */
export interface QueryOptionDescriptionProvider {
  describe(option: ListedOption, context: QueryOptionContext): string;
}

/** Those of `SwaggerModule.createDocument`, and ours. */
export interface VersionedDocumentOptions extends SwaggerDocumentOptions {
  /** Names each version's document: `'v'VVV` gives `v1`. By default the whole version. */
  readonly groupNameFormat?: string;
  /** Joins a controller's `@ApiGroup()` to the name of a version. */
  readonly formatGroupName?: (group: string, version: string) => string;
  /** Writes the version into paths, in place of a parameter. */
  readonly substituteApiVersionInUrl?: boolean;
  /** `VVV` by default. */
  readonly substitutionFormat?: string;
  readonly addApiVersionParametersWhenVersionNeutral?: boolean;
  readonly apiVersionParameterDescription?: string;
  /** Which of a service's own documents are listed: none by default. */
  readonly metadataOptions?: 'none' | 'serviceDocument' | 'metadata' | 'all';
  /** Writes bound operations with their namespace. */
  readonly useQualifiedNames?: boolean;
  /** Lists `filter` in place of `$filter`. */
  readonly noDollarQueryOptions?: boolean;
  /** Documents the handlers that validate their query options in code. It enforces nothing. */
  readonly queryOptions?: (conventions: QueryOptionConventions) => unknown;
  readonly descriptionProvider?: QueryOptionDescriptionProvider;
  /** Each sees every operation last, in this order. */
  readonly conventions?: readonly ((description: OperationDescription) => unknown)[];
}

const METADATA_OPTIONS = ['none', 'serviceDocument', 'metadata', 'all'];

const OURS: Record<Exclude<keyof VersionedDocumentOptions, keyof SwaggerDocumentOptions>, Check> = {
  groupNameFormat: checks.text,
  formatGroupName: checks.function,
  substituteApiVersionInUrl: checks.boolean,
  substitutionFormat: checks.text,
  addApiVersionParametersWhenVersionNeutral: checks.boolean,
  apiVersionParameterDescription: checks.text,
  metadataOptions: (value) =>
    METADATA_OPTIONS.includes(value as string) ? undefined : `one of ${METADATA_OPTIONS.join(', ')}`,
  useQualifiedNames: checks.boolean,
  noDollarQueryOptions: checks.boolean,
  queryOptions: checks.function,
  descriptionProvider: (value) =>
    typeof (value as Partial<QueryOptionDescriptionProvider> | null)?.describe === 'function'
      ? undefined
      : 'an object with describe(option, context)',
  conventions: (value) =>
    Array.isArray(value) && value.every((one) => typeof one === 'function')
      ? undefined
      : 'a list of functions',
};

const SWAGGERS = [
  ...[
    'include',
    'extraModels',
    'ignoreGlobalPrefix',
    'deepScanRoutes',
    'operationIdFactory',
    'linkNameFactory',
  ],
  ...['autoTagControllers', 'onlyIncludeDecoratedEndpoints', 'excludeDynamicDefaults', 'exampleMaxDepth'],
];

export function checkDocumentOptions(options: VersionedDocumentOptions): void {
  const swaggers = Object.fromEntries(SWAGGERS.map((name): [string, Check] => [name, () => undefined]));
  checkSettings(options, { ...OURS, ...swaggers }, 'The options of the OpenAPI documents');
}

export function refuseOptionsIn(config: object): void {
  const stray = Object.keys(config).find((name) => Object.hasOwn(OURS, name));
  if (stray)
    throw new Error(
      `'${stray}' is no part of an OpenAPI document. Pass it in the options, after the config.`,
    );
}

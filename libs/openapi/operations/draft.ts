import type { ContentObject, OperationObject, ParameterObject } from '@nestjs/swagger';
import { ApiVersionId } from '../../api-version/index.js';
import { Probe } from '../../odata/index.js';
import type { QuerySettings } from '../../query/index.js';
import type { Endpoint } from '../../versioning/index.js';
import { AppRoutes } from '../app-routes.js';
import type { VersionedDocumentOptions } from '../options.js';
import { ConventionTable } from '../query-options/conventions.js';
import { checkConvention } from '../query-options/documented-query.js';
import type { Handler, Scanned } from '../scan.js';
import type { Schema } from '../schemas/references.js';
import { SchemaRegistry } from '../schemas/schema-registry.js';

/** An operation on its way into a document. */
export interface Draft extends Handler {
  readonly apiVersion: ApiVersionId | undefined;
  /** Absent for a handler that is outside versioning. */
  readonly endpoint: Endpoint | undefined;
  readonly method: string;
  path: string;
  parameters: ParameterObject[];
  /** All else. */
  readonly operation: OperationObject;
}

/** What the operations of one version are made with. */
export interface Drafting {
  readonly routes: AppRoutes;
  readonly version: ApiVersionId | undefined;
  readonly options: VersionedDocumentOptions;
  readonly conventions: ConventionTable;
  readonly schemas: SchemaRegistry;
  readonly warn: (message: string) => void;
}

export function draftFrom(
  { path, method, operation }: Scanned,
  handler: Handler,
  endpoint: Endpoint | undefined,
  apiVersion: ApiVersionId | undefined,
): Draft {
  const { parameters = [], ...rest } = JSON.parse(JSON.stringify(operation)) as OperationObject;
  const { controller, methodName } = handler;
  return {
    controller,
    methodName,
    apiVersion,
    endpoint,
    method,
    path,
    parameters: parameters as ParameterObject[],
    operation: rest,
  };
}

export function placeholdersIn(path: string): string[] {
  return Array.from(path.matchAll(/\{([^}]+)\}/g), ([, name = '']) => name);
}

/** The same for paths that differ only in the names of their parameters. */
export function shapeOf(path: string): string {
  return path.replace(/\{[^}]+\}/g, '{}');
}

/** OpenAPI demands exactly the parameters that the path has, whichever the handler takes. */
export function fitPathParameters(draft: Draft): void {
  const inPath = placeholdersIn(draft.path).map((name): ParameterObject => {
    const known = draft.parameters.findLast((one) => one.in === 'path' && one.name === name);
    return { schema: { type: 'string' }, ...known, name, in: 'path', required: true };
  });
  draft.parameters = [...inPath, ...draft.parameters.filter((one) => one.in !== 'path')];
}

export function contentOf(mediaTypes: readonly string[], schema: Schema): ContentObject {
  return Object.fromEntries(mediaTypes.map((type) => [type, { schema }]));
}

/** The convention of a handler, which has a say only where the handler validates by itself. */
export function conventionFor(
  { controller, methodName }: Handler,
  probe: Probe,
  { conventions, warn }: Drafting,
): QuerySettings | undefined {
  const convention = conventions.settingsOf(controller, methodName);
  const place = `${controller.name}.${methodName}`;
  if (convention && probe.handler.takesOptions) checkConvention(convention, probe, place);
  else if (convention && probe.handler.enablesQuery)
    warn(
      `${place} takes no @ODataQuery(), so its @EnableQuery() is documented in place of its query option convention.`,
    );
  return convention;
}

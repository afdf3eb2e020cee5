import type { ContentObject, ResponseObject } from '@nestjs/swagger';
import { JSON_TYPE } from '../../formats/index.js';
import { declaredRowsOf, type PlainQuery, Probe } from '../../odata/index.js';
import type { Endpoint } from '../../versioning/index.js';
import {
  type DocumentedQuery,
  documentedQuery,
  queryByConvention,
} from '../query-options/documented-query.js';
import { addQueryOptions } from '../query-options/query-parameters.js';
import { functionOf, type Handler, type Scanned } from '../scan.js';
import { swaggerNameOf } from '../schemas/model-schemas.js';
import { refTo, type Schema } from '../schemas/references.js';
import { contentOf, conventionFor, type Draft, draftFrom, type Drafting } from './draft.js';
import { addErrorResponse } from './error-responses.js';

const TAKES_OPTIONS = ['get', 'post', 'put', 'patch'];

/** The operations of a plain controller's handler. */
export function plainDrafts(
  handler: Handler & { readonly endpoint?: Endpoint },
  found: readonly Scanned[],
  drafting: Drafting,
): Draft[] {
  const { routes, version, conventions, options } = drafting;
  const query = routes.catalog?.plainQueryOf(handler.controller, functionOf(handler), version);
  const convention = conventions.settingsOf(handler.controller, handler.methodName);
  return found.map((scanned) => {
    const draft = draftFrom(scanned, handler, handler.endpoint, version);
    const isCollection = givesCollection(draft, routes.router.routeParameterName);
    if (query) describeQuery(draft, query, isCollection, drafting);
    else if (convention && TAKES_OPTIONS.includes(draft.method))
      addQueryOptions(draft, queryByConvention(convention, isCollection), undefined, options);
    applyMediaTypes(draft);
    return draft;
  });
}

function describeQuery(
  draft: Draft,
  { view, handler }: PlainQuery,
  isCollection: boolean,
  drafting: Drafting,
): void {
  const { type } = handler.result;
  const probe = new Probe(view, handler, {
    handled: [],
    result: { ...handler.result, isCollection },
    rest: [],
  });
  const query = documentedQuery(probe, conventionFor(draft, probe, drafting));
  if (TAKES_OPTIONS.includes(draft.method)) addQueryOptions(draft, query, type, drafting.options);

  const schemas = drafting.schemas.of(view);
  const rows = schemas.use({ type, isCollection, nullable: false }, 'read');
  for (const response of successesOf(draft)) {
    response.content ??= contentOf([JSON_TYPE], rows);
    for (const content of Object.values(response.content))
      content.schema &&= schemas.substitute(content.schema);
    if (isCollection) response.headers = { ...pagingHeaders(query), ...response.headers };
  }
  addErrorResponse(draft, '400', 'A query option is malformed or not allowed.', 'problemDetails', drafting);
}

function pagingHeaders({ options }: DocumentedQuery): ResponseObject['headers'] {
  return {
    Link: { description: 'Has the next page, if there is one.', schema: { type: 'string' } },
    ...(options.includes('$count') && {
      'X-Total-Count': {
        description: 'The number of items, if it was asked for.',
        schema: { type: 'integer' },
      },
    }),
  };
}

function successesOf({ operation }: Draft): ResponseObject[] {
  return Object.entries(operation.responses).flatMap(([status, response]) =>
    /^2(?!04)/.test(status) && response && !('$ref' in response) ? response : [],
  );
}

/** Only a handler's result tells for certain. Its decorators, its return type and its path are the next best. */
function givesCollection(draft: Draft, versionParameter: string): boolean {
  const schemas = successesOf(draft).flatMap(({ content = {} }) =>
    Object.values(content).flatMap(({ schema }) => schema ?? []),
  );
  if (schemas.some((schema) => 'items' in schema)) return true;
  const returns: unknown = Reflect.getMetadata(
    'design:returntype',
    draft.controller.prototype as object,
    draft.methodName,
  );
  const endsInKey = draft.path.endsWith('}') && !draft.path.endsWith(`{${versionParameter}}`);
  return (
    returns === Array ||
    (draft.method === 'get' && !endsInKey && !schemas.some((schema) => isClassOfRows(draft, schema)))
  );
}

/** A reference to anything else may well be an envelope around a collection. */
function isClassOfRows({ controller, methodName }: Draft, schema: Schema): boolean {
  const type = declaredRowsOf(controller, methodName);
  return type !== undefined && '$ref' in schema && schema.$ref === refTo(swaggerNameOf(type));
}

/** `@Consumes()` and `@Produces()` decide where Swagger has only assumed JSON. */
function applyMediaTypes(draft: Draft): void {
  const { consumes, produces } = draft.endpoint ?? {};
  const retyped = (
    content: ContentObject | undefined,
    types: readonly string[] | undefined,
  ): ContentObject | undefined => {
    const isAssumed = Object.keys(content ?? {}).every((type) => type === JSON_TYPE);
    return types && isAssumed
      ? Object.fromEntries(types.map((type) => [type, content?.[JSON_TYPE] ?? {}]))
      : content;
  };
  const { requestBody } = draft.operation;
  if (requestBody && 'content' in requestBody)
    requestBody.content = retyped(requestBody.content, consumes) ?? {};
  for (const response of successesOf(draft)) response.content = retyped(response.content, produces);
}

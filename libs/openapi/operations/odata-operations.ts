import type { ParameterObject, SchemaObject } from '@nestjs/swagger';
import { descriptionOf, Edm } from '../../edm/index.js';
import { JSON_TYPE } from '../../formats/index.js';
import {
  type DescribedRoute,
  describedRoutes,
  ODataService,
  type PathTemplate,
  probeOf,
  type Route,
  type ServiceView,
  spellingOf,
  templateOf,
  writeTargetOf,
} from '../../odata/index.js';
import { type Segment, signatureOf } from '../../query/index.js';
import { documentedQuery } from '../query-options/documented-query.js';
import { addQueryOptions, dropRefusedOptions, optionOf } from '../query-options/query-parameters.js';
import { functionOf, type Scan, type Scanned } from '../scan.js';
import { ModelSchemas } from '../schemas/model-schemas.js';
import {
  contentOf,
  conventionFor,
  type Draft,
  draftFrom,
  type Drafting,
  placeholdersIn,
  shapeOf,
} from './draft.js';
import { addErrorResponse } from './error-responses.js';
import { addRequestBody, addResponses } from './odata-bodies.js';

/** A service in one version, and where it is served. */
export interface Served {
  readonly service: ODataService;
  readonly view: ServiceView;
  readonly root: string;
}

/** What belongs to a handler's own path, and not to those that the library walks on to. */
const OF_OWN_PATH = ['summary', 'description', 'operationId', 'requestBody', 'externalDocs'] as const;

const VERBS: Partial<Record<string, readonly [id: string, summary: string]>> = {
  GET: ['get', 'Read'],
  POST: ['create', 'Add to'],
  PATCH: ['update', 'Change'],
  PUT: ['replace', 'Replace'],
  DELETE: ['delete', 'Delete'],
};

export function odataDrafts(served: Served, found: Scan['found'], drafting: Drafting): Draft[] {
  const spelling = {
    ...spellingOf(served.view, drafting.options.useQualifiedNames),
    reserved: [drafting.routes.router.routeParameterName, ...placeholdersIn(served.root)],
  };
  const all = describedRoutes(served.view).map((described) => ({
    described,
    full: templateOf(described, spelling),
  }));
  const taken = new Set(all.map(({ full }) => shapeOf(full.text)));
  return all.flatMap(({ described, full }) => {
    // A path has no optional parts, so a function with optional parameters is listed without them too.
    const short = templateOf(described, { ...spelling, onlyRequired: true });
    const templates = taken.has(shapeOf(short.text)) ? [full] : [short, full];
    taken.add(shapeOf(short.text));
    return templates.flatMap((template) =>
      described.routes.flatMap((route) => {
        const [scanned] = found.get(functionOf(route.endpoint)) ?? [];
        return scanned ? draftOf({ ...served, described, route, template }, scanned, drafting) : [];
      }),
    );
  });
}

/** One route of a service, under one of its handlers. */
export interface Subject extends Served {
  readonly described: DescribedRoute;
  readonly route: Route;
  readonly template: PathTemplate;
}

function draftOf(subject: Subject, scanned: Scanned, drafting: Drafting): Draft {
  const { view, root, described, route, template } = subject;
  const place = { ...scanned, method: described.method.toLowerCase(), path: `${root}/${template.text}` };
  const draft = draftFrom(place, route.endpoint, route.endpoint, drafting.version);
  const { operation } = draft;
  const isOwnPath = described.path.length === route.template.length;
  if (!isOwnPath) {
    for (const name of OF_OWN_PATH) Reflect.deleteProperty(operation, name);
    draft.parameters = draft.parameters.filter((parameter) => !optionOf(parameter));
  }
  const named = Reflect.getMetadata('swagger/apiOperation', functionOf(route.endpoint)) as
    { operationId?: string } | undefined;
  if (!isOwnPath || !(named?.operationId ?? drafting.options.operationIdFactory))
    operation.operationId = idOf(subject, drafting);
  operation.summary ||= summaryOf(subject);

  const schemas = drafting.schemas.of(view, subject.service.name);
  addSlots(draft, template, schemas);
  const probe = probeOf(view, described, route);
  const convention =
    probe && isOwnPath
      ? conventionFor(draft, probe, drafting)
      : drafting.conventions.settingsOf(draft.controller, draft.methodName);
  if (probe) {
    dropRefusedOptions(draft, probe);
    addQueryOptions(draft, documentedQuery(probe, convention), probe.target.type, drafting.options);
  }
  addCondition(draft, described);
  addRequestBody(draft, subject, schemas);
  addResponses(draft, subject, schemas, isOwnPath);
  addErrorResponse(draft, 'default', 'An error.', 'errorObject', drafting);
  return draft;
}

/** Such as `Products_list`, `Products_Category_get` or `Products_Rate`. */
function idOf({ service, described: { method, path } }: Subject, { routes }: Drafting): string {
  const last = path.at(-1) as Segment;
  const names = path.flatMap((segment) => {
    if (segment.kind === 'operation') return segment.operation.name;
    return segment.kind === 'cast' ? segment.type.name : signatureOf(segment);
  });
  const verb = method === 'GET' && last.target.isCollection ? 'list' : VERBS[method]?.[0];
  const start =
    routes.catalog?.services.find(({ protocol }) => protocol === 'v4') === service
      ? ''
      : service.name.replace(/\{\w+\}/g, '');
  const end = last.kind === 'operation' || last.kind === '$count' ? '' : verb;
  return [start, ...names, end]
    .join('_')
    .replace(/[^\p{L}\d]+/gu, '_')
    .replace(/^_|_$/g, '');
}

function summaryOf({ described: { method, path } }: Subject): string {
  const last = path.at(-1) as Segment;
  if (last.kind === 'operation') return descriptionOf(last.operation) ?? `Call ${last.operation.name}`;
  const parts = path.flatMap((segment, i) => {
    if (segment.kind === 'key' || segment.kind === '$count') return [];
    if (segment.kind === '$ref') return 'the references';
    const name = signatureOf(segment).replace(/^\//, '');
    return path[i + 1]?.kind === 'key' ? `one of ${name}` : name === '$value' ? 'the content' : name;
  });
  const verb =
    last.kind === '$count'
      ? 'Count'
      : method === 'GET' && last.target.isCollection
        ? 'List'
        : VERBS[method]?.[1];
  return `${verb ?? method} ${parts.reverse().join(' of ')}`;
}

function addSlots(draft: Draft, { slots }: PathTemplate, schemas: ModelSchemas): void {
  const declared = draft.parameters;
  const ours = slots.map(({ name, aliases, use, isInQuery, isQuoted }): ParameterObject => {
    const own = declared.find((one) => one.in === 'path' && aliases.includes(one.name));
    const hint = isQuoted && use.type === Edm.String ? 'Write a quote in it twice.' : undefined;
    const description =
      own?.description ?? ([descriptionOf(use), hint].filter(Boolean).join(' ') || undefined);
    const schema = schemas.use({ ...use, nullable: false }, 'update');
    if (isInQuery)
      return {
        name: `@${name}`,
        in: 'query',
        required: true,
        description,
        content: contentOf([JSON_TYPE], schema),
      };
    const example: unknown = own?.example ?? (own?.schema as SchemaObject | undefined)?.example;
    return { ...own, name, in: 'path', description, example, schema };
  });
  draft.parameters = [...declared, ...ours];
}

function addCondition(draft: Draft, { method, path }: DescribedRoute): void {
  const last = path.at(-1) as Segment;
  if (method === 'GET' || draft.parameters.some(({ name }) => name.toLowerCase() === 'if-match')) return;
  const target = last.kind === 'operation' ? undefined : writeTargetOf(method as 'POST', path);
  if (target?.kind === 'create') return;
  const type = (target ? target.entity?.at(-1) : path.at(-2))?.target;
  const etag = type?.type.kind === 'entity' && !type.isCollection ? type.type.etag : undefined;
  if (!etag) return;
  const description = 'The ETag that the entity must still have, or *.';
  draft.parameters.push({
    name: 'If-Match',
    in: 'header',
    required: etag.required,
    description,
    schema: { type: 'string' },
  });
}

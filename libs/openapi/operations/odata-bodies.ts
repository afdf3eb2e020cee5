import { STATUS_CODES } from 'node:http';
import type { ContentObject, RequestBodyObject, ResponseObject, SchemaObject } from '@nestjs/swagger';
import { Edm, isScalarType, type Stream } from '../../edm/index.js';
import { type ExpectedBody, isJsonType, JSON_TYPE } from '../../formats/index.js';
import { type DescribedRoute, expectedAt, httpCodeOf, writeTargetOf } from '../../odata/index.js';
import type { Segment } from '../../query/index.js';
import { ModelSchemas, type Variant } from '../schemas/model-schemas.js';
import type { Schema } from '../schemas/references.js';
import { contentOf, type Draft } from './draft.js';
import type { Subject } from './odata-operations.js';

const BYTES: SchemaObject = { type: 'string', format: 'binary' };

const REFERENCE: SchemaObject = {
  type: 'object',
  required: ['@odata.id'],
  properties: { '@odata.id': { type: 'string', description: "An entity's URL." } },
};

const VARIANTS: Partial<Record<string, Variant>> = { POST: 'create', PUT: 'replace' };

const wrapped = (value: Schema, others: Record<string, Schema> = {}): SchemaObject => ({
  type: 'object',
  required: ['value'],
  properties: { ...others, value },
});

const mediaTypesOf = ({ accepts, mediaType }: Stream): readonly string[] => accepts ?? [mediaType];

/** The library reads the body, so its schema holds whatever the app's decorators say. Their texts and examples stay. */
export function addRequestBody(
  { operation }: Draft,
  { described, route }: Subject,
  schemas: ModelSchemas,
): void {
  const own = operation.requestBody as RequestBodyObject | undefined;
  const expected = expectedAt(described.method, described.path);
  const ours = expected && bodyOf(expected, described.method, schemas);
  delete operation.requestBody;
  if (!ours) return;
  const [usual, schema] = [Object.keys(ours)[0], Object.values(ours)[0]?.schema];
  const isRead = (type: string): boolean => usual !== JSON_TYPE || isJsonType(type);
  const types = route.endpoint.consumes ?? Object.keys(ours);
  const content = types.map(
    (type) =>
      [
        type,
        isRead(type) ? { ...own?.content[type], schema } : (own?.content[type] ?? { schema: BYTES }),
      ] as const,
  );
  operation.requestBody = { ...own, required: true, content: Object.fromEntries(content) };
}

function bodyOf(expected: ExpectedBody, method: string, schemas: ModelSchemas): ContentObject | undefined {
  const json = (schema: Schema): ContentObject => contentOf([JSON_TYPE], schema);
  const one = { isCollection: false, nullable: false };
  switch (expected.kind) {
    case 'structured':
      return json(schemas.use({ ...one, type: expected.type }, VARIANTS[method] ?? 'update'));
    case 'value':
      return json(wrapped(schemas.use(expected.use, 'create')));
    case 'raw':
      return expected.use.type === Edm.Binary
        ? contentOf(['application/octet-stream'], BYTES)
        : contentOf(['text/plain'], { type: 'string' });
    case 'references':
      return json(expected.isCollection ? wrapped({ type: 'array', items: REFERENCE }) : REFERENCE);
    case 'delta':
      return json(wrapped(schemas.use({ ...one, type: expected.type, isCollection: true }, 'nested')));
    case 'media':
      return contentOf(mediaTypesOf(expected.stream), BYTES);
    case 'parameters':
      return expected.parameters.length > 0
        ? json(schemas.parameters(expected.name, expected.parameters))
        : undefined;
  }
}

export function addResponses(
  { operation }: Draft,
  subject: Subject,
  schemas: ModelSchemas,
  isOwnPath: boolean,
): void {
  const { described, route } = subject;
  const own = operation.responses as Record<string, ResponseObject | undefined>;
  const content = answerOf(described, schemas);
  const declared =
    described.method === 'GET' ? undefined : httpCodeOf(route.controller.type, route.methodName);
  const statuses = declared ? [declared] : statusesOf(described, content !== undefined);
  const ours = statuses.map((status): [string, ResponseObject] => {
    const given = isOwnPath ? own[status] : undefined;
    const merged = Object.entries(content ?? {}).map(
      ([type, one]) => [type, { ...given?.content?.[type], ...one }] as const,
    );
    const description = given?.description || (STATUS_CODES[status] ?? '');
    return [
      String(status),
      { ...given, description, content: content && status !== 204 ? Object.fromEntries(merged) : undefined },
    ];
  });
  // Swagger makes up an empty success for a handler that declares none.
  const kept = Object.entries(own).filter(
    ([status, one]) => !status.startsWith('2') || (isOwnPath && (one?.description || one?.content)),
  );
  operation.responses = Object.fromEntries([...kept, ...ours]);
}

function statusesOf({ method, path }: DescribedRoute, hasContent: boolean): number[] {
  const last = path.findLast(({ kind }) => kind !== 'cast') as Segment;
  const { type, isCollection, via } = last.target;
  if (!hasContent) return [204];
  if (method === 'GET') {
    const mayBeNull =
      last.kind === 'operation'
        ? last.operation.returns?.nullable
        : last.kind !== 'key' && (via?.nullable ?? false);
    return mayBeNull && !isCollection ? [200, 204] : [200];
  }
  if (type.kind !== 'entity') return [200, 204];
  if (method === 'POST' && last.kind !== 'operation') return [201, 204];
  const mayCreate =
    last.kind === 'operation'
      ? !isCollection
      : last.kind === 'key' && type.key.every(({ computed }) => !computed);
  return mayCreate ? [200, 201, 204] : [200, 204];
}

function answerOf({ method, path }: DescribedRoute, schemas: ModelSchemas): ContentObject | undefined {
  const call = path.at(-1) as Segment;
  if (call.kind === 'operation' && !call.operation.returns) return undefined;
  const shown =
    method === 'GET' || call.kind === 'operation' ? path : writeTargetOf(method as 'POST', path).shown;
  const last = shown?.at(-1);
  if (!last) return undefined;
  if (last.kind === '$count') return contentOf(['text/plain'], { type: 'integer', minimum: 0 });
  if (last.kind === 'stream') return contentOf(mediaTypesOf(last.stream), BYTES);
  const { type, via } = last.target;
  if (last.kind === '$value')
    return type === Edm.Binary
      ? contentOf(['application/octet-stream'], BYTES)
      : contentOf(['text/plain'], { type: 'string' });

  const isCollection =
    last.target.isCollection && !(method === 'POST' && type.kind === 'entity' && last.kind !== 'operation');
  const use =
    last.kind === 'operation' ? last.operation.returns : via?.kind === 'structural' ? via : undefined;
  const item =
    last.kind === '$ref'
      ? REFERENCE
      : schemas.use(
          {
            ...use,
            type,
            isCollection: false,
            nullable: isCollection && use?.nullable === true && type.kind !== 'entity',
          },
          'read',
        );
  const context = { '@odata.context': { type: 'string' } };
  if (!isCollection) return contentOf([JSON_TYPE], isScalarType(type) ? wrapped(item, context) : item);
  const paging = { '@odata.count': { type: 'integer' }, '@odata.nextLink': { type: 'string' } };
  return contentOf([JSON_TYPE], wrapped({ type: 'array', items: item }, { ...context, ...paging }));
}

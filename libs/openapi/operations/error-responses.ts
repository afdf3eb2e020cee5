import type { SchemaObject } from '@nestjs/swagger';
import type { ErrorFormat } from '../../versioning/index.js';
import type { Draft, Drafting } from './draft.js';

const TEXT = { type: 'string' };

const DETAILS: SchemaObject = {
  type: 'array',
  items: {
    type: 'object',
    required: ['code', 'message'],
    properties: { code: TEXT, message: TEXT, target: TEXT },
  },
};

const FORMATS: Record<ErrorFormat, { name: string; mediaType: string; schema: SchemaObject }> = {
  errorObject: {
    name: 'ODataError',
    mediaType: 'application/json',
    schema: {
      type: 'object',
      required: ['error'],
      properties: {
        error: {
          type: 'object',
          required: ['code', 'message'],
          properties: {
            code: TEXT,
            message: TEXT,
            target: TEXT,
            details: DETAILS,
            innerError: { type: 'object', additionalProperties: true },
          },
        },
      },
    },
  },
  problemDetails: {
    name: 'ProblemDetails',
    mediaType: 'application/problem+json',
    schema: {
      type: 'object',
      required: ['status', 'code'],
      properties: {
        type: TEXT,
        title: TEXT,
        status: { type: 'integer' },
        detail: TEXT,
        code: TEXT,
        target: TEXT,
        details: DETAILS,
      },
    },
  },
};

/** In the format of the version, unless the app describes that status itself. */
export function addErrorResponse(
  { operation }: Draft,
  status: string,
  description: string,
  usual: ErrorFormat,
  { routes, version, schemas }: Drafting,
): void {
  const content = routes.router.describer.errorFormats(version, usual).map((format) => {
    const { name, mediaType, schema } = FORMATS[format];
    return [mediaType, { schema: schemas.define(name, [name, `OData.${name}`], () => schema) }] as const;
  });
  operation.responses[status] ??= { description, content: Object.fromEntries(content) };
}

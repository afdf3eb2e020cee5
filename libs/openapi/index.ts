export { ApiGroup } from './api-group.decorator.js';
export { createVersionedDocuments, type VersionedDocument, type DocumentConfig } from './create-documents.js';
export type {
  OperationDescription,
  QueryOptionContext,
  QueryOptionDescriptionProvider,
  VersionedDocumentOptions,
} from './options.js';
export type { QueryOptionConventions, QueryOptionConvention } from './query-options/conventions.js';
export { setupVersionedSwagger, type VersionedSwaggerOptions } from './setup-swagger.js';

import type { INestApplication } from '@nestjs/common';
import { ApplicationConfig } from '@nestjs/core';
import { type OpenAPIObject, type SwaggerCustomOptions, SwaggerModule } from '@nestjs/swagger';
import { createVersionedDocuments, type DocumentConfig, type VersionedDocument } from './create-documents.js';
import type { VersionedDocumentOptions } from './options.js';

/** The options of `setupVersionedSwagger()`. */
export interface VersionedSwaggerOptions extends VersionedDocumentOptions {
  /** Those of `SwaggerModule.setup`. Each document is at `<path>/<name>.json`. */
  readonly setup?: Omit<SwaggerCustomOptions, 'jsonDocumentUrl' | 'yamlDocumentUrl'>;
}

/** Serves the documents, and Swagger UI with a picker for them. Call it before `listen`. */
export function setupVersionedSwagger(
  path: string,
  app: INestApplication,
  config: DocumentConfig,
  { setup = {}, ...options }: VersionedSwaggerOptions = {},
): VersionedDocument[] {
  const stray = ['jsonDocumentUrl', 'yamlDocumentUrl'].find((name) => name in setup);
  if (stray)
    throw new Error(`'${stray}' cannot name several documents. Each is served at ${path}/<name>.json.`);
  const documents = createVersionedDocuments(app, config, options);
  const prefix = setup.useGlobalPrefix ? app.get(ApplicationConfig).getGlobalPrefix() : '';
  const files = documents.map(({ name }) => name.replace(/[^\w.-]+/g, '-'));
  const twin = files.find((file, i) => files.indexOf(file) !== i);
  if (twin !== undefined) throw new Error(`Two documents would be served as '${twin}.json'. Rename a group.`);

  const urls = documents.map(({ name, deprecated, document }, i) => {
    const file = joined(path, files[i] as string);
    const own = { ...setup, ui: false, jsonDocumentUrl: `${file}.json`, yamlDocumentUrl: `${file}.yaml` };
    SwaggerModule.setup(path, app, document, own);
    return { name: deprecated ? `${name} (deprecated)` : name, url: joined(prefix, `${file}.json`) };
  });
  const newest = documents.findLastIndex(
    ({ name, deprecated, apiVersion }) =>
      !deprecated && !apiVersion?.status && name === apiVersion?.format(options.groupNameFormat || undefined),
  );
  const swaggerOptions = {
    urls,
    'urls.primaryName': urls[newest]?.name,
    validatorUrl: null,
    ...setup.swaggerOptions,
  };
  // The page loads the documents by their URLs, so it needs none of its own.
  const page = { explorer: true, ...setup, raw: false, patchDocumentOnRequest: undefined, swaggerOptions };
  SwaggerModule.setup(path, app, {} as OpenAPIObject, page);
  return documents;
}

function joined(...parts: readonly string[]): string {
  return `/${parts
    .flatMap((part) => part.split('/'))
    .filter(Boolean)
    .join('/')}`;
}

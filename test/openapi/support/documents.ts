import type { ModuleMetadata, Type } from '@nestjs/common';
import { DocumentBuilder } from '@nestjs/swagger';
import { createConfig, lintFromString } from '@redocly/openapi-core';
import { createVersionedDocuments, type VersionedDocumentOptions } from 'nestjs-versioned-odata/openapi';
import { TestApp } from '../../support/test-app.js';

export const CONFIG = new DocumentBuilder().setTitle('Test').build();

const RULES = [
  ...[
    'struct',
    'no-unresolved-refs',
    'no-identical-paths',
    'no-enum-type-mismatch',
    'path-parameters-defined',
  ],
  ...['path-declaration-must-exist', 'path-not-include-query', 'operation-operationId-unique'],
  ...['operation-parameters-unique', 'spec-components-invalid-map-name', 'no-invalid-schema-examples'],
];

/** What Redocly's validator finds wrong with a document. */
export async function problemsIn(document: object): Promise<string[]> {
  const config = await createConfig({ rules: Object.fromEntries(RULES.map((rule) => [rule, 'error'])) });
  const problems = await lintFromString({ source: JSON.stringify(document), config });
  return problems.map(({ message, location }) => `${message} ${location[0]?.pointer}`);
}

/** An app's documents by name, made before it is initialized as `main.ts` would. Each must be valid. */
export async function documentsOf(
  module: Type | ModuleMetadata,
  options?: VersionedDocumentOptions,
  main?: Parameters<typeof TestApp.start>[1],
  config = CONFIG,
) {
  const documents: Record<string, any> = {};
  const app = await TestApp.start(module, async (nest) => {
    await main?.(nest);
    for (const { name, document } of createVersionedDocuments(nest, config, options))
      documents[name] = document;
  });
  await app.close();
  for (const document of Object.values(documents)) expect(await problemsIn(document)).toEqual([]);
  return documents;
}

export const namesIn = (operation: any): string[] => operation.parameters.map(({ name }: any) => name);
export const optionsIn = (operation: any) =>
  namesIn(operation)
    .filter((name) => name.startsWith('$'))
    .join(' ');
export const parameter = (operation: any, name: string) =>
  operation.parameters.find((one: any) => one.name === name);
export const jsonOf = (holder: any) => holder.content['application/json'].schema;
export const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });

export function operationsIn(document: any): string[] {
  return Object.entries<object>(document.paths).flatMap(([path, item]) =>
    Object.keys(item).map((method) => `${method} ${path}`),
  );
}

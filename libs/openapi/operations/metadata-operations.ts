import { JSON_TYPE, XML_TYPE } from '../../formats/index.js';
import { contentOf, type Draft, draftFrom, type Drafting } from './draft.js';
import type { Served } from './odata-operations.js';

/** The service document and `$metadata`, if they are asked for. */
export function metadataDrafts(
  { service, root }: Served,
  { options: { metadataOptions }, version }: Drafting,
): Draft[] {
  const documents = [
    ['serviceDocument', root || '/', 'List what the service has', contentOf([JSON_TYPE], { type: 'object' })],
    [
      'metadata',
      `${root}/$metadata`,
      'Read the model as CSDL',
      { ...contentOf([XML_TYPE], { type: 'string' }), ...contentOf([JSON_TYPE], { type: 'object' }) },
    ],
  ] as const;
  return documents
    .filter(([name]) => metadataOptions === 'all' || metadataOptions === name)
    .map(([name, path, summary, content]) => {
      const operation = {
        operationId: name,
        summary,
        tags: ['OData'],
        responses: { 200: { description: 'OK', content } },
      };
      return draftFrom({ path, method: 'get', operation }, service.own[name], service.own[name], version);
    });
}

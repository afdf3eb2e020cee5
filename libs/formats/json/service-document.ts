import { isCallableAtRoot, type Model } from '../../edm/index.js';
import type { Format } from '../http/negotiation.js';
import { encodePart } from '../urls/encoding.js';

/** JSON Format, section 5. It has no kind for actions. */
export function writeServiceDocument(model: Model, root: string, { metadata }: Format): string {
  const functions = model.operations.filter(isCallableAtRoot).flatMap(({ importName }) => importName ?? []);
  const listed = (kind: string, names: Iterable<string>): object[] =>
    [...new Set(names)].map((name) => ({ name, kind, url: encodePart(name) }));
  return JSON.stringify({
    '@odata.context': metadata === 'none' ? undefined : `${root}/$metadata`,
    value: [
      ...listed('EntitySet', model.entitySets.keys()),
      ...listed('Singleton', model.singletons.keys()),
      ...listed('FunctionImport', functions),
    ],
  });
}

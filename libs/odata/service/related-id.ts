import { ODataError } from '../../edm/index.js';
import { type IdBase, parseEntityId, type ResourcePath } from '../../query/index.js';
import { parseQueryOptions } from '../../uri/index.js';
import type { HttpRequest } from '../../versioning/index.js';
import { parametersOf } from '../http/query-text.js';
import { withKey } from '../writing/write-target.js';

const PLACE = { source: '$id', position: 0 };

/**
 * Reads `DELETE Customers(1)/Orders/$ref?$id=Orders(2)` as `Customers(1)/Orders(2)/$ref`, so that guards and
 * handlers see one form (Protocol 11.4.6.2).
 */
export function withRelatedId(path: ResourcePath, request: HttpRequest, base: () => IdBase): ResourcePath {
  const last = path.segments.at(-1);
  if (request.method !== 'DELETE' || path.error || last?.kind !== '$ref') return path;
  const collection = path.segments.slice(0, -1);
  try {
    const given = parametersOf(request).filter(({ option }) => option === 'id');
    const url = parseQueryOptions(given, { maxDepth: 1 }).id?.value;
    if (url === undefined) return path;
    const { set, isCollection } = last.target;
    if (!isCollection)
      throw new ODataError(
        'InvalidQueryOption',
        '$id does not apply here: the path names its reference.',
        PLACE,
      );
    const id = parseEntityId(url, base(), '$id');
    if (id.set !== set) {
      const message = `$id names an entity of ${id.set.name}, but this path leads to ${set?.name ?? 'no set'}.`;
      throw new ODataError('InvalidEntityId', message, PLACE);
    }
    return {
      segments: [
        ...withKey(collection, id.key),
        { ...last, target: { ...last.target, isCollection: false } },
      ],
    };
  } catch (error) {
    if (!(error instanceof ODataError)) throw error;
    return { segments: collection, error };
  }
}

import { ODataError } from '../../edm/index.js';
import { canonicalPath } from '../../formats/index.js';
import type { Found } from '../sets.js';

/** Throws unless a write may go on with the entity as it is now, or with there being none. */
export type Precondition = (current: Found | undefined) => void;

/** Our ETags are weak, and OData has clients send them in `If-Match` all the same (Protocol 8.2.4). */
export const opaque = (etag: string): string => etag.replace(/^W\//, '');

/** For an ETag in a body. */
export function matching(etag: string | undefined): Precondition {
  return (current) => {
    if (etag === undefined) return;
    if (current && (etag === '*' || current.etag === undefined || opaque(etag) === opaque(current.etag)))
      return;
    throw new ODataError(
      'PreconditionFailed',
      current
        ? `${canonicalPath(current.id)} has changed since the ETag in the body was read. Read it again.`
        : 'The body has an ETag for an entity that does not exist.',
    );
  };
}

/** For an entity inside a body, which no header speaks of. A set that demands ETags demands them here too. */
export function matchingNested(etag: string | undefined): Precondition {
  return (current) => {
    if (etag === undefined && current?.type.etag?.required) {
      throw new ODataError(
        'PreconditionRequired',
        `${canonicalPath(current.id)} is only changed with its ETag. Send that as its @odata.etag, or in a request of its own.`,
      );
    }
    matching(etag)(current);
  };
}

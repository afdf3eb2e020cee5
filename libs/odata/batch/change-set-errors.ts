import type { Model } from '../../edm/index.js';
import type { ErrorSpelling } from '../../versioning/index.js';

const CONTENT_ID = '@Org.OData.Core.V1.ContentID';

/**
 * A failed change set has one answer for all its requests. UI5 ignores that answer's `Content-ID` header, and looks
 * in the body for the request that a `target` belongs to.
 */
export function namingRequest(
  spelling: ErrorSpelling,
  id: string,
  protocol: Model['protocol'],
): ErrorSpelling {
  return {
    ...spelling,
    body(error) {
      const { code, message, target } = error;
      if (protocol !== 'v4') {
        // Unless the error itself is among the details, UI5 shows it at every request of the set.
        const details = [{ code, message, target }, ...(error.details ?? [])];
        return spelling.body({ ...error, details: details.map((detail) => ({ ...detail, ContentID: id })) });
      }
      const details = error.details?.map((detail) => ({ ...detail, [CONTENT_ID]: id }));
      const body = spelling.body({ ...error, details });
      return { error: { ...(body.error as object), [CONTENT_ID]: id } };
    },
  };
}

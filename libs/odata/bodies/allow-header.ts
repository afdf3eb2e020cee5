import { ODataError } from '../../edm/index.js';
import type { Segment } from '../../query/index.js';
import { responseOf } from '../../versioning/index.js';
import type { Exchange } from '../pipeline/exchange.js';
import { destinationOf } from '../service/odata-candidate.js';
import { findRoutes } from '../service/route-lookup.js';

/** A 405 must have `Allow` (RFC 9110, section 15.5.6), also when only the body shows that the method does not fit. */
export function namingOtherMethods<T>(
  { request, args }: Exchange,
  segments: readonly Segment[],
  step: () => T,
): T {
  try {
    return step();
  } catch (error) {
    const view = destinationOf(request)?.view;
    if (view && error instanceof ODataError && error.code === 'MethodNotAllowed') {
      const methods = new Set(findRoutes(view, { segments }).map(({ route }) => route.endpoint.httpMethod));
      methods.delete(request.method);
      responseOf(args[1]).setHeader('Allow', [...methods].sort().join(', '));
    }
    throw error;
  }
}

import { createParamDecorator, type ExecutionContext } from '@nestjs/common';
import type { ApiVersionId } from '../../api-version/index.js';
import { decisionOf } from '../routing/request-state.js';

/** What is known of a request's version. */
export interface ApiVersionOfRequest {
  /** The version that was named or assumed. */
  readonly version: ApiVersionId | undefined;
  /** What the client sent, even if it is no version. */
  readonly text: string | undefined;
}

/** For guards, interceptors, exception filters, middleware and request-scoped providers. */
export function apiVersionOf(request: object): ApiVersionOfRequest {
  const decision = decisionOf(request);
  return { version: decision?.version, text: decision?.versionText };
}

/** Gives a handler the request's `ApiVersionId`, or `undefined` if it has none. */
export const RequestedApiVersion: () => ParameterDecorator = createParamDecorator(
  (_data: unknown, context: ExecutionContext) => apiVersionOf(context.switchToHttp().getRequest()).version,
);

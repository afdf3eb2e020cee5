import type { ApiVersionId } from '../../api-version/index.js';
import type { HttpRequest } from '../routing/route-source.js';

/** The versions in which the requested path exists, each list ascending. */
export interface AvailableApiVersions {
  /** The supported and the deprecated together. */
  readonly implemented: readonly ApiVersionId[];
  readonly supported: readonly ApiVersionId[];
  readonly deprecated: readonly ApiVersionId[];
  readonly defaultApiVersion: ApiVersionId;
}

/** Chooses the version for a request that names none. `request` may be typed as the platform's own. */
export type ApiVersionSelector = {
  select(
    request: HttpRequest,
    versions: AvailableApiVersions,
  ): ApiVersionId | string | Promise<ApiVersionId | string>;
}['select'];

const CONSTANT = Symbol.for('api-version:constant');

/** The built-in selectors. */
export const ApiVersionSelectors = {
  /** Chooses `defaultApiVersion`. */
  default(): ApiVersionSelector {
    return (_request, versions) => versions.defaultApiVersion;
  },

  constant(version: string): ApiVersionSelector {
    return Object.assign(() => version, { [CONSTANT]: version });
  },

  /** Chooses the highest version that has no status. */
  current(): ApiVersionSelector {
    return (_request, versions) => versions.implemented.findLast(isReleased) ?? versions.defaultApiVersion;
  },

  /** Chooses the lowest version that has no status. */
  lowest(): ApiVersionSelector {
    return (_request, versions) => versions.implemented.find(isReleased) ?? versions.defaultApiVersion;
  },
};

/** The text of a constant selector, which can be checked at start-up. */
export function constantOf(selector: ApiVersionSelector): string | undefined {
  return (selector as { [CONSTANT]?: string })[CONSTANT];
}

export function isReleased(version: ApiVersionId): boolean {
  return version.status === undefined;
}

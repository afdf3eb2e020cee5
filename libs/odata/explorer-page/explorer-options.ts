import type { Check } from '../../query/index.js';
import type { HttpRequest } from '../../versioning/index.js';

/** The page that lists an app's routes and runs queries. */
export interface ExplorerOptions {
  /** `$odata` by default, below the global prefix. */
  readonly path?: string;
  /** Lets a caller see the SQL of their own queries, with the values that policies have put into it. Off by default. */
  readonly showSql?: boolean | { allows(request: HttpRequest): boolean }['allows'];
}

export const EXPLORER_CHECKS: Record<keyof ExplorerOptions, Check> = {
  path: (value) =>
    typeof value === 'string' && /^\/?[\w$.~-]+(?:\/[\w$.~-]+)*$/.test(value)
      ? undefined
      : "a path with no parameters, such as 'debug/odata'",
  showSql: (value) =>
    ['boolean', 'function'].includes(typeof value) ? undefined : 'true, false or a function',
};

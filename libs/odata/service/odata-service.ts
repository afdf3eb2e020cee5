import { unescape } from 'node:querystring';
import { Logger } from '@nestjs/common';
import { match, type MatchFunction } from 'path-to-regexp';
import type { ApiVersionId } from '../../api-version/index.js';
import type { Protocol } from '../../edm/index.js';
import type {
  Endpoint,
  HttpRequest,
  PathMatch,
  RouteSource,
  VersionedRouter,
} from '../../versioning/index.js';
import type { Location } from './odata-candidate.js';
import type { RoutePrefix } from './route-prefix.js';
import { ServiceMatch } from './service-match.js';
import type { ServiceView } from './view.js';

/** The routes that a service has whatever its controllers are. */
export interface OwnEndpoints {
  readonly serviceDocument: Endpoint;
  readonly metadata: Endpoint;
  readonly batch: Endpoint;
}

/** One service root, as the router sees it. */
export class ODataService implements RouteSource {
  /** The endpoints of its controllers, whose versions `$metadata` reports. */
  readonly endpoints: readonly Endpoint[];
  private hasParameters = false;
  private matchRoot: MatchFunction<Record<string, string>> | undefined;

  constructor(
    readonly name: string,
    readonly prefix: RoutePrefix,
    readonly protocol: Protocol,
    readonly views: ReadonlyMap<ApiVersionId | undefined, ServiceView>,
    readonly own: OwnEndpoints,
    private readonly router: VersionedRouter,
  ) {
    const routes = [...views.values()].flatMap((view) => [...view.routes.values()].flat());
    this.endpoints = [...new Set(routes.map(({ endpoint }) => endpoint))];
  }

  /** Takes its root from where Nest has put `$metadata`, which is how the global prefix is known. */
  mount(): void {
    const [path = ''] = this.router.mountedPaths(this.own.metadata);
    const root = path.slice(0, path.lastIndexOf('/'));
    this.hasParameters = /[:*]/.test(root);
    this.matchRoot = match(root, { end: false, decode: unescape });
    const moved = this.endpoints.find(
      (endpoint) => !this.router.mountedPaths(endpoint).every((one) => one.startsWith(`${root}/`)),
    );
    if (moved) {
      new Logger('OData').warn(
        `${moved.controller.name} is served under its service's root '${root}/'. A module path or an exclusion from the global prefix does not move it.`,
      );
    }
  }

  match(path: string, request: HttpRequest): PathMatch | undefined {
    const location = this.locate(path);
    return (
      location && new ServiceMatch(this, location, location.params[this.router.routeParameterName], request)
    );
  }

  /** Splits a path at the service root, if it is below that. */
  locate(path: string): Location | undefined {
    const found = this.matchRoot?.(path);
    if (!found) return undefined;
    const rootPath = found.path.endsWith('/') ? found.path.slice(0, -1) : found.path;
    return {
      rootPath,
      resourcePath: path.slice(rootPath.length + 1),
      params: this.hasParameters ? { ...found.params } : {},
    };
  }
}

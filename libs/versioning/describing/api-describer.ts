import type { Type } from '@nestjs/common';
import { ApiVersionId } from '../../api-version/index.js';
import { VersionCatalog } from '../declaring/version-catalog.js';
import type { ErrorFormat } from '../errors/error-formats.js';
import { ErrorWriter } from '../errors/error-writer.js';
import { HandlerRegistry } from '../nest/handler-registry.js';
import { Settings } from '../options/settings.js';
import type { Announcement } from '../reporting/policies.js';
import { Reporter } from '../reporting/reporter.js';
import type { Endpoint } from '../routing/route-source.js';
import { RouteTable } from '../routing/route-table.js';

/** Where an endpoint, or a whole version, stands in its life. */
export interface Standing {
  readonly deprecated: boolean;
  readonly deprecation?: Announcement;
  readonly sunset?: Announcement;
}

/** A route of one of the app's controllers, as Nest has registered it. */
export interface RegisteredRoute {
  readonly httpMethod: string;
  readonly path: string;
  readonly controller: Type;
  readonly methodName: string;
  /** Absent for a route that is left out of versioning. */
  readonly endpoint?: Endpoint;
}

/** What documents and tools can learn of an app's versioning, without a request. */
export class ApiDescriber {
  private collated = 0;

  constructor(
    private readonly settings: Settings,
    private readonly catalog: VersionCatalog,
    private readonly registry: HandlerRegistry,
    private readonly reporter: Reporter,
    private readonly table: RouteTable,
    private readonly errors: ErrorWriter,
  ) {}

  /** The versioned handlers of plain controllers. */
  get plainEndpoints(): Endpoint[] {
    return this.registry.registrations.flatMap(({ endpoint, claimedPaths }) =>
      claimedPaths ? [] : endpoint,
    );
  }

  /** The routes that no source matches. They are known once the app has been initialized. */
  get plainRoutes(): RegisteredRoute[] {
    const versioned = this.table.mounts.flatMap(({ isSource, path, endpoint }) =>
      isSource ? [] : { ...endpoint, path, endpoint },
    );
    return [...versioned, ...this.table.unversioned];
  }

  /** As the app wrote it, so that its parser can read it. */
  textOf(version: ApiVersionId): string {
    return this.catalog.find(version)?.text ?? version.toString();
  }

  readsAs(text: string, version: ApiVersionId): boolean {
    return this.settings.tryParse(text)?.equals(version) ?? false;
  }

  /** Without an endpoint, a version is deprecated when no API supports it any more. */
  standing(version: ApiVersionId, endpoint?: Endpoint): Standing {
    this.collate();
    return this.reporter.standing(version, endpoint);
  }

  /** Whether a request that names no version gets this one, at a path that exists in `implemented`. */
  assumes(version: ApiVersionId, implemented: readonly ApiVersionId[]): boolean {
    const { options, defaultVersion } = this.settings;
    if (!options.assumeDefaultVersionWhenUnspecified) return false;
    if (!options.selector) return defaultVersion.id.equals(version);
    const deprecated = implemented.filter((one) => this.standing(one).deprecated);
    const supported = implemented.filter((one) => !deprecated.includes(one));
    const available = { implemented, supported, deprecated, defaultApiVersion: defaultVersion.id };
    try {
      const chosen = options.selector({ method: 'GET', url: '/', headers: {} }, available);
      if (typeof chosen === 'string') return this.readsAs(chosen, version);
      if (!('then' in chosen)) return chosen.equals(version);
      chosen.catch(() => undefined);
    } catch {
      // A selector that needs a real request promises nothing.
    }
    return false;
  }

  /** Both formats if a function of the app's chooses. */
  errorFormats(version: ApiVersionId | undefined, usual: ErrorFormat): ErrorFormat[] {
    return this.errors.formatsIn(version, usual);
  }

  /** Tells the reporter of each endpoint that it does not know yet. */
  collate(): void {
    if (this.collated === this.registry.size) return;
    this.collated = this.registry.size;
    for (const { endpoint, membership } of this.registry.registrations)
      if (membership) this.reporter.add(endpoint, membership);
  }
}

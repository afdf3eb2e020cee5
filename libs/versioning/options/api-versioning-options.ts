import type { Type } from '@nestjs/common';
import type { ApiVersionParser } from '../../api-version/index.js';
import type { ControllerNaming } from '../declaring/controller-name.js';
import type { ApiVersionConvention } from '../declaring/conventions.js';
import type { ApiVersionEntry } from '../declaring/declaration.js';
import type { ErrorBodyHook, ErrorFormatOption } from '../errors/error-writer.js';
import type { ApiVersionReader } from '../reading/readers.js';
import type { ApiVersionSelector } from '../reading/selectors.js';
import type { ApiVersionPolicy } from '../reporting/policies.js';

/** How an app declares, reads and reports its API versions. */
export interface ApiVersioningOptions {
  /** Every version of the app. A controller that declares none serves them all. */
  readonly versions?: readonly ApiVersionEntry[];
  /** By default 1.0, or the lowest of `versions` if they lack 1.0. */
  readonly defaultApiVersion?: string;
  /** Asks `selector` for a version when the request names none, in place of answering 400. */
  readonly assumeDefaultVersionWhenUnspecified?: boolean;
  /** By default the query parameter `api-version` combined with the URL segment. */
  readonly reader?: ApiVersionReader;
  /** By default it chooses `defaultApiVersion`. */
  readonly selector?: ApiVersionSelector;
  /** Makes a bare major, as in `/v1`, mean its latest released minor. */
  readonly selectLatestMinor?: boolean;
  readonly parser?: ApiVersionParser;
  /** The route parameter that holds the version: `apiVersion` by default. */
  readonly routeConstraintName?: string;
  /** Sends the version lists and the policies' headers with every answer. */
  readonly reportApiVersions?: boolean;
  /** `api-supported-versions` by default. */
  readonly supportedVersionsHeader?: string;
  /** `api-deprecated-versions` by default. */
  readonly deprecatedVersionsHeader?: string;
  readonly policies?: readonly ApiVersionPolicy[];
  readonly conventions?: readonly ApiVersionConvention[];
  readonly controllerNaming?: ControllerNaming;
  /** Gives `false` for a controller that is to stay out of versioning. */
  readonly controllerFilter?: (controller: Type) => boolean;
  /** For a version that a path does not serve: 400 by default. */
  readonly unsupportedApiVersionStatusCode?: number;
  /** For a version that is wrong in the URL segment: 404 by default. */
  readonly urlSegmentErrorStatusCode?: number;
  /** By default the error object on OData paths and Problem Details elsewhere. */
  readonly errorFormat?: ErrorFormatOption;
  readonly customizeErrorBody?: ErrorBodyHook;
}

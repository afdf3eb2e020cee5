export { ApiVersioningModule, type ApiVersioningAsyncOptions } from './api-versioning.module.js';
export {
  controllerBaseName,
  markAsSourceController,
  type ControllerNaming,
} from './declaring/controller-name.js';
export { ApiVersionConventions, type ApiVersionConvention } from './declaring/conventions.js';
export type { ApiVersionEntry, ControllerVersioning, HandlerVersioning } from './declaring/declaration.js';
export {
  AdvertiseApiVersions,
  ApiVersion,
  ApiVersionNeutral,
  Consumes,
  ControllerName,
  MapToApiVersion,
  Produces,
  ReportApiVersions,
} from './declaring/version.decorators.js';
export { ApiException, type ApiError, type ApiErrorDetail } from './errors/api-exception.js';
export { ERROR_FORMATS, type ErrorFormat, type ErrorSpelling } from './errors/error-formats.js';
export type { ErrorContext, ErrorFormatOption, ErrorBodyHook } from './errors/error-writer.js';
export type { DiscoveredController } from './nest/discovery.js';
export type { Claim } from './nest/handler-registry.js';
export { bodyStreamOf, type HttpResponse, rawRequestOf, responseOf } from './nest/messages.js';
export type { ApiVersioningOptions } from './options/api-versioning-options.js';
export type { MediaTypeReaderOptions } from './reading/media-type-readers.js';
export { ApiVersionReaders, type ApiVersionLocation, type ApiVersionReader } from './reading/readers.js';
export { apiVersionOf, RequestedApiVersion, type ApiVersionOfRequest } from './reading/requested-version.js';
export {
  ApiVersionSelectors,
  type ApiVersionSelector,
  type AvailableApiVersions,
} from './reading/selectors.js';
export type { ApiVersionPolicy, PolicyNotice, Announcement } from './reporting/policies.js';
export { confine, type Confinement } from './routing/confinement.js';
export { routingOf } from './routing/request-state.js';
export type {
  Candidate,
  Endpoint,
  HttpRequest,
  PathMatch,
  Reply,
  RouteSource,
  Routing,
} from './routing/route-source.js';
export { routerProviders, VersionedRouter } from './versioned-router.js';
export type { Standing } from './describing/api-describer.js';
export {
  declarePathParameters,
  isExcludedByApp,
  parametersIn,
  setLeftOutOfSwagger,
} from './nest/swagger-metadata.js';
export type { PolicyLink } from './reporting/policy-link.js';

export type { WriteContext, EntitySetHooks } from './controllers/entity-set/hooks.js';
export { EntitySetController, type EntitySetControllerOptions } from './controllers/entity-set-controller.js';
export { EnableQuery, type EnableQueryOptions } from './decorators/enable-query.decorator.js';
export {
  ODataController,
  type ODataControllerOptions,
  ODataRoutePrefix,
} from './decorators/odata-controller.decorator.js';
export { ODataEntity, type ODataEntityOptions } from './decorators/odata-entity.decorator.js';
export { ODataQuery } from './decorators/odata-query.decorator.js';
export {
  ODataAction,
  type ODataActionOptions,
  ODataFunction,
  type ODataFunctionOptions,
} from './decorators/operation.decorators.js';
export { TrackChanges } from './decorators/track-changes.decorator.js';
export type { Changes, ChangeTracker } from './change-tracking/change-tracker.js';
export { ODataRoute } from './decorators/odata-route.decorator.js';
export type {
  ODataModuleAsyncOptions,
  ODataModuleOptions,
  ODataServiceOptions,
  DataOptions,
  ModelSource,
  TransactionRunner,
  ODataLimits,
} from './odata-options.js';
export { ODataQueryOptions } from './odata-query-options.js';
export { ODataTransaction } from './transactions/odata-transaction.decorator.js';
export { ODataModule } from './odata.module.js';
export { ODataResult } from './http/odata-result.js';
export { isODataRequest } from './pipeline/odata.interceptor.js';
export { created, updated, type Written } from './pipeline/written.js';
export type { EntityReference } from './bodies/index.js';
export type { ValidationOptions } from './bodies/validation-options.js';
export type {
  RoutingContext,
  RoutingConvention,
  RoutingOptions,
  ConventionalRoute,
} from './routing-options.js';
export type { EntityPolicy, PolicyContext, WritePolicyContext } from './policies/entity-policy.js';
export { ODataPolicy, type ODataPolicyOptions } from './policies/odata-policy.decorator.js';
export type { ExplorerOptions } from './explorer-page/explorer-options.js';
export type { QueryLimits, ListedOption } from './describing/query-abilities.js';

// For the libs that describe an app.
export { expectedAt } from './bodies/expected-at.js';
export { declaredRowsOf, isODataController } from './decorators/metadata.js';
export * from './describing/index.js';
export { httpCodeOf } from './explorer/nest-metadata.js';
export { Catalog, type PlainQuery } from './service/catalog.js';
export type { ODataService } from './service/odata-service.js';
export type { Route, ServiceView, View } from './service/view.js';
export { writeTargetOf } from './writing/write-target.js';

export { RenamedIn } from '../api-version/index.js';
export type { DataContext } from '../bridges/index.js';
export {
  ComplexType,
  Count,
  DynamicProperties,
  EntityType,
  Expand,
  Filter,
  Key,
  MediaStream,
  ModelBuilder,
  type ModelConfiguration,
  Navigation,
  OrderBy,
  Page,
  Property,
  Select,
  StoredAs,
  StreamProperty,
} from '../edm/index.js';
export {
  created,
  EnableQuery,
  type EnableQueryOptions,
  type EntityReference,
  EntitySetController,
  isODataRequest,
  ODataController,
  ODataEntity,
  ODataModule,
  type ODataModuleOptions,
  ODataQuery,
  ODataQueryOptions,
  ODataResult,
  ODataRoute,
  ODataRoutePrefix,
  type ODataServiceOptions,
  ODataTransaction,
  updated,
  type ValidationOptions,
  type Written,
} from '../odata/index.js';
export {
  filter,
  type FilterPredicate,
  type QueryNode,
  type QuerySettings,
  type QueryValidator,
  type SearchHook,
} from '../query/index.js';
export { Delta, DeltaSet, type DeltaSetItem } from '../writes/index.js';
export * from './versioning.js';

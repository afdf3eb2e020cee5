export { RenamedIn } from '../api-version/index.js';
export type { DataContext } from '../bridges/index.js';
export {
  Count,
  Expand,
  Filter,
  Key,
  ModelBuilder,
  type ModelConfiguration,
  Navigation,
  OrderBy,
  Page,
  Property,
  Select,
} from '../edm/index.js';
export {
  created,
  EnableQuery,
  type EnableQueryOptions,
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
export * from './versioning.js';

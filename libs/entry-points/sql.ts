export { sqlData, type SqlDriver, sqlSource } from '../bridges/driver/index.js';
export {
  tableSource,
  type DataContext,
  type EntityTable,
  type Junction,
  type NamedTable,
  type QuerySource,
  type TenantOptions,
} from '../bridges/index.js';

export { sqlData, type SqlDriver, sqlSource } from '../bridges/driver/index.js';
export {
  type DataContext,
  type Junction,
  type NamedTable,
  type QuerySource,
  tableSource,
  type TenantOptions,
} from '../bridges/index.js';

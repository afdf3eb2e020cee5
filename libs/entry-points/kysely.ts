export type { DataContext, EntityTable, Junction, NamedTable, TenantOptions } from '../bridges/index.js';
export { kyselyData, type KyselyDatabase } from '../bridges/kysely/index.js';

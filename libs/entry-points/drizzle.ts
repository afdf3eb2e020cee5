export { drizzleData, drizzleSource, type DrizzleTable } from '../bridges/drizzle/index.js';
export type { DataContext, EntityTable, Junction, QuerySource, TenantOptions } from '../bridges/index.js';

export type { DataContext, TenantOptions } from '../bridges/index.js';
export { typeormData } from '../bridges/typeorm/index.js';

export type { DataContext, TenantOptions } from '../bridges/index.js';
export { prepareStatements, typeormData } from '../bridges/typeorm/index.js';

export {
  tableSource,
  type DataContext,
  type EntityTable,
  type Junction,
  type QuerySource,
  type TenantOptions,
} from '../bridges/index.js';
export { prismaData, type PrismaTable } from '../bridges/prisma/index.js';

export {
  type DataContext,
  type Junction,
  type QuerySource,
  tableSource,
  type TenantOptions,
} from '../bridges/index.js';
export { prismaData, type PrismaTable } from '../bridges/prisma/index.js';

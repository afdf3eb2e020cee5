export { prismaData, type PrismaTable } from './prisma-data.js';

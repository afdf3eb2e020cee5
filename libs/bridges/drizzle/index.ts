export { drizzleData, drizzleSource, type DrizzleTable } from './drizzle-data.js';

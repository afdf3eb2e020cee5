export { kyselyData, type KyselyDatabase } from './kysely-data.js';

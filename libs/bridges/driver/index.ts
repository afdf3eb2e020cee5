export { sqlData, type SqlDriver } from './sql-data.js';
export { sqlSource } from './sql-source.js';

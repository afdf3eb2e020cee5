export { runSql } from './run-sql.js';
export * from './source.js';

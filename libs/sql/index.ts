export { runSql } from './run-sql.js';
export * from './source.js';
export { storedClassOf, storedPathOf } from './stored-path.js';

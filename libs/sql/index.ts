export { documentValue, TYPE_MEMBER } from './documents/document-values.js';
export { runSql } from './run-sql.js';
export * from './source.js';
export { storedClassOf, storedPathOf } from './stored-path.js';

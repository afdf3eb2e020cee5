export { TYPE_MEMBER } from '../query/index.js';
export { quoted } from './dialects/dialects.js';
export { documentValue } from './documents/document-values.js';
export { runSql } from './run-sql.js';
export * from './source.js';
export { storedClassOf, storedPathOf } from './stored-path.js';

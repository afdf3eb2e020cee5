export { parseExpression } from './expressions/expression.js';
export { parseQueryOptions } from './options/query-options.js';
export { splitQuery } from './options/split-query.js';
export { parseResourcePath, parseRouteTemplate } from './path/resource-path.js';
export type { ParserSettings } from './scanner/scanner.js';
export type * from './syntax/apply.js';
export type * from './syntax/expression.js';
export type * from './syntax/query-options.js';
export type * from './syntax/resource-path.js';

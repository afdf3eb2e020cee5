export { convertValue } from './operations/conversion.js';
export { DIVISION_SCALE } from './operations/number-operations.js';
export { type OperationId, OPERATIONS } from './operations/operations.js';
export { WHITE_SPACE } from './operations/string-operations.js';
export type * from './plan/read.js';
export type * from './tree/expression.js';
export type * from './tree/step.js';

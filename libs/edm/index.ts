export { ODataError, type ODataErrorCode, type Place } from './odata-error.js';
export { didYouMean, quote } from './spelling.js';
export * from './model/model.js';
export * from './primitives/exact.js';
export { Edm, type PrimitiveTypeName, primitiveTypeNamed } from './primitives/primitive-types.js';
export type { Family, PrimitiveType, Scalar, Value } from './primitives/scalar-type.js';
export { fromEpochSeconds, fromInstant, SECONDS_PER_DAY, toEpochSeconds } from './primitives/temporal.js';

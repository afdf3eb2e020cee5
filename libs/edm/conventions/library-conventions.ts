import type { ClassConvention } from '../description/class-description.js';
import { classTransformerConvention } from './class-transformer.js';
import { classValidatorConvention } from './class-validator.js';
import { swaggerConvention } from './swagger.js';

/** A later one overrides an earlier one. None of them loads the library that it reads. */
export function libraryConventions(): ClassConvention[] {
  return [swaggerConvention, classValidatorConvention, classTransformerConvention()];
}

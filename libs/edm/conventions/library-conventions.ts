import type { ClassConvention } from '../description/class-description.js';

export function libraryConventions(): ClassConvention[] {
  return [];
}

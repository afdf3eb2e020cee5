import { checkOptions, OBJECT, TEXT } from './option-checks.js';

/** What every element of a model may say about itself in `$metadata`. */
export interface AnnotationOptions {
  /** Short for the annotation `Core.Description`. */
  description?: string;
  /** Values by term, as in CSDL JSON: `{ 'Core.LongDescription': '…', 'Measures.Unit#metric': 'kg' }`. */
  annotations?: Readonly<Record<string, unknown>>;
}

export const ANNOTATION_CHECKS = { description: TEXT, annotations: OBJECT };

export function checkAnnotations(place: string, options: AnnotationOptions): AnnotationOptions {
  checkOptions(place, options, ANNOTATION_CHECKS);
  return options;
}

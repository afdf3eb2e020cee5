/** What every element of a model may say about itself in `$metadata`. */
export interface AnnotationOptions {
  /** Short for the annotation `Core.Description`. */
  description?: string;
  /** Values by term, as in CSDL JSON: `{ 'Core.LongDescription': '…', 'Measures.Unit#metric': 'kg' }`. */
  annotations?: Readonly<Record<string, unknown>>;
}

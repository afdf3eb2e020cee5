import type { Term } from '../model/annotations.js';
import type { StructuredType } from '../model/model.js';
import type { Vocabularies } from './vocabularies.js';

/** What the annotations of one model are read against. */
export interface AnnotationScope {
  readonly vocabularies: Vocabularies;
  /** The model's own, by qualified name. One that this version lacks is `undefined`. */
  readonly terms: ReadonlyMap<string, Term | undefined>;
  /** Throws for a field that the class has in no version. */
  readonly checkField: (type: StructuredType, field: string, subject: string) => void;
}

export interface ValueContext extends AnnotationScope {
  /** Starts a sentence: `An annotation of Product.name`. */
  readonly place: string;
  /** Where paths start. */
  readonly host: StructuredType | undefined;
}

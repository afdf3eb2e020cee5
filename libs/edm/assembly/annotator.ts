import type { AnnotationOptions } from '../description/annotation-options.js';
import type { Annotated } from '../model/annotations.js';
import type { StructuredType } from '../model/model.js';

interface Pending {
  readonly target: Annotated;
  readonly place: string;
  readonly layers: readonly AnnotationOptions[];
  readonly host: StructuredType | undefined;
}

/** Annotations name terms and properties, so they are given to their targets once all else is there. */
export class Annotator {
  private readonly pending: Pending[] = [];

  /** A later layer overrides, term by term. Paths start at `host`. Gives the target back. */
  add<T extends Annotated>(
    target: T,
    place: string,
    layers: readonly AnnotationOptions[],
    host?: StructuredType,
  ): T {
    this.pending.push({ target, place, layers, host });
    return target;
  }
}

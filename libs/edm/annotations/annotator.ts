import type { AnnotationOptions } from '../description/annotation-options.js';
import type { Annotated, Annotations } from '../model/annotations.js';
import type { StructuredType } from '../model/model.js';
import type { AnnotationScope } from './context.js';
import { readAnnotations } from './read-annotations.js';
import { CORE } from './vocabularies.js';

interface Pending {
  readonly target: { annotations?: Annotations };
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

  finish(scope: AnnotationScope): void {
    for (const { target, place, layers, host } of this.pending) {
      for (const { description, annotations } of layers) {
        if (description === undefined && !annotations) continue;
        const given = { [`${CORE}.Description`]: description, ...annotations };
        const read = readAnnotations(given, { ...scope, host, place: `An annotation of ${place}` });
        target.annotations = { ...target.annotations, ...read };
      }
    }
  }
}

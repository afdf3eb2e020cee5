import type { Annotations, AnnotationValue } from '../model/annotations.js';

/** `undefined` if there is nothing to say. */
export function record(members: Annotations): AnnotationValue | undefined {
  return stated(members).length > 0 ? { kind: 'Record', members } : undefined;
}

/** `undefined` if there is nothing to say. */
export function collection(items: readonly AnnotationValue[] = []): AnnotationValue | undefined {
  return items.length > 0 ? { kind: 'Collection', items } : undefined;
}

export function stated(annotations: Annotations = {}): [string, AnnotationValue][] {
  return Object.entries(annotations).filter(
    (entry): entry is [string, AnnotationValue] => entry[1] !== undefined,
  );
}

export function inVocabulary(namespace: string, terms: Annotations): Annotations {
  return Object.fromEntries(stated(terms).map(([term, value]) => [`${namespace}.${term}`, value]));
}

/** A later one overrides. Records merge by member, so a remark on a restriction does not erase the restriction. */
export function merged(...layers: readonly (Annotations | undefined)[]): Annotations {
  const all = new Map<string, AnnotationValue>();
  for (const [term, value] of layers.flatMap((layer) => stated(layer))) {
    const earlier = all.get(term);
    const merges = isRecord(earlier) && isRecord(value);
    all.set(term, merges ? { ...value, members: merged(earlier.members, value.members) } : value);
  }
  return Object.fromEntries(all);
}

function isRecord(value: AnnotationValue | undefined): value is Extract<AnnotationValue, { kind: 'Record' }> {
  return typeof value === 'object' && value?.kind === 'Record';
}

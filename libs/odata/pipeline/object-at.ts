import { fieldIn, type Resource, type Segment, valuesOf } from '../../query/index.js';

type Fields = Readonly<Record<string, unknown>>;

/** The app's own object at the end of a path that is known to lead to one, so that a change to it is kept. */
export function objectAt(items: readonly unknown[], resource: Resource): object | undefined {
  return objectsAt(items, resource)[0];
}

/** Filters and casts are not applied. */
export function objectsAt(items: readonly unknown[], { handled, rest }: Resource): readonly object[] {
  const last = handled.findLast(({ kind }) => kind !== 'cast');
  const steps = last?.kind === 'key' && items.length > 1 ? [last, ...rest] : rest;
  return steps.reduce(follow, items as readonly Fields[]);
}

function follow(items: readonly Fields[], segment: Segment): readonly Fields[] {
  if (segment.kind === 'property') {
    const value = (items[0] && fieldIn(items[0], segment.property)) ?? [];
    return segment.property.isCollection ? [...(value as Iterable<Fields>)] : ([value].flat() as Fields[]);
  }
  if (segment.kind !== 'key') return items;
  const key = valuesOf(segment);
  return items.filter((item) =>
    key.every(({ property, value }) => {
      const { type } = property;
      const own = type.fromJs(fieldIn(item, property));
      return own !== undefined && type.compare(own, value) === 0;
    }),
  );
}

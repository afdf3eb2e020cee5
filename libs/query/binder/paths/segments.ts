import { DICTIONARY } from '../../../edm/index.js';
import { type Segment, valuesOf } from '../../path/resource-path.js';
import type { Expression, Range } from '../../tree/expression.js';
import type { ValueProjection } from '../../tree/projection.js';
import { propertyOf, variable } from '../../tree/nodes.js';
import { type Context, note } from '../context/context.js';
import { cast, type CollectionCursor, onlyOfType, singleOf, where } from '../context/cursor.js';
import { noteProperty } from '../context/names.js';
import { bindPredicate } from '../expressions/expressions.js';
import { among, rowsOf } from '../row-set.js';
import { useDictionary } from './dynamic-properties.js';
import { hasKey } from './keys.js';
import { follow, itemsOf } from './properties.js';

/** One segment of the resource path. A single entity is a range of one, and `hops` gathers those that are left. */
export function walkSegment(
  cursor: CollectionCursor,
  segment: Segment,
  hops: Range[],
  context: Context,
): CollectionCursor {
  switch (segment.kind) {
    case 'key':
      return where(cursor, hasKey(cursor.item.expression, valuesOf(segment)));
    case 'cast':
      return cursor.item.via?.kind === 'structural' && !segment.target.isCollection
        ? { ...cursor, item: cast(cursor.item, segment.type) }
        : onlyOfType(cursor, segment.type);
    case 'filter':
      note(context, segment, { kind: 'option', name: 'filter' });
      return where(cursor, bindPredicate(segment.predicate, among(rowsOf(cursor.item, context), context)));
    case 'property': {
      const { property } = segment;
      noteProperty(context, segment, cursor.item, property, 'navigate');
      if (property.kind === 'structural' && !property.isCollection) {
        return {
          ...cursor,
          item: singleOf(follow(cursor.item, property, context, segment), context, segment),
        };
      }
      hops.push(cursor.range);
      return itemsOf(cursor.item, property, context, segment);
    }
    case 'stream':
      noteProperty(
        context,
        segment,
        cursor.item,
        { ...segment.stream.bytes, name: segment.property?.name ?? '$value' },
        'navigate',
      );
      return { ...cursor, item: { expression: propertyOf(cursor.item.expression, segment.stream.bytes) } };
    case 'dynamic':
      if (cursor.item.expression.type === DICTIONARY) return cursor;
      return {
        ...cursor,
        item: { expression: useDictionary(cursor.item, segment.holder, segment, 'navigate', context) },
      };
    default:
      return cursor;
  }
}

/** Adds to the projection of a stream or a dynamic property what its path says of it. */
export function valueAtEnd(
  value: ValueProjection<Expression>,
  path: readonly Segment[],
): ValueProjection<Expression> {
  const { source } = value;
  const last = path.at(-1);
  const kept = last?.kind === 'stream' ? last.stream.contentType : undefined;
  if (kept && source.kind === 'property') return { ...value, contentType: propertyOf(source.owner, kept) };
  const names = path.flatMap((segment) => (segment.kind === 'dynamic' ? [segment.name] : []));
  return names.length > 0 ? { ...value, dynamicPath: names } : value;
}

/** A handler of its own does not lift a ban on a property of its route. */
export function noteHandled(segments: readonly Segment[], context: Context): void {
  segments.forEach((segment, i) => {
    const owner = segments[i - 1]?.target;
    if (segment.kind !== 'property' || !owner) return;
    noteProperty(
      context,
      segment,
      { ...owner, expression: variable('', owner.type) },
      segment.property,
      'navigate',
    );
  });
}

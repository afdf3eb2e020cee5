import { type EntitySet, ODataError, type Place } from '../../edm/index.js';
import type { QueryOptionsSyntax } from '../../uri/index.js';
import { PATH, type Segment, type Target } from '../path/resource-path.js';
import type { Expression, Range, Variable } from '../tree/expression.js';
import { variable } from '../tree/nodes.js';
import type { BoundQuery } from './bound-query.js';
import { onlyOfType, where } from './paths/collection-paths.js';
import {
  type BindSettings,
  type Context,
  Findings,
  inOption,
  note,
  startContext,
} from './context/context.js';
import { bindPredicate } from './expressions/expressions.js';
import { hasKey, type KeyPart } from './paths/keys.js';
import { cast, type CollectionCursor, follow, itemsOf, singleOf } from './paths/member-paths.js';
import { noteProperty } from './context/names.js';
import { bindQuery } from './query-options.js';
import { among, rowsOf } from './row-set.js';
import type { Use } from './context/use.js';

/** A read request, from the handler's result on. */
export interface BoundRequest {
  /** The single entities that the path leads through before it reaches what is addressed. Each must exist. */
  readonly hops: readonly Range[];
  readonly query: BoundQuery;
  /** What the keys in the handler's own route say of its result, in case it returns a whole collection. */
  readonly resultKey?: Expression;
  /** Whether nothing there is a null value (204), rather than something that is not found. */
  readonly mayBeNull: boolean;
  readonly uses: readonly Use[];
  /** The sets that are entered from elsewhere, each with the first place that does it. */
  readonly sets: ReadonlyMap<EntitySet, Place>;
  /** Of those, the ones that are read whole, and not through a parent. */
  readonly wholeSets: ReadonlySet<EntitySet>;
  /** The entity whose property is addressed, which the context URL names. */
  readonly owner?: { readonly variable: Variable; readonly set: EntitySet };
}

/** What a handler stands for, and what is left to walk from there. */
export interface Resource {
  /** The segments of the handler's own route: none on a plain controller. */
  readonly handled: readonly Segment[];
  readonly result: Target;
  readonly rest: readonly Segment[];
}

export function bindRequest(
  resource: Resource,
  options: QueryOptionsSyntax,
  settings: BindSettings,
): BoundRequest {
  const findings = new Findings(settings);
  const context = startContext(findings, options.aliases);
  const inPath = { ...context, source: PATH };
  noteHandled(resource.handled, inPath);
  refuseUnsupported(options);
  if (options.format) note(inOption('format', context), options.format, { kind: 'option', name: 'format' });

  const { type, set, via } = resource.result;
  const root = variable('$it', type);
  const start: CollectionCursor = {
    kind: 'collection',
    range: { origin: { kind: 'result' }, variable: root },
    item: { expression: root, set, via },
  };
  const hops: Range[] = [];
  const { range, item } = resource.rest.reduce(
    (cursor, segment) => walk(cursor, segment, hops, inPath),
    start,
  );

  const path = [...resource.handled, ...resource.rest].filter(({ kind }) => kind !== '$query');
  const last = path.at(-1);
  const target = last?.target ?? resource.result;
  const counts = last?.kind === '$count';
  if (counts) {
    note(inPath, last, { kind: 'option', name: 'count' });
    note(inPath, last, { kind: 'count', type: target.type, via: target.via });
  }
  const extent = counts ? 'count' : target.isCollection ? 'collection' : 'single';
  const query = bindQuery({ range, item, extent, references: last?.kind === '$ref' }, options, context);

  const key = resource.handled.findLast(({ kind }) => kind !== 'cast');
  const resultKey = key?.kind === 'key' ? hasKey(root, valuesOf(key)) : undefined;
  const named = path.findLast(({ kind }) => !kind.startsWith('$'));
  const mayBeNull =
    named?.kind === 'property' && named.property.kind === 'navigation' && resource.rest.includes(named);
  const entity = [...hops, range].findLast(({ variable: each }) => each.type.kind === 'entity')?.variable;
  const owner =
    target.type.kind !== 'entity' && entity && target.set ? { variable: entity, set: target.set } : undefined;
  const { uses, sets, wholeSets } = findings;
  return { hops, query, resultKey, mayBeNull, owner, uses, sets, wholeSets };
}

export function valuesOf(key: Segment & { kind: 'key' }): KeyPart[] {
  return key.parts.flatMap(({ property, value }) =>
    'scalar' in value ? [{ property, value: value.scalar }] : [],
  );
}

function walk(cursor: CollectionCursor, segment: Segment, hops: Range[], context: Context): CollectionCursor {
  switch (segment.kind) {
    case 'key':
      return where(cursor, hasKey(cursor.item.expression, valuesOf(segment)));
    case 'cast':
      return cursor.item.via?.kind === 'structural' && !segment.target.isCollection
        ? { ...cursor, item: cast(cursor.item, segment.type) }
        : onlyOfType(cursor, segment.type);
    case 'filter':
      note(context, segment, { kind: 'option', name: 'filter' });
      return where(cursor, bindPredicate(segment.predicate, among(rowsOf(cursor.item), context)));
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
    default:
      return cursor;
  }
}

/** A handler of its own does not lift a ban on a property of its route. */
function noteHandled(segments: readonly Segment[], context: Context): void {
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

function refuseUnsupported(options: QueryOptionsSyntax): void {
  for (const name of ['deltatoken', 'schemaversion'] as const) {
    if (options[name])
      throw new ODataError('NotImplemented', `$${name} is not supported.`, {
        source: `$${name}`,
        position: 0,
      });
  }
  for (const name of ['id', 'index'] as const) {
    if (options[name])
      throw new ODataError('InvalidQueryOption', `$${name} does not apply to a read.`, {
        source: `$${name}`,
        position: 0,
      });
  }
}

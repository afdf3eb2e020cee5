import { type EdmType, type EntitySet, lasting, memoized, ODataError, type Place } from '../../edm/index.js';
import type { QueryOptionsSyntax } from '../../uri/index.js';
import type { PatternUse } from '../operations/patterns.js';
import { containerAt } from '../path/entity-id.js';
import { PATH, type Segment, type Target, valuesOf } from '../path/resource-path.js';
import type { Expression, Range, Variable } from '../tree/expression.js';
import { variable } from '../tree/nodes.js';
import type { Identity } from '../tree/projection.js';
import type { BoundQuery } from './bound-query.js';
import { changed, inOption, note, startContext } from './context/context.js';
import type { CollectionCursor } from './context/cursor.js';
import { type BindSettings, Findings } from './context/findings.js';
import type { Use } from './context/use.js';
import { requireShownKey } from './context/visibility.js';
import { constantContainer, identityOf } from './paths/identities.js';
import { hasKey, hasKeyAmong, type KeyPart, placeAmong } from './paths/keys.js';
import { noteHandled, valueAtEnd, walkSegment } from './paths/segments.js';
import { bindQuery } from './query-options.js';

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
  /** Of those, the contained ones that are entered without passing through their container. */
  readonly sideEntries: ReadonlySet<EntitySet>;
  /** They are compiled only once the request is known to be allowed. */
  readonly patterns: readonly PatternUse[];
  /** The entity that holds or contains what is addressed, which the context URL names. */
  readonly owner?: { readonly variable: Variable; readonly identity: Identity<Expression> };
}

/** What a handler stands for, and what is left to walk from there. */
export interface Resource {
  /** The segments of the handler's own route: none on a plain controller. */
  readonly handled: readonly Segment[];
  readonly result: Target;
  readonly rest: readonly Segment[];
  /** Narrows the result to the entities with these keys, in this order unless the request gives another. */
  readonly among?: readonly (readonly KeyPart[])[];
}

const rootOf = memoized((type: EdmType): Variable => lasting(variable('$it', type)));

export function bindRequest(
  resource: Resource,
  options: QueryOptionsSyntax,
  settings: BindSettings,
): BoundRequest {
  const findings = new Findings(settings);
  const context = startContext(findings, options.aliases);
  const inPath = changed(context, { source: PATH });
  requireShownKeys([...resource.handled, ...resource.rest], settings.hides);
  noteHandled(resource.handled, inPath);
  refuseUnsupported(options);
  if (options.format) note(inOption('format', context), options.format, { kind: 'option', name: 'format' });

  const { type, set, via } = resource.result;
  const root = rootOf(type);
  const start: CollectionCursor = {
    kind: 'collection',
    range: { origin: { kind: 'result' }, variable: root },
    item: { expression: root, set, via, container: constantContainer(containerAt(resource.handled)) },
  };
  const hops: Range[] = [];
  const cursors = [start];
  for (const segment of resource.rest)
    cursors.push(walkSegment(cursors.at(-1) ?? start, segment, hops, inPath));
  const { range, item } = cursors.at(-1) ?? start;

  const path = [...resource.handled, ...resource.rest].filter(({ kind }) => kind !== '$query');
  const last = path.at(-1);
  const target = last?.target ?? resource.result;
  const counts = last?.kind === '$count';
  if (counts) {
    note(inPath, last, { kind: 'option', name: 'count' });
    note(inPath, last, { kind: 'count', type: target.type, via: target.via });
  }
  const extent = counts ? 'count' : target.isCollection ? 'collection' : 'single';
  const bound = bindQuery({ range, item, extent, references: last?.kind === '$ref' }, options, context);
  const { projection } = bound;
  const shown =
    projection.kind === 'value' ? { ...bound, projection: valueAtEnd(projection, resource.rest) } : bound;
  const { among } = resource;
  const takesOrder =
    among && among.length > 1 && range.variable === root && !options.apply && bound.order.length === 0;
  const query = takesOrder
    ? { ...shown, order: [{ expression: placeAmong(root, among), descending: false }] }
    : shown;

  const key = resource.handled.findLast(({ kind }) => kind !== 'cast');
  const resultKey = key?.kind === 'key' ? hasKey(root, valuesOf(key)) : among && hasKeyAmong(root, among);
  const named = path.findLast(({ kind }) => !kind.startsWith('$'));
  const mayBeNull =
    named?.kind === 'operation'
      ? named.operation.returns?.nullable === true
      : named?.kind === 'property' && named.property.kind === 'navigation' && resource.rest.includes(named);
  const owner = ownerOf(cursors, target);
  const { uses, sets, wholeSets, sideEntries, patterns } = findings;
  return { hops, query, resultKey, mayBeNull, owner, uses, sets, wholeSets, sideEntries, patterns };
}

export function requireShownKeys(path: readonly Segment[], hides: BindSettings['hides']): void {
  for (const segment of hides ? path : [])
    if (segment.kind === 'key')
      requireShownKey(segment.parts, hides, { source: PATH, position: segment.position });
}

/** The last entity on the way, other than those that are addressed. */
function ownerOf(cursors: readonly CollectionCursor[], { type, set }: Target): BoundRequest['owner'] {
  const isEntity = type.kind === 'entity';
  if (isEntity && set?.kind !== 'contained') return undefined;
  const { range: own, item: addressed } = cursors.at(-1) ?? {};
  if (isEntity && !(addressed?.via?.kind === 'navigation' && addressed.via.containsTarget)) return undefined;
  const cursor = cursors.findLast(
    ({ range, item }) =>
      item.expression.type.kind === 'entity' && !(isEntity && range.variable === own?.variable),
  );
  const identity = cursor && identityOf(cursor.item);
  return identity && { variable: cursor.range.variable, identity };
}

const NOT_FOR_READS = [
  ['deltatoken', 'NotImplemented', 'is not supported here, since these changes are not tracked'],
  ['schemaversion', 'InvalidQueryOption', 'does not apply to a route without $metadata'],
  ['id', 'InvalidQueryOption', 'does not apply to a read'],
  ['index', 'InvalidQueryOption', 'does not apply to a read'],
] as const;

function refuseUnsupported(options: QueryOptionsSyntax): void {
  for (const [name, code, why] of NOT_FOR_READS) {
    if (options[name]) throw new ODataError(code, `$${name} ${why}.`, { source: `$${name}`, position: 0 });
  }
}

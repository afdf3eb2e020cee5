import { type EntitySet, ODataError, type Place } from '../../edm/index.js';
import type { QueryOptionsSyntax } from '../../uri/index.js';
import type { PatternUse } from '../operations/patterns.js';
import { PATH, type Segment, type Target, valuesOf } from '../path/resource-path.js';
import type { Expression, Range, Variable } from '../tree/expression.js';
import { variable } from '../tree/nodes.js';
import type { BoundQuery } from './bound-query.js';
import { inOption, note, startContext } from './context/context.js';
import type { CollectionCursor } from './context/cursor.js';
import { type BindSettings, Findings } from './context/findings.js';
import type { Use } from './context/use.js';
import { hasKey } from './paths/keys.js';
import { noteHandled, walkSegment } from './paths/segments.js';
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
  /** They are compiled only once the request is known to be allowed. */
  readonly patterns: readonly PatternUse[];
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
    (cursor, segment) => walkSegment(cursor, segment, hops, inPath),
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
  const { uses, sets, wholeSets, patterns } = findings;
  return { hops, query, resultKey, mayBeNull, owner, uses, sets, wholeSets, patterns };
}

const NOT_FOR_READS = [
  ['deltatoken', 'NotImplemented', 'is not supported'],
  ['schemaversion', 'NotImplemented', 'is not supported'],
  ['id', 'InvalidQueryOption', 'does not apply to a read'],
  ['index', 'InvalidQueryOption', 'does not apply to a read'],
] as const;

function refuseUnsupported(options: QueryOptionsSyntax): void {
  for (const [name, code, why] of NOT_FOR_READS) {
    if (options[name]) throw new ODataError(code, `$${name} ${why}.`, { source: `$${name}`, position: 0 });
  }
}

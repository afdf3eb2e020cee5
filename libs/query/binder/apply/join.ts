import { Edm, isScalarType } from '../../../edm/index.js';
import type { TransformationSyntax } from '../../../uri/index.js';
import type { Expression } from '../../tree/expression.js';
import { compare, isPresent, literal, logical, narrowed, onlyWhen, variable } from '../../tree/nodes.js';
import type { Step } from '../../tree/step.js';
import { type Context, fault, note } from '../context/context.js';
import { withMember } from '../context/scope.js';
import { bindPath } from '../paths/member-paths.js';
import { among, requireNewName, rowsOf } from '../row-set.js';
import { type ApplyState, type Grouping, mergedPartition, settled, unionOf } from './apply-state.js';
import { requireFewForms } from './concat.js';
import { aliasFor, parentsOf } from './join-rows.js';
import { aggregatesLater, transform } from './transformations.js';

type Join = TransformationSyntax & { kind: 'join' | 'outerjoin' };

const ONLY_FILTER = new Set(['filter', 'search', 'identity']);

/** Data Aggregation 3.5.1. The sequence works on the items of each row, as that of `groupby` does on each group. */
export function joined(state: ApplyState, syntax: Join, outer: Context): ApplyState {
  const context = { ...among(state, outer), purpose: 'select' as const };
  requireNewName(syntax.alias, state.scope, context, syntax);
  const joins = state.joins + 1;
  note(context, syntax, { kind: 'lambda', name: 'join', depth: joins });

  // Filters at the start belong to the join itself, and a plain outer join then does all that is asked.
  const each = syntax.each ?? [];
  const firstOther = each.findIndex(({ kind }) => !ONLY_FILTER.has(kind));
  const [filters, rest] = firstOther < 0 ? [each, []] : [each.slice(0, firstOther), each.slice(firstOther)];
  const isOuter = syntax.kind === 'outerjoin';
  const aggregates = aggregatesLater(rest);
  const cursor = bindPath(syntax.path, { ...context, outerJoin: isOuter || aggregates });
  if (cursor.kind !== 'collection' || isScalarType(cursor.item.expression.type))
    throw fault(
      context,
      syntax.path,
      'TypeMismatch',
      `'${syntax.kind}' needs a collection of entities or complex values`,
    );
  const inner = { ...outer, nested: true, it: context.it, itIsJoined: outer.itIsJoined ?? !outer.nested };
  const items = { ...rowsOf(cursor.item, context), joins };
  const { pending } = transform({ ...items, partition: [] }, filters, inner);
  const range = pending ? narrowed(cursor.range, pending) : cursor.range;

  const parents = parentsOf(state, rest, context, syntax);
  const partition = [...state.partition, ...parents.groupings];
  const step: Step = { kind: 'join', range, outer: aggregates || (isOuter && rest.length === 0) };
  const start = {
    ...items,
    steps: [step],
    partition,
    pending: aggregates ? isPresent(range.variable) : undefined,
  };
  const matched = settled(transform(start, rest, inner));
  const result =
    isOuter && rest.length > 0 ? withUnmatched(matched, partition) : { ...matched, unmatched: undefined };

  const { unmatched } = result;
  const kept = parents.after(result.partition.slice(state.partition.length));
  const scope = kept.scope.flatMap((parent) =>
    result.scope.map((item, i) => {
      const when = unmatched && item.when && i === 0 ? logical('or', [item.when, unmatched]) : item.when;
      const form = withMember(parent, [syntax.alias], aliasFor(item, unmatched));
      return { ...form, when: (parent.when ?? when) && logical('and', [parent.when, when]) };
    }),
  );
  requireFewForms(scope, context, syntax);
  return {
    scope,
    steps: [...state.steps, ...result.steps],
    order: kept.order,
    tieBreak: [...kept.tieBreak, ...result.order, ...result.tieBreak],
    unique: state.unique && result.unique,
    partition: result.partition.slice(0, state.partition.length),
    joins: Math.max(joins, result.joins),
  };
}

/** Adds each row from before the join, and keeps it only if the sequence has left nothing else of it. */
function withUnmatched(
  matched: ApplyState,
  before: readonly Grouping[],
): ApplyState & { unmatched: Expression } {
  const union = unionOf([matched.steps, []]);
  const partition = mergedPartition([matched.partition, before], union);
  const total = variable('matches', Edm.Int64);
  const count: Step = {
    kind: 'share',
    partition: partition.map(({ value }) => value.expression),
    order: [],
    measure: onlyWhen(union.whenIn(0), literal(Edm.Int32, 1)),
    before: variable('before', Edm.Int64),
    total,
  };
  const predicate = logical('or', [union.whenIn(0), compare('eq', total, literal(Edm.Int64, 0))]);
  return {
    ...matched,
    steps: [union.step, count, { kind: 'filter', predicate }],
    partition,
    unmatched: union.whenIn(1),
  };
}

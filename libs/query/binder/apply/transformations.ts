import type { TransformationSyntax } from '../../../uri/index.js';
import type { Expression } from '../../tree/expression.js';
import { logical } from '../../tree/nodes.js';
import { type Context, notBuilt, spend } from '../context/context.js';
import { bindPredicate } from '../expressions/expressions.js';
import { among, computed, ordered, type RowSet } from '../row-set.js';
import { bindSearch } from '../search/search.js';
import { type ApplyState, keepingGroups, settled } from './apply-state.js';
import { concatenated } from './concat.js';
import { grouped } from './groupby.js';
import { aggregated } from './aggregate.js';
import { joined } from './join.js';
import { ranked, sliced } from './ranking.js';

/** Lowers `$apply` to steps. */
export function bindApply(rows: RowSet, sequence: readonly TransformationSyntax[], context: Context): RowSet {
  return settled(transform({ ...rows, partition: [], joins: 0 }, sequence, context));
}

export function transform(
  state: ApplyState,
  sequence: readonly TransformationSyntax[],
  outer: Context,
): ApplyState {
  return sequence.reduce((current, syntax, i) => {
    const context = outer.itIsJoined && groupsRows(sequence.slice(0, i)) ? { ...outer, it: [] } : outer;
    const run = (input: ApplyState): ApplyState => transformOnce(input, syntax, context);
    const isAtRisk =
      current.partition.length > 0 && mayEmpty(current, syntax) && aggregatesLater(sequence.slice(i + 1));
    return isAtRisk ? keepingGroups(current, run) : run(current);
  }, state);
}

const KEEP_GROUPS = new Set(['identity', 'filter', 'search', 'compute', 'orderby', 'aggregate']);

/** Whether no row of a group might be left, not even one that is pending. */
function mayEmpty({ pending }: ApplyState, syntax: TransformationSyntax): boolean {
  if (KEEP_GROUPS.has(syntax.kind)) return false;
  const leavesOne =
    (syntax.kind === 'top' && syntax.count > 0) || (syntax.kind === 'groupby' && !syntax.each);
  return !leavesOne || pending !== undefined;
}

/** Whether the sequence gives a row for a group that has none, as `aggregate` does. */
export function aggregatesLater(sequence: readonly TransformationSyntax[]): boolean {
  return sequence.some(
    (syntax) =>
      syntax.kind === 'aggregate' || (syntax.kind === 'concat' && syntax.sequences.some(aggregatesLater)),
  );
}

/** Whether some of the sequence's rows are no longer those that it was given. */
export function groupsRows(sequence: readonly TransformationSyntax[]): boolean {
  return sequence.some((syntax) => {
    if (syntax.kind === 'concat') return syntax.sequences.some(groupsRows);
    if (syntax.kind === 'groupby') return !syntax.each || groupsRows(syntax.each);
    return syntax.kind === 'aggregate' || ('alias' in syntax && groupsRows(syntax.each ?? []));
  });
}

function transformOnce(state: ApplyState, syntax: TransformationSyntax, context: Context): ApplyState {
  // A step repeats the keys of the order and the partition.
  spend(context, syntax, 1 + state.order.length + state.tieBreak.length + state.partition.length);
  const where = (predicate: Expression): ApplyState => ({
    ...state,
    pending: logical('and', [state.pending, predicate]),
  });

  switch (syntax.kind) {
    case 'identity':
      return state;
    case 'filter':
      return where(bindPredicate(syntax.predicate, among(state, context)));
    case 'search':
      return where(bindSearch(syntax.search, among(state, context)));
    case 'compute':
      return { ...state, ...computed(state, syntax.items, context) };
    case 'orderby':
      return { ...state, ...ordered(state, syntax.items, context) };
    case 'top':
      return sliced(settled(state), 0, syntax.count);
    case 'skip':
      return sliced(settled(state), syntax.count, undefined);
    case 'aggregate':
      return aggregated(state.partition.length > 0 ? state : settled(state), syntax.items, context);
    case 'groupby':
      return grouped(settled(state), syntax, context);
    case 'concat':
      return concatenated(state, syntax, context);
    case 'join':
    case 'outerjoin':
      return joined(settled(state), syntax, context);
    case 'other':
      throw notBuilt(context, syntax, `The transformation '${syntax.name}'`);
    default:
      return ranked(settled(state), syntax, context);
  }
}

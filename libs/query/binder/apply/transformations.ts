import type { TransformationSyntax } from '../../../uri/index.js';
import type { Expression } from '../../tree/expression.js';
import { logical } from '../../tree/nodes.js';
import { type Context, notBuilt, placeOf } from '../context/context.js';
import { bindPredicate } from '../expressions/expressions.js';
import { among, computed, ordered, type RowSet } from '../row-set.js';
import { bindSearch } from '../search/search.js';
import { type ApplyState, settled } from './apply-state.js';
import { concatenated } from './concat.js';
import { grouped } from './groupby.js';
import { aggregated } from './grouping.js';
import { joined } from './join.js';
import { ranked, sliced } from './ranking.js';

/** Lowers `$apply` to steps. */
export function bindApply(rows: RowSet, sequence: readonly TransformationSyntax[], context: Context): RowSet {
  return settled(transform({ ...rows, partition: [] }, sequence, context));
}

export function transform(
  state: ApplyState,
  sequence: readonly TransformationSyntax[],
  context: Context,
): ApplyState {
  return sequence.reduce((current, syntax) => transformOnce(current, syntax, context), state);
}

function transformOnce(state: ApplyState, syntax: TransformationSyntax, context: Context): ApplyState {
  context.findings.spend(1, placeOf(context, syntax));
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

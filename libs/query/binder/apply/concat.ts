import type { Located, TransformationSyntax } from '../../../uri/index.js';
import type { SortKey } from '../../tree/expression.js';
import { logical, onlyWhen } from '../../tree/nodes.js';
import { type Context, fault } from '../context/context.js';
import type { Scope } from '../context/scope.js';
import { ascending } from '../row-set.js';
import { type ApplyState, mergedPartition, settled, unionOf } from './apply-state.js';
import { transform } from './transformations.js';

/** Each form of row repeats the work of all that follows, and `concat` after `concat` multiplies them. */
const MAX_FORMS = 32;

export function requireFewForms(scope: Scope, context: Context, at: Located): void {
  if (scope.length > MAX_FORMS)
    throw fault(context, at, 'LimitExceeded', `concat makes more than ${MAX_FORMS} sequences in all`);
}

export function concatenated(
  state: ApplyState,
  syntax: TransformationSyntax & { kind: 'concat' },
  context: Context,
): ApplyState {
  const branches = syntax.sequences.map((sequence) =>
    settled(transform({ ...state, steps: [] }, sequence, context)),
  );
  const union = unionOf(branches.map(({ steps }) => steps));
  const { step, whenIn } = union;
  const scope = branches.flatMap((branch, i) =>
    branch.scope.map((form) => ({ ...form, when: logical('and', [whenIn(i), form.when]) })),
  );
  requireFewForms(scope, context, syntax);
  const withinBranches = branches.flatMap(({ order, tieBreak }, i): SortKey[] =>
    [...order, ...tieBreak].map((key) => ({ ...key, expression: onlyWhen(whenIn(i), key.expression) })),
  );
  return {
    scope,
    steps: [...state.steps, step],
    order: [],
    tieBreak: [ascending(step.branch), ...withinBranches],
    unique: branches.every(({ unique }) => unique),
    partition: mergedPartition(
      branches.map(({ partition }) => partition),
      union,
    ),
    joins: branches.reduce((most, { joins }) => Math.max(most, joins), 0),
  };
}

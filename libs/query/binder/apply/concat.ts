import type { TransformationSyntax } from '../../../uri/index.js';
import type { Expression, SortKey } from '../../tree/expression.js';
import { choose, logical, onlyWhen } from '../../tree/nodes.js';
import { type Context, fault } from '../context/context.js';
import { ascending } from '../row-set.js';
import { type ApplyState, settled, unionOf } from './apply-state.js';
import { transform } from './transformations.js';

/** Each form of row repeats the work of all that follows, and `concat` after `concat` multiplies them. */
const MAX_FORMS = 32;

export function concatenated(
  state: ApplyState,
  syntax: TransformationSyntax & { kind: 'concat' },
  context: Context,
): ApplyState {
  const branches = syntax.sequences.map((sequence) =>
    settled(transform({ ...state, steps: [] }, sequence, context)),
  );
  const { step, whenIn } = unionOf(branches.map(({ steps }) => steps));
  const scope = branches.flatMap((branch, i) =>
    branch.scope.map((form) => ({ ...form, when: logical('and', [whenIn(i), form.when]) })),
  );
  if (scope.length > MAX_FORMS) {
    throw fault(context, syntax, 'LimitExceeded', `concat makes more than ${MAX_FORMS} sequences in all`);
  }
  const partition = state.partition.map(({ path, value }, p) => {
    const values = branches.map((branch, i) => ({
      when: whenIn(i),
      then: branch.partition[p]?.value.expression as Expression,
    }));
    return { path, value: { ...value, expression: choose(values) } };
  });
  const withinBranches = branches.flatMap(({ order, tieBreak }, i): SortKey[] =>
    [...order, ...tieBreak].map((key) => ({ ...key, expression: onlyWhen(whenIn(i), key.expression) })),
  );
  return {
    scope,
    steps: [...state.steps, step],
    order: [],
    tieBreak: [ascending(step.branch), ...withinBranches],
    unique: branches.every(({ unique }) => unique),
    partition,
  };
}

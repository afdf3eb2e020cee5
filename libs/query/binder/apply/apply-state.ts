import { Edm } from '../../../edm/index.js';
import type { Expression } from '../../tree/expression.js';
import { choose, compare, literal, variable } from '../../tree/nodes.js';
import type { UnionStep } from '../../tree/step.js';
import type { RowSet } from '../row-set.js';
import type { DynamicValue } from '../context/scope.js';

/** A grouping property, at a path such as `Customer/Country`. With an empty path, it only keeps rows apart. */
export interface Grouping {
  readonly path: readonly string[];
  readonly value: DynamicValue;
}

/** Inside `groupby` and `join`, each transformation works on the rows that agree on `partition`. */
export interface ApplyState extends RowSet {
  readonly partition: readonly Grouping[];
  /** Rows that fail this are still there, so that a group which loses all its rows is aggregated as empty. */
  readonly pending?: Expression;
  /** How many joins have multiplied the rows. */
  readonly joins: number;
}

/** The state with what was pending filtered out. */
export function settled(state: ApplyState): ApplyState {
  if (!state.pending) return state;
  return {
    ...state,
    steps: [...state.steps, { kind: 'filter', predicate: state.pending }],
    pending: undefined,
  };
}

export function partitionOf({ partition }: ApplyState): Expression[] {
  return partition.map(({ value }) => value.expression);
}

export interface Union {
  readonly step: UnionStep;
  readonly whenIn: (branch: number) => Expression;
}

export function unionOf(branches: UnionStep['branches']): Union {
  const branch = variable('branch', Edm.Int32);
  return {
    step: { kind: 'union', branches, branch },
    whenIn: (index) => compare('eq', branch, literal(Edm.Int32, index)),
  };
}

/** The same groupings after a union, whose branches may each hold them in variables of their own. */
export function mergedPartition(branches: readonly (readonly Grouping[])[], { whenIn }: Union): Grouping[] {
  return (branches[0] ?? []).map((grouping, p) => {
    const values = branches.map((own, i) => ({
      when: whenIn(i),
      then: (own[p] as Grouping).value.expression,
    }));
    if (values.every(({ then }) => then === grouping.value.expression)) return grouping;
    return { ...grouping, value: { ...grouping.value, expression: choose(values) } };
  });
}

/** Runs what may remove every row of a group, and adds the rows as they were, pending, so that the group stays. */
export function keepingGroups(state: ApplyState, run: (state: ApplyState) => ApplyState): ApplyState {
  const result = settled(run(settled({ ...state, steps: [] })));
  const union = unionOf([result.steps, []]);
  const partition = mergedPartition([result.partition, state.partition], union);
  return { ...result, steps: [...state.steps, union.step], partition, pending: union.whenIn(0) };
}

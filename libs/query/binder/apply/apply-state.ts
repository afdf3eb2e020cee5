import { Edm, isScalarType } from '../../../edm/index.js';
import type { Located } from '../../../uri/index.js';
import type { Expression } from '../../tree/expression.js';
import { compare, literal, variable } from '../../tree/nodes.js';
import type { UnionStep } from '../../tree/step.js';
import type { Context } from '../context/context.js';
import { advance, singleOf } from '../paths/member-paths.js';
import { propertiesOf } from '../context/names.js';
import { recording, type RowSet } from '../row-set.js';
import type { DynamicValue, RowForm } from '../context/scope.js';

/** A grouping property, at a path such as `Customer/Country`. */
export interface Grouping {
  readonly path: readonly string[];
  readonly value: DynamicValue;
}

/** Inside `groupby` and `join`, each transformation works on the rows that agree on `partition`. */
export interface ApplyState extends RowSet {
  readonly partition: readonly Grouping[];
  /** Rows that fail this are still there, so that a group which loses all its rows is aggregated as empty. */
  readonly pending?: Expression;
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

export function unionOf(branches: UnionStep['branches']): {
  step: UnionStep;
  whenIn: (branch: number) => Expression;
} {
  const branch = variable('branch', Edm.Int32);
  return {
    step: { kind: 'union', branches, branch },
    whenIn: (index) => compare('eq', branch, literal(Edm.Int32, index)),
  };
}

/** Every single primitive value in a row, or the value itself: what grouping by it means. */
export function flatten(form: RowForm, path: readonly string[], context: Context, at: Located): Grouping[] {
  const type = form.instance?.expression.type;
  if (form.instance && type && isScalarType(type)) {
    const { expression } = form.instance;
    return [{ path, value: recording(context, () => expression) }];
  }
  const declared = [...propertiesOf(form.instance).values()].filter(
    (p) => p.kind === 'structural' && !p.isCollection,
  );
  const shown = [...form.members].filter(([, member]) => member.kind === 'value' || !member.needsExpand);
  return [...new Set([...declared.map(({ name }) => name), ...shown.map(([name]) => name)])].flatMap(
    (name) => {
      const mark = context.findings.uses.length;
      const cursor = advance(
        { kind: 'single', form },
        { kind: 'name', name, position: at.position },
        undefined,
        context,
      );
      const sources = context.findings.propertiesSince(mark);
      const inner =
        cursor.kind === 'single'
          ? cursor.form
          : { instance: singleOf(cursor, context, at), members: form.members };
      context.findings.spend(1, { source: context.source, position: at.position });
      const member = form.members.get(name);
      const declared = member?.kind !== 'value' || member.declared;
      return flatten(inner, [...path, name], context, at).map((grouping) =>
        withSources(grouping, sources, declared),
      );
    },
  );
}

export function withSources(
  { path, value }: Grouping,
  sources: DynamicValue['sources'],
  declared: boolean,
): Grouping {
  const isLeaf = value.sources.length === 0;
  return {
    path,
    value: {
      ...value,
      sources: [...sources, ...value.sources],
      declared: isLeaf ? declared : value.declared,
    },
  };
}

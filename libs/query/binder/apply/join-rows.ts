import type { Located, TransformationSyntax } from '../../../uri/index.js';
import type { Expression, SortKey } from '../../tree/expression.js';
import { not, onlyWhen, TRUE } from '../../tree/nodes.js';
import type { Context } from '../context/context.js';
import { type DynamicMember, formOf, type NestedForm, type RowForm, withMember } from '../context/scope.js';
import type { RowSet } from '../row-set.js';
import type { Grouping } from './apply-state.js';
import { flatten, hiddenGrouping } from './groupings.js';
import { groupsRows } from './transformations.js';

/** How the rows on the left of a join get through its sequence. */
interface Parents {
  /** What keeps the items of one row apart from those of another. */
  readonly groupings: readonly Grouping[];
  /** The rows afterwards, from what has become of the groupings. */
  after(groupings: readonly Grouping[]): Pick<RowSet, 'scope' | 'order' | 'tieBreak'>;
}

export function parentsOf(
  rows: RowSet,
  sequence: readonly TransformationSyntax[],
  context: Context,
  at: Located,
): Parents {
  if (sequence.length === 0) return { groupings: [], after: () => rows };
  const groups = groupsRows(sequence);
  const keys = [...rows.order, ...rows.tieBreak];
  // Grouping keeps only its keys, so those must hold all that the rows show.
  const shown = groups || !rows.unique ? rows.scope.map((form) => flatten(form, [], context, at)) : [];
  const tests = groups && rows.scope.length > 1 ? rows.scope.map(({ when = TRUE }) => when) : [];
  const groupings = [
    ...[...keys.map((key) => key.expression), ...tests].map(hiddenGrouping),
    ...shown.flat(),
  ];
  if (!groups) return { groupings, after: () => rows };

  return {
    groupings,
    after(grouped) {
      const rest = [...grouped];
      const next = (): Expression => (rest.shift() as Grouping).value.expression;
      const sorted = keys.map((key): SortKey => ({ ...key, expression: next() }));
      const whens = tests.map(next);
      const scope = shown.map(({ length }, i) =>
        rest.splice(0, length).reduce<RowForm>((form, { path, value }) => withMember(form, path, value), {
          ...formOf(undefined),
          when: whens[i],
        }),
      );
      return { scope, order: sorted.slice(0, rows.order.length), tieBreak: sorted.slice(rows.order.length) };
    },
  };
}

/** The joined item as a member of its row. `unmatched` is true where `outerjoin` has none. */
export function aliasFor({ instance, members }: RowForm, unmatched: Expression | undefined): NestedForm {
  const guarded = [...members].map(([name, member]): [string, DynamicMember] =>
    unmatched && member.kind === 'value'
      ? [name, { ...member, expression: onlyWhen(not(unmatched), member.expression) }]
      : [name, member],
  );
  const needsExpand = instance?.expression.type.kind === 'entity';
  return { kind: 'nested', form: { instance, members: new Map(guarded) }, needsExpand, isNull: unmatched };
}

import type { TransformationSyntax } from '../../../uri/index.js';
import type { Context } from '../context/context.js';
import { propertiesOf } from '../context/visibility.js';
import { type DynamicMember, type RowForm, withMember } from '../context/scope.js';
import { among, ascending, requireNewName } from '../row-set.js';
import { aggregated } from './aggregate.js';
import { type ApplyState, settled } from './apply-state.js';
import { groupingsAt } from './groupings.js';
import { transform } from './transformations.js';

export function grouped(
  state: ApplyState,
  syntax: TransformationSyntax & { kind: 'groupby' },
  outer: Context,
): ApplyState {
  const context = { ...among(state, outer), purpose: 'select' as const };
  const own = new Map(
    syntax.paths.flatMap((path) => groupingsAt(path, context)).map((g) => [g.path.join('/'), g]),
  );
  const inner = { ...state, partition: [...state.partition, ...own.values()] };
  const result = settled(syntax.each ? transform(inner, syntax.each, outer) : aggregated(inner, [], outer));

  const groupings = result.partition.slice(state.partition.length);
  const scope = result.scope.map((form) => {
    // A grouping property is no clash with itself, as it is when an inner `groupby` repeats it.
    for (const { path } of form.instance ? [] : groupings) {
      const member = form.members.get(path[0] ?? '');
      if (member?.kind === 'value' && !member.declared)
        requireNewName(path[0] ?? '', [form], context, syntax);
    }
    const start = { ...form, members: new Map<string, DynamicMember>() };
    // Rows that are still entities have the grouping properties of their own already.
    const added = groupings.filter(({ path }) => !form.instance || isBehindNavigation(form, path, context));
    const { members } = added.reduce<RowForm>(
      (next, { path, value }) => withMember(next, path, value),
      start,
    );
    return { ...form, members: merged(members, form.members) };
  });
  const byGroup = result.order.length > 0 ? groupings.map(({ value }) => ascending(value.expression)) : [];
  return {
    ...result,
    scope,
    order: [...byGroup, ...result.order],
    partition: result.partition.slice(0, state.partition.length),
  };
}

/** `groupby((a/b),groupby((a/c)))` shows both `b` and `c` in `a`. */
function merged(outer: RowForm['members'], inner: RowForm['members']): RowForm['members'] {
  const members = new Map(outer);
  for (const [name, member] of inner) {
    const known = members.get(name);
    const isShared = known?.kind === 'nested' && member.kind === 'nested' && !member.form.instance;
    members.set(
      name,
      isShared ? { ...member, form: { members: merged(known.form.members, member.form.members) } } : member,
    );
  }
  return members;
}

function isBehindNavigation(form: RowForm, [name = '']: readonly string[], context: Context): boolean {
  return !form.members.has(name) && propertiesOf(form.instance, context).get(name)?.kind === 'navigation';
}

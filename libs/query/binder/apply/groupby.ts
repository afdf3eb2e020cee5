import type { PathSyntax, TransformationSyntax } from '../../../uri/index.js';
import { type Context, fault } from '../context/context.js';
import { bindPath, singleOf } from '../paths/member-paths.js';
import { lookUp, propertiesOf } from '../context/names.js';
import { among, ascending, requireNewName } from '../row-set.js';
import { type DynamicMember, formOf, type RowForm, withMember } from '../context/scope.js';
import { type ApplyState, flatten, type Grouping, settled, withSources } from './apply-state.js';
import { aggregated } from './grouping.js';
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
    for (const { path } of form.instance ? [] : groupings)
      requireNewName(path[0] ?? '', [form], context, syntax);
    const start = { ...form, members: new Map<string, DynamicMember>() };
    // Rows that are still entities have the grouping properties of their own already.
    const added = groupings.filter(({ path }) => !form.instance || isBehindNavigation(form, path));
    const { members } = added.reduce<RowForm>(
      (next, { path, value }) => withMember(next, path, value),
      start,
    );
    return { ...form, members: new Map([...members, ...form.members]) };
  });
  const byGroup = result.order.length > 0 ? groupings.map(({ value }) => ascending(value.expression)) : [];
  return {
    ...result,
    scope,
    order: [...byGroup, ...result.order],
    partition: result.partition.slice(0, state.partition.length),
  };
}

function isBehindNavigation(form: RowForm, [name = '']: readonly string[]): boolean {
  return !form.members.has(name) && propertiesOf(form.instance).get(name)?.kind === 'navigation';
}

function groupingsAt(syntax: PathSyntax, context: Context): Grouping[] {
  const mark = context.findings.uses.length;
  const cursor = bindPath(syntax, context);
  const sources = context.findings.propertiesSince(mark);
  const form = cursor.kind === 'single' ? cursor.form : formOf(singleOf(cursor, context, syntax));
  const { path, declared } = spelling(syntax, context);
  return flatten(form, path, context, syntax).map((grouping) => withSources(grouping, sources, declared));
}

/** The path as the model spells it, without its casts, and whether its end is a declared property. */
function spelling({ steps }: PathSyntax, context: Context): { path: string[]; declared: boolean } {
  const path: string[] = [];
  let declared = true;
  steps.forEach((step, i) => {
    if (step.kind !== 'name' || step.name.startsWith('$'))
      throw fault(context, step, 'InvalidQueryOption', 'Expected a property to group by');
    if (step.name.includes('.')) return;
    const before =
      i === 0
        ? undefined
        : bindPath({ kind: 'path', position: step.position, steps: steps.slice(0, i) }, context);
    const forms = before?.kind === 'single' ? [before.form] : context.self;
    const member = forms.map(({ members }) => lookUp(members, step.name)).find(Boolean);
    const property = forms.map(({ instance }) => lookUp(propertiesOf(instance), step.name)).find(Boolean);
    path.push((member?.[0] === step.name ? member : (property ?? member))?.[0] ?? step.name);
    declared = member?.[1].kind !== 'value' || member[1].declared;
  });
  return { path, declared };
}

import { isScalarType } from '../../../edm/index.js';
import type { Located, PathSyntax } from '../../../uri/index.js';
import type { Expression } from '../../tree/expression.js';
import { type Context, fault, notBuilt, spend } from '../context/context.js';
import { singleOf } from '../context/cursor.js';
import { findMember, lookUp } from '../context/names.js';
import { propertiesOf } from '../context/visibility.js';
import { type DynamicValue, formOf, type RowForm } from '../context/scope.js';
import { scalarTypeOf } from '../expressions/coercion.js';
import { advance, bindPath } from '../paths/member-paths.js';
import { recording } from '../row-set.js';
import type { Grouping } from './apply-state.js';

/** What one item of `groupby` groups by. */
export function groupingsAt(syntax: PathSyntax, context: Context): Grouping[] {
  const { path, declared } = spelling(syntax, context);
  const mark = context.findings.uses.length;
  const cursor = bindPath(syntax, context);
  const sources = context.findings.propertiesSince(mark);
  if (cursor.kind === 'single' && cursor.form.instance?.isUntyped)
    scalarTypeOf(cursor.form.instance, context, syntax, 'Grouping');
  if (path.length === 0)
    throw fault(context, syntax, 'InvalidQueryOption', 'Expected a property to group by');
  const form = cursor.kind === 'single' ? cursor.form : formOf(singleOf(cursor, context, syntax));
  return flatten(form, path, context, syntax).map((grouping) => withSources(grouping, sources, declared));
}

/** One that no row shows. */
export function hiddenGrouping(expression: Expression): Grouping {
  return { path: [], value: { kind: 'value', expression, sources: [], nodes: 1, depth: 1, declared: false } };
}

/** Every single primitive value in a row, or the value itself: what grouping by it means. */
export function flatten(form: RowForm, path: readonly string[], context: Context, at: Located): Grouping[] {
  const { instance, members } = form;
  if (instance && isScalarType(instance.expression.type))
    return [{ path, value: recording(context, () => instance.expression) }];
  const via = instance?.via;
  if (via && context.around.includes(via))
    throw notBuilt(context, at, `A complex type that holds itself ('${via.name}')`);
  const inner = via ? { ...context, around: [...context.around, via] } : context;

  const declared = [...propertiesOf(instance, context).values()].filter(
    (p) => p.kind === 'structural' && !p.isCollection,
  );
  const names = new Set([...declared.map(({ name }) => name), ...members.keys()]);
  return [...names].flatMap((name) => {
    spend(context, at, 1);
    const mark = context.findings.uses.length;
    const cursor = advance({ kind: 'single', form }, { kind: 'name', name, position: at.position }, context);
    const sources = context.findings.propertiesSince(mark);
    const member = members.get(name);
    const within =
      cursor.kind === 'single' ? flatten(cursor.form, [...path, name], member ? context : inner, at) : [];
    return within.map((grouping) =>
      withSources(grouping, sources, member?.kind !== 'value' || member.declared),
    );
  });
}

function withSources(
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

/** The path as the model spells it, without its casts, and whether its end is a declared property. */
function spelling({ steps }: PathSyntax, context: Context): { path: string[]; declared: boolean } {
  const path: string[] = [];
  let declared = true;
  steps.forEach((step, i) => {
    if (step.kind !== 'name' || /^[$@]/.test(step.name))
      throw fault(context, step, 'InvalidQueryOption', 'Expected a property to group by');
    const before =
      i === 0
        ? undefined
        : bindPath({ kind: 'path', position: step.position, steps: steps.slice(0, i) }, context);
    const forms = before?.kind === 'single' ? [before.form] : context.self;
    const member = forms.map((form) => findMember(form, step.name, context)).find(Boolean);
    const property = forms
      .map(({ instance }) => lookUp(propertiesOf(instance, context), step.name))
      .find(Boolean);
    const [name] = member ?? property ?? [];
    if (name === undefined) return;
    path.push(name);
    declared = member?.[1].kind !== 'value' || member[1].declared;
  });
  return { path, declared };
}

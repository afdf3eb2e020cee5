import { type Context, inOption } from '../context/context.js';
import { useDynamic } from '../paths/properties.js';
import type { DynamicMember } from '../context/scope.js';
import {
  type Asked,
  notExpandable,
  requireEnd,
  requireOnly,
  type ShownMember,
  wantedBy,
  wantedWithin,
} from './items.js';
import { projectForm, valueOf } from './projection.js';

/** A member that `$compute` or `$apply` has made. */
export function projectDynamic(
  name: string,
  member: DynamicMember,
  asked: Asked,
  context: Context,
): ShownMember | undefined {
  const { implicitly, selects, expands } = asked;
  const isSelected = implicitly || selects.length > 0;
  if (member.kind === 'value') {
    if (expands[0]) throw notExpandable(expands[0], name);
    for (const head of selects) requireEnd(head, name);
    if (!isSelected) return undefined;
    const showing = { ...inOption('select', context), purpose: 'select' as const };
    const { expression } = useDynamic(member, showing, selects[0]?.at ?? { position: 0 });
    return { content: valueOf(expression), selected: [{ path: name }] };
  }

  if (expands.length === 0 && (member.needsExpand || !isSelected)) return undefined;
  for (const { rest } of selects) requireOnly(['select'], rest, name);
  const whole = expands.find(({ rest }) => rest.steps.length === 0)?.rest;
  if (whole) requireOnly(['select', 'expand'], whole, name);
  const wanted = whole ? wantedBy(whole.options, whole.context) : wantedWithin(asked);
  const { projection, selected } = projectForm(member.form, wanted, context);
  return {
    content: { ...projection, isNull: member.isNull ?? projection.isNull },
    selected: [{ path: name, nested: selected }],
  };
}

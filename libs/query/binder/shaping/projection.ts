import { isScalarType, type ScalarType, type StructuredType } from '../../../edm/index.js';
import { etagProjection } from '../../etags/etag-projection.js';
import { PATH } from '../../path/resource-path.js';
import type { Expression } from '../../tree/expression.js';
import { isNull, logical, typeNameOf } from '../../tree/nodes.js';
import type { Selected } from '../../tree/projection.js';
import type { BoundProjection } from '../bound-query.js';
import { notBuilt, spend, type Context } from '../context/context.js';
import type { Operand, RowForm, Scope } from '../context/scope.js';
import { identityOf } from '../paths/identities.js';
import { inEachForm } from '../paths/row-paths.js';
import { projectDeclared } from './declared-members.js';
import { projectDynamic } from './dynamic-members.js';
import {
  about,
  headOf,
  notExpandable,
  requireEnd,
  type Asked,
  type Head,
  type Item,
  type Wanted,
} from './items.js';
import { projectUndeclared } from './undeclared-members.js';

type ObjectProjection = BoundProjection & { readonly kind: 'object' };

export interface Shown<T = BoundProjection> {
  readonly projection: T;
  readonly selected: readonly Selected[];
}

export const NOTHING: Shown = { projection: { kind: 'object', members: [], links: [] }, selected: [] };

/** Binds `$select` and `$expand`. */
export function project(scope: Scope, wanted: Wanted, context: Context): Shown {
  const [only] = scope;
  const value = only?.instance?.expression;
  if (value && isScalarType(value.type)) return { projection: valueOf(value), selected: [] };
  return only && scope.length === 1
    ? projectForm(only, wanted, context)
    : projectForms(scope, wanted, context);
}

export function valueOf(source: Expression): BoundProjection {
  return { kind: 'value', source, type: source.type as ScalarType };
}

export function referenceTo(item: Operand, context: Context): Shown {
  const identity = identityOf(item);
  if (!identity && item.set)
    throw notBuilt(
      { ...context, source: context.source || PATH },
      { position: 0 },
      'A reference to a contained entity from outside its container',
    );
  return identity ? { projection: { kind: 'reference', ...identity }, selected: [] } : NOTHING;
}

export function projectForm(form: RowForm, wanted: Wanted, context: Context): Shown<ObjectProjection> {
  for (const item of [...(wanted.select ?? []), ...wanted.expand]) spend(item.context, item, 1);
  const selects = wanted.select?.map((item) => headOf(item, form));
  const star = selects?.find(({ target }) => target === '*');
  if (star) requireEnd(star, '*');
  const expands = wanted.expand.map((item) => headOf(item, form)).filter(isShown);
  const asked: Asked = { implicitly: !selects || star !== undefined, selects: selects ?? [], expands };

  const { instance } = form;
  const { members, selected, links } = projectDeclared(form, asked, context);
  if (instance && (star ? !star.rest.automatic : !selects && form.members.size > 0))
    selected.unshift({ path: '*' });
  for (const [name, member] of form.members) {
    const shown = projectDynamic(name, member, about(name, asked), context);
    if (!shown) continue;
    const property = member.kind === 'value' && member.declared ? member.sources.at(-1)?.property : undefined;
    members.push({ name, path: name, property, content: shown.content });
    selected.push(...shown.selected);
  }
  context.findings.breadth += members.length;
  if (!instance) return { projection: { kind: 'object', members, links }, selected };
  const { streams, dynamic, selected: more } = projectUndeclared(instance, form, asked, context);
  return {
    projection: { kind: 'object', ...describe(instance, context), members, links, streams, dynamic },
    selected: [...selected, ...more],
  };
}

function isShown(expansion: Head): boolean {
  const { target, rest } = expansion;
  if (!rest.isUnselected || target === '*') return !rest.isUnselected;
  if (typeof target === 'object' && 'kind' in target && target.kind === 'navigation') return false;
  throw notExpandable(expansion, expansion.at.name);
}

/** Each row shows the members of its own form. */
function projectForms(scope: Scope, wanted: Wanted, context: Context): Shown {
  const formsOf = new Map(
    [...(wanted.select ?? []), ...wanted.expand].map((item) => [
      item,
      inEachForm(scope, (form) => headOf(item, form)).map(([form]) => form),
    ]),
  );
  const parts = scope.map((form) => {
    const known = (item: Item): boolean => formsOf.get(item)?.includes(form) ?? false;
    const own = { select: wanted.select?.filter(known), expand: wanted.expand.filter(known) };
    return { when: form.when, ...projectForm(form, own, context) };
  });
  const members = parts.flatMap(({ when, projection }) =>
    projection.members.map((member) => ({ ...member, when: logical('and', [when, member.when]) })),
  );
  const { type, identity, typeName, etag, streams, dynamic } =
    parts.find(({ projection }) => projection.type)?.projection ?? {};
  const selected = new Map(parts.flatMap((part) => part.selected).map((entry) => [entry.path, entry]));
  return {
    projection: { kind: 'object', type, identity, typeName, etag, streams, dynamic, members, links: [] },
    selected: [...selected.values()],
  };
}

function describe(instance: Operand, { findings }: Context): Partial<ObjectProjection> {
  const { expression: operand } = instance;
  const type = operand.type as StructuredType;
  findings.breadth += type.properties.size;
  return {
    type,
    identity: identityOf(instance),
    etag: etagProjection(operand, findings.settings.hides),
    typeName: type.derivedTypes.length > 0 ? typeNameOf(operand) : undefined,
    isNull: operand.nullable ? isNull(operand) : undefined,
  };
}

import {
  automaticProperties,
  isOfType,
  isScalarType,
  type Property,
  type StructuralProperty,
  type StructuredType,
} from '../../../edm/index.js';
import type { Expression } from '../../tree/expression.js';
import { downcast, isPresent, propertyOf } from '../../tree/nodes.js';
import type { Selected } from '../../tree/projection.js';
import type { BoundMember } from '../bound-query.js';
import { fault, inOption, notBuilt, spend, type Context } from '../context/context.js';
import { noteProperty } from '../context/names.js';
import { formOf, type Operand, type RowForm } from '../context/scope.js';
import { everyProperty } from '../context/visibility.js';
import { containerWithin } from '../paths/identities.js';
import { itemsOf } from '../paths/properties.js';
import { automaticExpansions, bindExpansion } from './expansion.js';
import {
  about,
  notExpandable,
  requireEnd,
  requireOnly,
  wantedWithin,
  type Asked,
  type Head,
  type ShownMember,
} from './items.js';
import { bindNested } from './nested-query.js';
import { projectForm, valueOf } from './projection.js';

interface Declared {
  readonly members: BoundMember[];
  readonly selected: Selected[];
  readonly links: Property[];
}

/** The properties that the model declares, in the model's order, those of derived types included. */
export function projectDeclared(form: RowForm, given: Asked, context: Context): Declared {
  const shown: Declared = { members: [], selected: [], links: [] };
  const { instance } = form;
  if (!instance) return shown;
  const type = instance.expression.type as StructuredType;
  const alwaysSelected = automaticProperties('select', type, instance.via);
  const all = { ...given, expands: [...given.expands, ...automaticExpansions(form, given.expands, context)] };
  const stars = about('*', all).expands;

  for (const property of everyProperty(type, context)) {
    if (form.members.has(property.name)) continue;
    const named = about(property, all);
    const implicitly = all.implicitly || alwaysSelected.includes(property);
    const isNavigation = property.kind === 'navigation';
    // Most properties are plain values that no item names, and this is all that the rest would do with them.
    if (named.selects.length + named.expands.length === 0 && isPlainValueOf(type, property)) {
      if (implicitly) shown.members.push(plainMember(instance.expression, property));
      continue;
    }
    const expands = isNavigation && named.expands.length === 0 ? stars : named.expands;

    const cast = commonCast(isNavigation ? expands : implicitly ? [] : [...named.selects, ...expands]);
    const expression = downcast(downcast(instance.expression, cast ?? type), property.declaringType);
    const owner: Operand = expression === instance.expression ? instance : { ...instance, expression };
    const path = owner === instance ? property.name : `${expression.type.qualifiedName}/${property.name}`;
    for (const { rest, at } of named.selects) noteProperty(rest.context, at, owner, property, 'select');

    if (isNavigation) {
      for (const head of named.selects) requireEnd(head, property.name);
      if (named.selects.length > 0) shown.selected.push({ path });
      if (implicitly || named.selects.length + expands.length > 0) shown.links.push(property);
    }
    const member = isNavigation
      ? bindExpansion(owner, property, path, expands)
      : projectStructural(owner, property, path, { ...named, implicitly }, context);
    if (!member) continue;
    const when = owner === instance ? undefined : isPresent(expression);
    shown.members.push({ name: property.name, path, property, when, content: member.content });
    shown.selected.push(...member.selected);
  }
  spend(inOption('select', context), { position: 0 }, shown.members.length);
  return shown;
}

function isPlainValueOf(type: StructuredType, property: Property): property is StructuralProperty {
  const isValue = property.kind === 'structural' && !property.isCollection && isScalarType(property.type);
  return isValue && isOfType(type, property.declaringType);
}

function plainMember(owner: Expression, property: StructuralProperty): BoundMember {
  const { name } = property;
  return { name, path: name, property, when: undefined, content: valueOf(propertyOf(owner, property)) };
}

/** The type to which all of the items limit a property, if they agree on one. */
function commonCast(heads: readonly Head[]): StructuredType | undefined {
  const cast = heads[0]?.cast;
  return heads.every((head) => head.cast === cast) ? cast : undefined;
}

function projectStructural(
  owner: Operand,
  property: StructuralProperty,
  path: string,
  asked: Asked,
  outer: Context,
): ShownMember | undefined {
  const { implicitly, selects, expands } = asked;
  const { type, name } = property;
  if (!implicitly && selects.length + expands.length === 0) return undefined;
  const misplaced = expands.find(({ rest }) => isScalarType(type) || rest.steps.length === 0);
  if (misplaced) throw notExpandable(misplaced, name);
  const isWhole = selects.some(({ rest }) => rest.steps.length === 0 && !rest.options?.select);
  const own = isWhole ? [{ path }] : [];

  if (isScalarType(type) && !property.isCollection) {
    for (const head of selects) requireEnd(head, name);
    return { content: valueOf(propertyOf(owner.expression, property)), selected: own };
  }
  if (outer.around.includes(property)) {
    throw notBuilt(
      inOption('select', outer),
      { position: 0 },
      `A complex type that holds itself ('${name}')`,
    );
  }
  const context = { ...outer, around: [...outer.around, property] };
  const inner = property.isCollection
    ? projectItems(owner, property, asked, context)
    : projectComplex(owner, property, asked, context);
  const below = inner.selected.map((entry) => ({ ...entry, path: `${path}/${entry.path}` }));
  return { content: inner.content, selected: [...own, ...below] };
}

function projectComplex(
  owner: Operand,
  property: StructuralProperty,
  asked: Asked,
  context: Context,
): ShownMember {
  for (const { rest } of asked.selects) requireOnly(['select'], rest, property.name);
  const value = {
    expression: propertyOf(owner.expression, property),
    set: owner.set,
    via: property,
    container: containerWithin(owner, property),
  };
  const { projection, selected } = projectForm(formOf(value), wantedWithin(asked), context);
  return { content: projection, selected };
}

function projectItems(
  owner: Operand,
  property: StructuralProperty,
  asked: Asked,
  context: Context,
): ShownMember {
  const [withOptions, again] = asked.selects.filter(({ rest }) => rest.options && rest.steps.length === 0);
  if (again)
    throw fault(
      again.rest.context,
      again.at,
      'InvalidQueryOption',
      `'${property.name}' is given options twice`,
    );
  if (isScalarType(property.type)) {
    for (const head of asked.selects)
      requireEnd({ ...head, rest: { ...head.rest, options: undefined } }, property.name);
  }
  const at = withOptions?.at ?? { position: 0 };
  const inner = { ...context, source: inOption('select', context).source };
  const addressed = { ...itemsOf(owner, property, inner, at), extent: 'collection' as const };
  const nested = bindNested(addressed, withOptions?.rest.options, inner, wantedWithin(asked));
  // No URL could say which members of each item were asked for.
  return { content: { kind: 'nested', nested: { ...nested, link: undefined } }, selected: nested.selected };
}

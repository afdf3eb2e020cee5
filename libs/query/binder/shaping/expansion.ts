import {
  automaticProperties,
  isOfType,
  maxExpandDepth,
  type NavigationProperty,
  quote,
  type StructuredType,
} from '../../../edm/index.js';
import type { PathItemSyntax, QueryOptionsSyntax, StepSyntax } from '../../../uri/index.js';
import { onlyOfType } from '../paths/collection-paths.js';
import { type Context, fault, inOption, note, placeOf } from '../context/context.js';
import { itemsOf } from '../paths/member-paths.js';
import { castTarget, noteProperty } from '../context/names.js';
import type { Addressed } from '../query-options.js';
import type { Operand, RowForm } from '../context/scope.js';
import { type Head, headOf, itemNamed, requireName, type ShownMember } from './items.js';
import { bindNested, NO_OPTIONS, spell } from './nested-query.js';

/** What `$levels=max` means where no depth is set. */
const DEFAULT_MAX_LEVELS = 10;

export function bindExpansion(
  owner: Operand,
  property: NavigationProperty,
  path: string,
  [head, again]: readonly Head[],
): ShownMember | undefined {
  if (!head) return undefined;
  if (again)
    throw fault(again.rest.context, again.at, 'InvalidQueryOption', `'${property.name}' is expanded twice`);
  const { rest, at } = head;
  const expandDepth = rest.context.expandDepth + 1;
  const context = {
    ...rest.context,
    expandDepth,
    around: rest.automatic ? [...rest.context.around, property] : [],
  };
  const { findings } = context;
  findings.spend(1, placeOf(context, at));
  if (expandDepth > findings.settings.maxSyntaxDepth) {
    throw fault(
      context,
      at,
      'LimitExceeded',
      `The expansion is ${expandDepth} levels deep, past limits.maxSyntaxDepth,`,
    );
  }
  if (!rest.automatic) noteProperty(context, at, owner, property, 'expand');

  const mark = findings.uses.length;
  const addressed = address(owner, property, head, context);
  const nested = bindNested(addressed, withLevels(owner, property, head, context), context);
  if (!rest.automatic) {
    const below = findings.uses.slice(mark).map((use) => (use.kind === 'expansion' ? use.height : 0));
    const height = 1 + below.reduce((a, b) => Math.max(a, b), 0);
    const type = owner.expression.type as StructuredType;
    note(context, at, {
      kind: 'expansion',
      property,
      owner: type,
      via: owner.via,
      depth: expandDepth,
      height,
    });
  }
  const showsEntities = addressed.extent !== 'count' && !addressed.references;
  return {
    content: { kind: 'nested', nested },
    selected: showsEntities ? [{ path, nested: nested.selected }] : [],
  };
}

/** Reads what may follow the navigation property: a cast, then `$ref` or `$count`. */
function address(
  owner: Operand,
  property: NavigationProperty,
  { rest, at }: Head,
  context: Context,
): Addressed {
  let cursor = itemsOf(owner, property, context, at);
  const steps = [...rest.steps];
  const first = steps[0];
  const type =
    first?.kind === 'name' && !first.name.startsWith('$') && castTarget(context, first, property.type);
  if (type) {
    cursor = onlyOfType(cursor, type);
    steps.shift();
  }
  const [last, extra] = steps;
  const extent = property.isCollection ? 'collection' : 'single';
  if (!last) return { ...cursor, extent };
  const keyword = last.kind === 'count' ? '$count' : requireName(last, context).name;
  if (keyword === '$ref' && !extra) return { ...cursor, extent, references: true };
  if (keyword === '$count' && !extra && property.isCollection) {
    note(context, last, { kind: 'option', name: 'count' });
    note(context, last, { kind: 'count', type: property.type, via: property });
    return { ...cursor, extent: 'count' };
  }
  const advice = keyword.startsWith('$')
    ? undefined
    : `Write ${property.name}($expand=…) or ${property.name}($select=…).`;
  throw fault(
    context,
    last,
    'InvalidQueryOption',
    `${quote(keyword)} cannot follow '${property.name}'`,
    advice,
  );
}

/** Spells out one level of `$levels`: the item's options, with the item again in their `$expand`. */
function withLevels(
  owner: Operand,
  property: NavigationProperty,
  head: Head,
  context: Context,
): QueryOptionsSyntax | undefined {
  const { rest, at, target } = head;
  const counted = rest.steps.find((step) => step.kind === 'count');
  const { levels, ...options } = rest.options ?? counted?.options ?? NO_OPTIONS;
  if (!levels || rest.steps.some((step) => step.kind !== 'name' || step.name === '$ref'))
    return rest.options ?? counted?.options;
  const count = levels.value === 'max' ? maxLevels(owner, property, options, context) : levels.value;
  const { declaringType, type } = property;
  const recurs = target === '*' || isOfType(type, declaringType) || isOfType(declaringType, type);
  if (count <= 1 || !recurs) return options;

  const names =
    target === '*'
      ? ['*']
      : [...(isOfType(type, declaringType) ? [] : [declaringType.qualifiedName]), property.name];
  const steps: StepSyntax[] = [
    ...names.map((name) => ({ kind: 'name' as const, name, position: at.position })),
    ...rest.steps,
  ];
  const lower = { ...options, levels: { ...levels, value: count - 1, text: String(count - 1) } };
  const item: PathItemSyntax = { position: rest.position, steps, options: lower };
  const path = steps.map((step) => requireName(step, context).name).join('/');
  const text = `${path}(${spell(lower)
    .map((pair) => pair.join('='))
    .join(';')})`;
  const { expand } = options;
  return {
    ...options,
    expand: {
      position: levels.position,
      value: [...(expand?.value ?? []), item],
      text: expand ? `${expand.text},${text}` : text,
    },
  };
}

function maxLevels(
  owner: Operand,
  property: NavigationProperty,
  options: QueryOptionsSyntax,
  context: Context,
): number {
  const limit = context.findings.settings.maxExpansionDepth || DEFAULT_MAX_LEVELS;
  const own = maxExpandDepth(property, owner.expression.type as StructuredType, owner.via) || Infinity;
  return Math.min(limit - context.expandDepth + 1, own) - heightOf(options);
}

function heightOf(options: QueryOptionsSyntax | undefined): number {
  return (options?.expand?.value ?? []).reduce(
    (height, item) => Math.max(height, 1 + heightOf(item.options)),
    0,
  );
}

/** What the model expands unasked, short of the depth limit and of a property that it is already inside. */
export function automaticExpansions(form: RowForm, asked: readonly Head[], context: Context): Head[] {
  const { instance } = form;
  const limit = context.findings.settings.maxExpansionDepth || DEFAULT_MAX_LEVELS;
  if (!instance || context.expandDepth >= limit) return [];
  return automaticProperties('expand', instance.expression.type as StructuredType, instance.via)
    .filter((property) => !context.around.includes(property))
    .filter((property) => !asked.some(({ target }) => target === property || target === '*'))
    .map(({ name }) => headOf(itemNamed(name, inOption('expand', context)), form));
}

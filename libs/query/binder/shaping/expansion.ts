import {
  automaticProperties,
  type NavigationProperty,
  quote,
  type StructuredType,
} from '../../../edm/index.js';
import type { Selected } from '../../tree/projection.js';
import { type Context, fault, inOption, note } from '../context/context.js';
import { onlyOfType } from '../context/cursor.js';
import { castTarget, noteCount, noteProperty } from '../context/names.js';
import type { Operand, RowForm } from '../context/scope.js';
import { isWithheld } from '../context/visibility.js';
import { itemsOf } from '../paths/properties.js';
import type { Addressed } from '../query-options.js';
import { type Head, headOf, itemNamed, requireName, type ShownMember } from './items.js';
import { depthLimit, withLevels } from './levels.js';
import { bindNested } from './nested-query.js';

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
  const { options, recurs } = withLevels(owner, property, head, context);
  const nested = bindNested(addressed, options, context);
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
    selected: showsEntities ? [entryOf(path, property, nested.selected, recurs && head.target !== '*')] : [],
  };
}

/** A context URL names a recursive expansion once (Protocol 10.9). */
function entryOf(
  path: string,
  { name }: NavigationProperty,
  nested: readonly Selected[],
  recursive: boolean,
): Selected {
  if (!recursive) return { path, nested };
  return {
    path,
    recursive,
    nested: nested.filter((entry) => !entry.nested || entry.path.split('/').at(-1) !== name),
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
    noteCount(context, last, cursor.item);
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

/** What the model expands unasked, short of the depth limit and of a property that it is already inside. */
export function automaticExpansions(form: RowForm, asked: readonly Head[], context: Context): Head[] {
  const { instance } = form;
  if (!instance || context.expandDepth >= depthLimit(context)) return [];
  return automaticProperties('expand', instance.expression.type as StructuredType, instance.via)
    .filter((property) => !context.around.includes(property) && !isWithheld(context, property))
    .filter((property) => !asked.some(({ target }) => target === property || target === '*'))
    .map(({ name }) => headOf(itemNamed(name, inOption('expand', context)), form));
}

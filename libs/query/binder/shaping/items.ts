import { isScalarType, quote, type Property, type Stream, type StructuredType } from '../../../edm/index.js';
import type {
  NameStep,
  OptionName,
  PathItemSyntax,
  QueryOptionsSyntax,
  StepSyntax,
} from '../../../uri/index.js';
import type { Selected } from '../../tree/projection.js';
import type { BoundMember } from '../bound-query.js';
import { fault, inOption, notBuilt, note, type Context } from '../context/context.js';
import { castTarget, findMember, lookUp, unknownProperty } from '../context/names.js';
import type { RowForm } from '../context/scope.js';
import { dictionaryOf, mediaOf, propertiesIn, streamsIn } from '../context/visibility.js';
import { isDynamicName } from '../paths/dynamic-properties.js';

/** An item of `$select` or `$expand`, with the steps that are still to be resolved and where it stands. */
export interface Item extends PathItemSyntax {
  readonly context: Context;
  /** Added by the model, not by the request. */
  readonly automatic?: boolean;
}

/** What is asked of one object. Without `select`, every structural property is. */
export interface Wanted {
  readonly select?: readonly Item[];
  readonly expand: readonly Item[];
}

/** What an item starts with, and the item less that start. */
export interface Head {
  /** A property, a stream, the name of a computed or dynamic property, `*`, or nothing. */
  readonly target: Property | Stream | string | undefined;
  readonly cast?: StructuredType;
  readonly at: NameStep;
  readonly rest: Item;
}

/** The items that concern one object, or one of its members. */
export interface Asked {
  /** Whether it is selected without being named. */
  readonly implicitly: boolean;
  readonly selects: readonly Head[];
  readonly expands: readonly Head[];
}

/** One member of an object, and its entries in the context URL. */
export interface ShownMember {
  readonly content: BoundMember['content'];
  readonly selected: readonly Selected[];
}

export function wantedBy(syntax: QueryOptionsSyntax | undefined, context: Context): Wanted {
  const items = (name: 'select' | 'expand'): Item[] | undefined =>
    syntax?.[name]?.value.map((item) => ({ ...item, context: inOption(name, context) }));
  return { select: items('select'), expand: items('expand') ?? [] };
}

export function headOf(item: Item, form: RowForm, cast?: StructuredType): Head {
  const { context } = item;
  const [step, ...steps] = item.steps;
  const at = requireName(step ?? item, context);
  const rest = { ...item, steps };
  if (at.name === '*') return { target: '*', cast, at, rest };
  // All operations of the schema, of which there are none.
  if (at.name === `${context.findings.settings.model.namespace}.*`) return { target: undefined, at, rest };
  if (at.name.startsWith('@')) throw notBuilt(context, at, quote(at.name));

  const own = form.instance?.expression.type;
  const from = cast ?? (own && !isScalarType(own) ? own : undefined);
  const target =
    findMember(form, at.name, context)?.[0] ??
    (from && (lookUp(propertiesIn(from, context), at.name)?.[1] ?? streamNamed(from, at.name, context)));
  if (target) return { target, cast, at, rest };
  if (at.name === '$value')
    throw fault(context, at, 'InvalidQueryOption', 'Only a media entity has a $value');

  const type = from && !cast && castTarget(context, at, from);
  if ((!type || steps.length === 0) && from && dictionaryOf(from, context) && isDynamicName(at.name))
    return { target: at.name, cast, at, rest };
  if (!type) throw unknownProperty(context, at, form);
  if (steps.length === 0)
    throw fault(context, at, 'InvalidQueryOption', 'A type must be followed by a property');
  return headOf(rest, form, type);
}

function streamNamed(type: StructuredType, name: string, context: Context): Stream | undefined {
  return name === '$value' ? mediaOf(type, context) : lookUp(streamsIn(type, context), name)?.[1];
}

export function about(target: Head['target'], { implicitly, selects, expands }: Asked): Asked {
  const concerns = (head: Head): boolean => head.target === target;
  return { implicitly, selects: selects.filter(concerns), expands: expands.filter(concerns) };
}

/** What the items that lead into a member ask of it. */
export function wantedWithin({ implicitly, selects, expands }: Asked): Wanted {
  const lists = selects.map(({ rest }) =>
    rest.steps.length > 0 ? [rest] : wantedBy(rest.options, rest.context).select,
  );
  const named = lists.flatMap((items) => items ?? []);
  const expand = expands.map(({ rest }) => rest);
  if (!implicitly && !lists.includes(undefined)) return { select: named, expand };
  // The named ones add nothing to the whole, but they must still exist.
  const star = named.slice(0, 1).map(({ context }) => itemNamed('*', context));
  return { select: named.length > 0 ? [...star, ...named] : undefined, expand };
}

export function itemNamed(name: string, context: Context): Item {
  return { position: 0, steps: [{ kind: 'name', name, position: 0 }], context, automatic: true };
}

export function requireName(step: StepSyntax | PathItemSyntax, context: Context): NameStep {
  if ('kind' in step && step.kind === 'name') return step;
  throw fault(context, step, 'InvalidQueryOption', 'Expected the name of a property');
}

export function requireEnd({ rest }: Head, name: string): void {
  const [next] = rest.steps;
  if (next) throw fault(rest.context, next, 'InvalidQueryOption', `Nothing can follow '${name}'`);
  requireOnly([], rest, name);
}

export function requireOnly(allowed: readonly OptionName[], item: Item, name: string): void {
  for (const option of Object.keys(item.options ?? {}) as (OptionName | 'aliases')[]) {
    if (option === 'aliases') continue;
    if (!allowed.includes(option)) {
      throw fault(item.context, item, 'InvalidQueryOption', `$${option} does not apply to '${name}'`);
    }
    note(item.context, item, { kind: 'option', name: option });
  }
}

export function notExpandable({ rest, at }: Head, name: string): Error {
  return fault(
    rest.context,
    at,
    'InvalidQueryOption',
    `'${name}' is not a navigation property`,
    'Use $select for it.',
  );
}

import {
  isOfType,
  maxExpandDepth,
  type NavigationProperty,
  type StructuredType,
} from '../../../edm/index.js';
import type { PathItemSyntax, QueryOptionsSyntax, StepSyntax } from '../../../uri/index.js';
import type { Context } from '../context/context.js';
import { areRelated } from '../context/names.js';
import type { Operand } from '../context/scope.js';
import { type Head, requireName } from './items.js';
import { NO_OPTIONS, spell } from './nested-query.js';

/** How deep the service goes by itself where no depth is set. */
const DEFAULT_MAX_LEVELS = 10;

export function depthLimit({ findings }: Context): number {
  return findings.settings.maxExpansionDepth || DEFAULT_MAX_LEVELS;
}

/** Spells out one level of `$levels`: the item's options, with the item again in their `$expand`. */
export function withLevels(
  owner: Operand,
  property: NavigationProperty,
  head: Head,
  context: Context,
): { options: QueryOptionsSyntax; recurs: boolean } {
  const { rest, at, target } = head;
  const counted = rest.steps.find((step) => step.kind === 'count');
  const given = rest.options ?? counted?.options ?? NO_OPTIONS;
  const { levels, ...options } = given;
  if (!levels || rest.steps.some((step) => step.kind !== 'name' || step.name === '$ref'))
    return { options: given, recurs: false };
  const count = levels.value === 'max' ? maxLevels(owner, property, options, context) : levels.value;
  const { declaringType, type } = property;
  const recurs = target === '*' || areRelated(type, declaringType);
  if (count <= 1 || !recurs) return { options, recurs: false };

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
  const again = {
    position: levels.position,
    value: [...(expand?.value ?? []), item],
    text: expand ? `${expand.text},${text}` : text,
  };
  return { options: { ...options, expand: again }, recurs: true };
}

function maxLevels(
  owner: Operand,
  property: NavigationProperty,
  options: QueryOptionsSyntax,
  context: Context,
): number {
  const own = maxExpandDepth(property, owner.expression.type as StructuredType, owner.via) || Infinity;
  return Math.min(depthLimit(context) - context.expandDepth + 1, own) - heightOf(options);
}

function heightOf(options: QueryOptionsSyntax | undefined): number {
  return (options?.expand?.value ?? []).reduce(
    (height, item) => Math.max(height, 1 + heightOf(item.options)),
    0,
  );
}

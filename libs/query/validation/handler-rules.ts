import { type EdmType, isOfType, isScalarType } from '../../edm/index.js';
import type { PropertyUse } from '../binder/context/use.js';
import {
  ARITHMETIC_OPERATORS,
  DEFAULT_LIMITS,
  functionsIn,
  PATTERN_FUNCTION,
  PROPERTY_LISTS,
  type QuerySettings,
} from './query-settings.js';
import { refuse, refuseProperty, requireAtMost, type Rules } from './rule.js';

/** A handler's settings over its service's defaults, and the type of what it returns. */
export interface HandlerGate {
  readonly settings: QuerySettings & typeof DEFAULT_LIMITS;
  readonly type: EdmType;
}

export function handlerGate(type: EdmType, ...layers: readonly (QuerySettings | undefined)[]): HandlerGate {
  const given = layers.flatMap((layer) => [
    // A handler's list is more specific than its service's hook.
    ...(layer?.searchProperties ? [['search', undefined] as const] : []),
    ...Object.entries(layer ?? {}).filter(([, value]) => value !== undefined),
  ]);
  return { settings: { ...DEFAULT_LIMITS, ...Object.fromEntries(given) }, type };
}

/** The lists speak of the handler's own type, wherever a query meets it. */
export function listPermits(
  { settings, type }: HandlerGate,
  { purpose, owner, property }: PropertyUse,
): boolean {
  const list = purpose === 'navigate' ? undefined : settings[PROPERTY_LISTS[purpose]];
  if (!list?.length || isScalarType(type) || !(isOfType(owner, type) || isOfType(type, owner))) return true;
  return list.includes(property.field);
}

function allowsFunction({ allowedFunctions }: QuerySettings, name: string): boolean {
  return allowedFunctions ? functionsIn(allowedFunctions).includes(name) : name !== PATTERN_FUNCTION;
}

const lacks = (list: readonly string[] | undefined, name: string): boolean =>
  list !== undefined && !list.includes(name);

export const HANDLER_RULES: Rules<HandlerGate> = {
  option(use, { settings }) {
    // The service's own next links must work whatever else is allowed.
    if (use.name !== 'skiptoken' && lacks(settings.allowedQueryOptions, `$${use.name}`))
      refuse(use, `The query option $${use.name}`);
  },
  property(use, gate) {
    if (!listPermits(gate, use)) refuseProperty(use);
  },
  operator(use, { settings }) {
    const name = use.name === 'divby' ? 'div' : use.name;
    const list = lacks(ARITHMETIC_OPERATORS, name)
      ? settings.allowedLogicalOperators
      : settings.allowedArithmeticOperators;
    if (lacks(list, name)) refuse(use, `The operator '${use.name}'`);
  },
  function(use, { settings }) {
    if (!allowsFunction(settings, use.name)) refuse(use, `The function '${use.name}'`);
    requireAtMost(
      use,
      'The depth of function calls',
      use.depth,
      'maxFunctionCallDepth',
      settings.maxFunctionCallDepth,
    );
  },
  lambda(use, { settings }) {
    // A filtered count tells as much as `any` does.
    const name = use.name === '$filter' ? 'any' : use.name;
    if ((name === 'any' || name === 'all') && !allowsFunction(settings, name))
      refuse(use, `'${use.name}' on a collection`);
    requireAtMost(
      use,
      `The depth of '${use.name}'`,
      use.depth,
      'maxAnyAllExpressionDepth',
      settings.maxAnyAllExpressionDepth,
    );
  },
  top: (use, { settings }) => requireAtMost(use, '$top', use.value, 'maxTop', settings.maxTop),
  skip: (use, { settings }) => requireAtMost(use, '$skip', use.value, 'maxSkip', settings.maxSkip),
  nodes: (use, { settings }) =>
    requireAtMost(use, 'The number of nodes', use.count, 'maxNodeCount', settings.maxNodeCount),
  terms: (use, { settings }) =>
    requireAtMost(
      use,
      'The number of sort terms',
      use.count,
      'maxOrderByNodeCount',
      settings.maxOrderByNodeCount,
    ),
  expansion: (use, { settings }) =>
    requireAtMost(
      use,
      'The depth of expansion',
      use.depth,
      'maxExpansionDepth',
      settings.maxExpansionDepth || undefined,
    ),
};

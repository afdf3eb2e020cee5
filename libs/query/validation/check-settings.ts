import { didYouMean } from '../../edm/index.js';
import {
  ARITHMETIC_OPERATORS,
  FUNCTION_GROUPS,
  LOGICAL_OPERATORS,
  OTHER_FUNCTIONS,
  PATTERN_FUNCTION,
  PROPERTY_LISTS,
  QUERY_OPTIONS,
  type QuerySettings,
  type ServiceQuerySettings,
} from './query-settings.js';

/** Says what a value must be, if it is not that. */
export type Check = (value: unknown) => string | undefined;

export const checks = {
  object: (value: unknown) => (typeof value === 'object' && value !== null ? undefined : 'an object'),
  list: (value: unknown) => (Array.isArray(value) ? undefined : 'a list'),
  boolean: (value: unknown) => (typeof value === 'boolean' ? undefined : 'true or false'),
  function: (value: unknown) => (typeof value === 'function' ? undefined : 'a function'),
  text: (value: unknown) => (typeof value === 'string' ? undefined : 'a string'),
  atLeast:
    (least: number): Check =>
    (value) =>
      Number.isSafeInteger(value) && Number(value) >= least ? undefined : `a whole number from ${least}`,
  listOf:
    (known?: readonly string[]): Check =>
    (value) =>
      Array.isArray(value) &&
      value.every((item) => typeof item === 'string' && (known?.includes(item) ?? true))
        ? undefined
        : `a list of ${known?.join(', ') ?? 'class fields'}`,
};

const { atLeast, boolean, listOf } = checks;
const FUNCTIONS = [...Object.entries(FUNCTION_GROUPS).flat(2), ...OTHER_FUNCTIONS, PATTERN_FUNCTION];

const SHARED = {
  allowedQueryOptions: listOf(QUERY_OPTIONS),
  allowedLogicalOperators: listOf(LOGICAL_OPERATORS),
  allowedArithmeticOperators: listOf(ARITHMETIC_OPERATORS),
  allowedFunctions: listOf(FUNCTIONS),
  maxTop: atLeast(0),
  maxSkip: atLeast(0),
  maxExpansionDepth: atLeast(0),
  maxNodeCount: atLeast(1),
  maxOrderByNodeCount: atLeast(1),
  maxAnyAllExpressionDepth: atLeast(1),
  maxFunctionCallDepth: atLeast(1),
  pageSize: (value: unknown) =>
    value === false || !atLeast(1)(value) ? undefined : 'a whole number from 1, or false',
  ensureStableOrdering: boolean,
  validator: checks.function,
  search: checks.function,
};

export const QUERY_SETTING_CHECKS: Record<keyof QuerySettings, Check> = {
  ...SHARED,
  [PROPERTY_LISTS.filter]: listOf(),
  [PROPERTY_LISTS.orderby]: listOf(),
  [PROPERTY_LISTS.select]: listOf(),
  [PROPERTY_LISTS.expand]: listOf(),
  searchProperties: listOf(),
};

export const SERVICE_QUERY_CHECKS: Record<keyof ServiceQuerySettings, Check> = {
  ...SHARED,
  ...{ select: boolean, expand: boolean, filter: boolean, orderby: boolean, count: boolean },
  skiptoken: boolean,
  ignoreCase: boolean,
};

/** Refuses a setting that is unknown or has a wrong value, since it would otherwise be ignored. */
export function checkSettings(
  given: object | undefined,
  known: Readonly<Record<string, Check>>,
  where: string,
): void {
  for (const [name, value] of Object.entries(given ?? {})) {
    const check = Object.hasOwn(known, name) ? known[name] : undefined;
    if (!check) {
      const advice =
        didYouMean(name, Object.keys(known)) ?? `The settings are ${Object.keys(known).join(', ')}.`;
      throw new Error(`${where}: there is no setting '${name}'. ${advice}`);
    }
    const needed = value === undefined ? undefined : check(value);
    if (needed) throw new Error(`${where}: '${name}' must be ${needed}.`);
  }
}

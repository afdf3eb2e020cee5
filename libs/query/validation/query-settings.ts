import type { FieldIn } from '../../edm/index.js';
import type { SearchHook } from '../predicates/search-settings.js';
import type { QueryValidator } from './query-node.js';

export const QUERY_OPTIONS = [
  '$filter',
  '$expand',
  '$select',
  '$orderby',
  '$top',
  '$skip',
  '$count',
  '$format',
  '$skiptoken',
  '$deltatoken',
  '$apply',
  '$compute',
  '$search',
] as const;

export const LOGICAL_OPERATORS = [
  'eq',
  'ne',
  'gt',
  'ge',
  'lt',
  'le',
  'and',
  'or',
  'not',
  'has',
  'in',
] as const;
export const ARITHMETIC_OPERATORS = ['add', 'sub', 'mul', 'div', 'mod'] as const;

export const FUNCTION_GROUPS = {
  stringFunctions: [
    'contains',
    'startswith',
    'endswith',
    'length',
    'indexof',
    'concat',
    'substring',
    'tolower',
    'toupper',
    'trim',
    'replace',
  ],
  dateTimeFunctions: [
    ...(['year', 'month', 'day', 'hour', 'minute', 'second', 'fractionalseconds', 'date', 'time'] as const),
    ...(['totaloffsetminutes', 'totalseconds', 'now', 'mindatetime', 'maxdatetime'] as const),
  ],
  mathFunctions: ['round', 'floor', 'ceiling'],
} as const;

export const OTHER_FUNCTIONS = [
  'cast',
  'isof',
  'case',
  'any',
  'all',
  'hassubset',
  'hassubsequence',
  'isdefined',
] as const;

/** The one function that is off until it is named, and that no group includes. */
export const PATTERN_FUNCTION = 'matchesPattern';

export const DEFAULT_FUNCTIONS = [...Object.values(FUNCTION_GROUPS).flat(), ...OTHER_FUNCTIONS];

/** A system query option, as settings name it. */
export type QueryOptionName = (typeof QUERY_OPTIONS)[number];

type FunctionName =
  | keyof typeof FUNCTION_GROUPS
  | (typeof FUNCTION_GROUPS)[keyof typeof FUNCTION_GROUPS][number]
  | (typeof OTHER_FUNCTIONS)[number]
  | typeof PATTERN_FUNCTION;

/** The functions that a list allows, with each group written out. */
export function functionsIn(names: readonly string[]): string[] {
  const groups: Readonly<Record<string, readonly string[] | undefined>> = FUNCTION_GROUPS;
  return [...new Set(names.flatMap((name) => groups[name] ?? name))];
}

/** What a handler lets a caller ask for. Left out, everything is allowed within the default limits. */
export interface QuerySettings<T = unknown> {
  readonly allowedQueryOptions?: readonly QueryOptionName[];
  readonly allowedLogicalOperators?: readonly (typeof LOGICAL_OPERATORS)[number][];
  /** Unary minus needs `sub`, and `divby` needs `div`. */
  readonly allowedArithmeticOperators?: readonly (typeof ARITHMETIC_OPERATORS)[number][];
  readonly allowedFunctions?: readonly FunctionName[];
  /** Class fields. Empty allows all. Such a list holds wherever the type's properties can be named. */
  readonly allowedFilterProperties?: readonly FieldIn<T>[];
  readonly allowedOrderByProperties?: readonly FieldIn<T>[];
  readonly allowedSelectProperties?: readonly FieldIn<T>[];
  readonly allowedExpandProperties?: readonly FieldIn<T>[];
  /** A larger value is refused, at any depth. */
  readonly maxTop?: number;
  readonly maxSkip?: number;
  /** 2 by default; 0 is no limit. */
  readonly maxExpansionDepth?: number;
  /** In one expression: 5,000 by default. */
  readonly maxNodeCount?: number;
  /** Terms in `$orderby`: 5 by default. */
  readonly maxOrderByNodeCount?: number;
  /** 3 by default. */
  readonly maxAnyAllExpressionDepth?: number;
  /** 15 by default. */
  readonly maxFunctionCallDepth?: number;
  /** 1,000 by default; `false` turns server paging off. */
  readonly pageSize?: number | false;
  /** Whether the key ends every order, so that pages never overlap. On by default. */
  readonly ensureStableOrdering?: boolean;
  readonly validator?: QueryValidator;
  /** Replaces the default `$search` wherever the type is searched. A service's hook is asked about every type. */
  readonly search?: SearchHook;
  /** The strings that `$search` looks in, as class fields or paths of them: `['name', 'address/city']`. */
  readonly searchProperties?: readonly (FieldIn<T> | `${FieldIn<T>}/${string}`)[];
}

export const PROPERTY_LISTS = {
  filter: 'allowedFilterProperties',
  orderby: 'allowedOrderByProperties',
  select: 'allowedSelectProperties',
  expand: 'allowedExpandProperties',
} as const;

/** The defaults of a service's handlers, and the switches that decide where the model is silent. */
export interface ServiceQuerySettings extends Omit<
  QuerySettings,
  (typeof PROPERTY_LISTS)[keyof typeof PROPERTY_LISTS] | 'searchProperties'
> {
  readonly select?: boolean;
  readonly expand?: boolean;
  readonly filter?: boolean;
  readonly orderby?: boolean;
  readonly count?: boolean;
  /** Off, next links use `$skip`. */
  readonly skiptoken?: boolean;
  /** Whether strings compare and sort without regard to case. */
  readonly ignoreCase?: boolean;
}

export const DEFAULT_LIMITS = {
  maxExpansionDepth: 2,
  maxNodeCount: 5000,
  maxOrderByNodeCount: 5,
  maxAnyAllExpressionDepth: 3,
  maxFunctionCallDepth: 15,
};

export const DEFAULT_PAGE_SIZE = 1000;

import type { OptionName } from '../syntax/query-options.js';

/** A place where options stand, and which of them the grammar allows there. */
export interface OptionScope {
  /** Completes "is not allowed ...". */
  readonly where: string;
  readonly options: readonly OptionName[];
  readonly allowsAliases: boolean;
}

/** expandCountOption */
export const COUNT_OPTIONS: OptionScope = {
  where: 'after $count',
  options: ['filter', 'search'],
  allowsAliases: false,
};

/** expandRefOption */
export const REF_OPTIONS: OptionScope = {
  where: 'after $ref',
  options: [...COUNT_OPTIONS.options, 'orderby', 'skip', 'top', 'count'],
  allowsAliases: false,
};

/** STAR OPEN levels CLOSE */
export const STAR_OPTIONS: OptionScope = { where: 'after *', options: ['levels'], allowsAliases: false };

/** selectOption */
export const SELECT_OPTIONS: OptionScope = {
  where: 'inside $select',
  options: [...REF_OPTIONS.options, 'select', 'compute'],
  allowsAliases: true,
};

const SHAPING_OPTIONS: readonly OptionName[] = [...SELECT_OPTIONS.options, 'expand', 'apply'];

/** expandOption */
export const EXPAND_OPTIONS: OptionScope = {
  where: 'inside $expand',
  options: [...SHAPING_OPTIONS, 'levels'],
  allowsAliases: true,
};

/** queryOption */
export const REQUEST_OPTIONS: OptionScope = {
  where: 'outside $expand',
  options: [...SHAPING_OPTIONS, 'index', 'format', 'skiptoken', 'deltatoken', 'schemaversion', 'id'],
  allowsAliases: true,
};

const INLINE_COUNT = 'inlinecount';

const OPTION_BY_SPELLING = new Map<string, OptionName>([
  ...[...REQUEST_OPTIONS.options, ...EXPAND_OPTIONS.options].map((name) => [name, name] as const),
  [INLINE_COUNT, 'count'],
]);

const spellingOf = (name: string): string => (name.startsWith('$') ? name.slice(1) : name).toLowerCase();

/** URL Conventions, section 5: the `$` is optional and case does not matter. */
export const optionNamed = (name: string): OptionName | undefined => OPTION_BY_SPELLING.get(spellingOf(name));

/** Whether the name is that of OData 2 and 3 for `$count`, which has other values. */
export const isInlineCount = (name: string): boolean => spellingOf(name) === INLINE_COUNT;

import type { ListedOption, QueryLimits } from '../../odata/index.js';
import { functionsIn } from '../../query/index.js';

const PURPOSES: Record<ListedOption, string> = {
  $filter: 'Keeps the items for which an expression is true.',
  $search: 'Keeps the items that match a search text.',
  $apply: 'Groups and aggregates the items. The result then has the properties that this gives it.',
  $compute: 'Defines properties that the other options can name.',
  $orderby: 'Sorts the items by expressions, each followed by `asc` or `desc`.',
  $top: 'Gives no more than this many items.',
  $skip: 'Leaves out this many items at the start.',
  $count: 'Adds the number of items, before paging.',
  $select: 'Gives only these properties, separated by commas.',
  $expand: 'Adds the related entities of these properties, separated by commas.',
};

type Sentence = readonly [start: string, value: number | readonly string[] | undefined];

const LIMITS: Partial<Record<ListedOption, (limits: QueryLimits) => Sentence[]>> = {
  $top: ({ maxTop }) => [['The maximum is', maxTop]],
  $skip: ({ maxSkip }) => [['The maximum is', maxSkip]],
  $expand: ({ maxExpansionDepth }) => [['The maximum depth is', maxExpansionDepth || undefined]],
  $orderby: ({ maxOrderByNodeCount }) => [['The maximum number of expressions is', maxOrderByNodeCount]],
  $filter: (limits) => [
    ['The maximum number of nodes is', limits.maxNodeCount],
    ['The maximum depth of `any` and `all` is', limits.maxAnyAllExpressionDepth],
    ['Allowed logical operators:', limits.allowedLogicalOperators],
    ['Allowed arithmetic operators:', limits.allowedArithmeticOperators],
    ['Allowed functions:', limits.allowedFunctions && functionsIn(limits.allowedFunctions)],
  ],
};

export function describeOption(
  option: ListedOption,
  limits: QueryLimits,
  properties: readonly string[] | undefined,
): string {
  const sentences: Sentence[] = [...(LIMITS[option]?.(limits) ?? []), ['Allowed properties:', properties]];
  const said = sentences.flatMap(([start, value]) =>
    value === undefined ? [] : `${start} ${[value].flat().join(', ') || 'none'}.`,
  );
  return [PURPOSES[option], ...said].join(' ');
}

import { ODataError } from '../../edm/index.js';
import { type OperationSegment, PATH, type ResourcePath, type Segment } from '../../query/index.js';
import type { RoutingOptions } from '../routing-options.js';

type Switch = readonly [
  name: keyof RoutingOptions,
  covers: (segment: Segment) => boolean,
  what: string,
  advice?: string,
];

const OFF_BY_DEFAULT: RoutingOptions = { omitFunctionParentheses: false };

const isBound = (segment: Segment): segment is OperationSegment =>
  segment.kind === 'operation' && segment.operation.binding !== undefined && segment.spelling !== undefined;

const SWITCHES: readonly Switch[] = [
  [
    'keyInParentheses',
    (one) => one.kind === 'key' && !one.isSegment,
    'a key in parentheses',
    'Write it as a segment: Products/1.',
  ],
  [
    'keyAsSegment',
    (one) => one.kind === 'key' && one.isSegment === true,
    'a key as a segment',
    'Write it in parentheses: Products(1).',
  ],
  ['count', ({ kind }) => kind === '$count', '/$count'],
  ['value', ({ kind }) => kind === '$value', '/$value on a property'],
  [
    'qualifiedOperations',
    (one) => isBound(one) && one.spelling?.isQualified === true,
    "an operation's namespace",
    'Leave it out.',
  ],
  [
    'unqualifiedOperations',
    (one) => isBound(one) && !one.spelling?.isQualified,
    'an operation without its namespace',
  ],
  [
    'omitFunctionParentheses',
    (one) =>
      isBound(one) &&
      one.operation.kind === 'function' &&
      !one.spelling?.hasBrackets &&
      one.queryNames.length === 0,
    'a function without parentheses',
    'Add ().',
  ],
];

/** Ends a path at the first segment that the service has switched off. */
export function withinSwitches(path: ResourcePath, routing: RoutingOptions): ResourcePath {
  const off = SWITCHES.filter(([name]) => (routing[name] ?? OFF_BY_DEFAULT[name]) === false);
  for (const [i, segment] of off.length > 0 ? path.segments.entries() : []) {
    const [, , what, advice] = off.find(([, covers]) => covers(segment)) ?? [];
    if (what === undefined) continue;
    const place = { source: PATH, position: segment.position };
    const error = ODataError.at('ResourceNotFound', place, `This service does not take ${what},`, advice);
    return { segments: path.segments.slice(0, i), error };
  }
  return path;
}

import type { ScalarType } from '../../edm/index.js';
import type { BoundQuery } from '../binder/bound-query.js';
import type { Expression, SortKey } from '../tree/expression.js';
import type { Page, PlanSettings } from './plan.js';
import { onlyPicks, type Read } from './read.js';
import { readSkipToken, writeSkipToken, type TokenOrder } from './skip-token.js';
import { indexAmong } from './output.js';

export type Window = Pick<Read, 'count' | 'sourceOrder' | 'order' | 'after' | 'skip' | 'limit'> & {
  readonly page?: Page;
};

/** A key that comes again decides nothing, and would keep an index from finding where a page starts. */
function withoutRepeats(order: readonly SortKey[]): SortKey[] {
  const expressions = order.map(({ expression }) => expression);
  return order.filter(({ expression }, i) => indexAmong(expressions, expression) === i);
}

/** The order of a collection and the stretch of it to read. `columnOf` adds a column that a token needs. */
export function windowOf(
  query: BoundQuery,
  settings: PlanSettings,
  pageable: boolean,
  columnOf: (key: Expression) => number,
): Window {
  const { syntax, range } = query;
  const keepsRows = onlyPicks(query);
  const hasOwnOrder = query.tieBreak.length === 0 || settings.isOrdered(range.origin);
  const sourceOrder = query.order.length === 0 && keepsRows && hasOwnOrder;
  const order =
    settings.ensureStableOrdering || !keepsRows
      ? withoutRepeats([...query.order, ...query.tieBreak])
      : query.order;
  const byKeyset = query.allowsKeyset && !sourceOrder && order.length > 0 && settings.ensureStableOrdering;

  const tokenOrder = (): TokenOrder => ({
    types: byKeyset ? order.map(({ expression }) => expression.type as ScalarType) : [],
    name: JSON.stringify([
      query.type.qualifiedName,
      syntax.apply?.text,
      syntax.compute?.text,
      syntax.orderby?.text,
    ]),
  });
  const { delivered, after } = syntax.skiptoken
    ? readSkipToken(syntax.skiptoken.value, tokenOrder())
    : { delivered: 0 };
  const skip = after ? 0 : Math.min((query.skip ?? 0) + delivered, Number.MAX_SAFE_INTEGER);
  const wanted = query.top === undefined ? undefined : Math.max(0, query.top - delivered);
  const window = { count: query.count, sourceOrder, order, after, skip };

  const size = pageable ? settings.pageSizeOf(query) : undefined;
  if (size === undefined || (wanted !== undefined && wanted <= size)) return { ...window, limit: wanted };
  const columns = byKeyset ? order.map(({ expression }) => columnOf(expression)) : undefined;
  const tokenAfter: Page['tokenAfter'] = ({ values }) =>
    writeSkipToken(
      { delivered: delivered + size, after: columns?.map((column) => values[column] ?? null) },
      tokenOrder(),
    );
  return {
    ...window,
    limit: size + 1,
    page: {
      size,
      columns: columns ?? [],
      tokenAfter,
      next: { skip: skip + size, top: wanted && wanted - size },
    },
  };
}

import type { Read } from '../../query/index.js';
import { orderBy, sortings, sortTerms, sourceSortings, type Sorting } from '../expressions/order.js';
import { isStructure } from '../scopes/entity-row.js';
import { Scope } from '../scopes/scope.js';
import type { Term } from '../terms/term.js';
import { allOf, anyOf } from '../text/logic.js';
import { limitClause, withinPage, type Stretch } from '../text/paging.js';
import type { Select, Variation } from '../text/select.js';
import type { Batch } from './batch.js';
import { rowsAfter } from './keyset.js';

/** The name under which a child's statement gives the ordinal of each row's parent. */
export const PARENT = 'parent';

export interface Page extends Stretch {
  readonly select: Select;
  readonly order: readonly Sorting[];
  /** See `rowsAfter`. */
  readonly after?: readonly string[];
  /** Whether an index may cover the first sort key. */
  readonly indexed: boolean;
}

export interface ChildPage extends Page {
  readonly batch: Batch;
  readonly ordinal: string;
  /** The columns that tell the rows apart. */
  readonly key: readonly string[];
  /** A check of the time for each parent, whose rows may take a scan of their table. */
  readonly inTime: () => string | undefined;
}

const ALONE: Variation['without'] = ['batch'];

export function pageOf(read: Read, scope: Scope, limit = read.limit): Page {
  const { range, sourceOrder, order, after, skip } = read;
  const keys = sortTerms(order, scope);
  const item = sourceOrder ? scope.find(range.variable) : undefined;
  // Values keep the order of their collection, as far as nothing else decides.
  const position = scope.find(scope.context.positionOf(range.variable)) as Term | undefined;
  return {
    select: scope.select,
    order: [
      ...(item && isStructure(item) ? sourceSortings(item, scope) : []),
      ...sortings(keys, scope.dialect),
      ...(position ? [{ sql: position.sql, direction: '' }] : []),
    ],
    after: after && rowsAfter(keys, after, scope.dialect),
    indexed: keys[0]?.term.column !== undefined,
    skip,
    limit,
  };
}

/** The rows of the root, or of one parent. */
export function onePage(page: Page): string {
  const { select, order, after = [], skip, limit } = page;
  if (after.length < 2 || limit === undefined || !page.indexed) {
    return (
      select.write({ conditions: conditionsOf(page), without: ALONE }) + orderBy(order) + limitClause(page)
    );
  }
  // No database walks an index for `a < ? OR a IS NULL`, so each side takes its own first rows.
  const merged = selected(page, 'page');
  const parts = after.map((part, index) => {
    const rows = select.write({ conditions: [...select.conditions, part], without: ALONE });
    return `SELECT * FROM (${rows}${orderBy(order)}${limitClause({ skip: 0, limit: skip + limit })}) part${index}`;
  });
  return `SELECT * FROM (${parts.join(' UNION ALL ')}) page${orderBy(merged)}${limitClause(page)}`;
}

/** The ways to read the rows of many parents. Those of each parent come in their order. */
export const MANY_PAGES = {
  /** Where there is nothing to cut off. */
  whole(page: ChildPage): string {
    const items = `${page.select.itemList()}, ${page.ordinal} AS ${PARENT}`;
    return page.select.write({ items, conditions: conditionsOf(page) }) + orderBy(page.order);
  },

  lateral(page: ChildPage): string {
    const order = orderBy(selected(page, 'own'));
    const from = `${page.batch.table()} CROSS JOIN LATERAL (${onePage(page)}) own`;
    return `SELECT own.*, ${page.ordinal} AS ${PARENT} FROM ${from}${order}`;
  },

  /** A subquery finds the keys of each parent's page. Its aliases hide those of the same name around it. */
  keys(page: ChildPage): string {
    const { select, order } = page;
    const key = page.key.join(', ');
    const keys = select.write({ items: key, conditions: conditionsOf(page), without: ALONE });
    const conditions = [allOf([page.inTime(), `(${key}) IN (${keys}${orderBy(order)}${limitClause(page)})`])];
    const items = `${select.itemList()}, ${page.ordinal} AS ${PARENT}`;
    return select.write({ items, conditions, without: ['junction'] }) + orderBy(order);
  },

  window(page: ChildPage): string {
    const number = `ROW_NUMBER() OVER (PARTITION BY ${page.ordinal}${orderBy(page.order)})`;
    const items = `${page.select.itemList()}, ${page.ordinal} AS ${PARENT}, ${number} AS place`;
    const rows = page.select.write({ items, conditions: conditionsOf(page) });
    return `SELECT * FROM (${rows}) own WHERE ${withinPage('own.place', page)} ORDER BY own.place`;
  },
};

function conditionsOf({ select, after }: Page): readonly string[] {
  return after ? [...select.conditions, anyOf(after)] : select.conditions;
}

/** Selects the sort keys, and gives the order for a SELECT that reads them under `alias`. */
function selected({ select, order }: Page, alias: string): Sorting[] {
  return order.map(({ sql, direction }) => ({ sql: `${alias}.${select.item(sql)}`, direction }));
}

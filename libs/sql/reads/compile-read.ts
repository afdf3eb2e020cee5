import { onlyPicks, type Read, type Row } from '../../query/index.js';
import { placeOf } from '../documents/place.js';
import { openRange } from '../expressions/ranges.js';
import { storedOf } from '../expressions/structures.js';
import { compileJsonRead } from '../json/json-read.js';
import type { Context } from '../scopes/context.js';
import { isStructure, type Binding } from '../scopes/entity-row.js';
import { Scope } from '../scopes/scope.js';
import type { Stage } from '../steps/stage.js';
import { applySteps } from '../steps/steps.js';
import { hasSlot } from '../text/marks.js';
import { limitClause } from '../text/paging.js';
import { Select } from '../text/select.js';
import { Batch } from './batch.js';
import { selectColumns, type Fetched, type Reader } from './output.js';
import { MANY_PAGES, onePage, pageOf, PARENT, type Page } from './pages.js';
import { compileValueRead, type ValueRead } from './value-read.js';

/** The name under which a count is given. */
export const TOTAL = 'total';

/** The statements of a read, with marks. They are written when it is known how many parents there are. */
export interface CompiledRead {
  readonly read: Read;
  readonly batch?: Batch;
  /** Whether a single parent can do without the batch. */
  readonly canBeAlone: boolean;
  readonly count?: (alone: boolean) => string;
  /** `cap` is the most rows of all parents together that are of use. */
  readonly rows?: (alone: boolean, cap?: number) => string;
  readonly columns: readonly Reader[];
  readonly children: readonly (CompiledRead | ValueRead)[];
  /** Takes the place of columns and children, where the database has written the rows as JSON. */
  readonly rowsIn?: (found: readonly Fetched[]) => Row[];
}

/** Compiles the children too, so that what a query is refused for never depends on the rows. */
export function compileRead(read: Read, context: Context, batch?: Batch): CompiledRead {
  const asJson = context.json?.read === read && compileJsonRead(context.json, context, batch);
  if (asJson) return asJson;

  const first: Stage = batch?.open() ?? { scope: new Scope(context, new Select()) };
  const item = openRange(read.range, first.scope, batch?.ownerOf(read.range, first.scope.select));
  const stage = applySteps(read.steps, first);
  const { scope } = stage;
  // Taken now, it is spared the joins that only the order and the columns need.
  const counted = read.count ? scope.select.snapshot() : undefined;

  const page = pageOf(read, scope);
  const columns = selectColumns(read, scope);
  const children = read.children.map(
    (child) => compileValueRead(child, scope) ?? compileRead(child, context, new Batch(scope)),
  );
  const isPlain = onlyPicks(read);

  function count(alone: boolean): string {
    const select = counted as Select;
    if (alone || !stage.parent) return countOf(select);
    return `${select.write({ items: `${stage.parent.ordinal.sql} AS ${PARENT}, COUNT(*) AS ${TOTAL}` })} GROUP BY 1`;
  }

  function rows(alone: boolean, cap?: number): string {
    if (alone || !stage.parent)
      return onePage(cap !== undefined && cap < (page.limit ?? Infinity) ? { ...page, limit: cap } : page);
    const key = isPlain ? keyOf(item, scope) : [];
    const way = wayFor(read, page, isPlain, key.length > 0, scope);
    const ordinal = stage.parent.ordinal.sql;
    const inTime = (): string | undefined => context.timeCheck(() => ordinal);
    const all = MANY_PAGES[way]({ ...page, batch: stage.parent.batch, ordinal, key, inTime });
    return all + limitClause({ skip: 0, limit: cap });
  }

  return {
    read,
    batch,
    canBeAlone: isPlain,
    count: counted && count,
    rows: read.limit === 0 ? undefined : rows,
    columns,
    children,
  };
}

/** The count of the root's rows, or of one parent's. */
export function countOf(select: Select): string {
  return select.write({ items: `COUNT(*) AS ${TOTAL}`, without: ['batch'] });
}

function keyOf(item: Binding, scope: Scope): string[] {
  if (!isStructure(item) || item.path.length > 0 || placeOf(item)) return [];
  return item.row.source.mapping.key.map((column) => storedOf(item.row, column, scope).sql);
}

function wayFor(
  read: Read,
  page: Page,
  isPlain: boolean,
  hasKey: boolean,
  scope: Scope,
): keyof typeof MANY_PAGES {
  const { origin } = read.range;
  const isSingle = isPlain && origin.kind === 'property' && !origin.property.isCollection;
  if (read.skip === 0 && (read.limit === undefined || isSingle)) return 'whole';
  const { perParent } = scope.dialect;
  // In SQLite, the ORDER BY of a subquery cannot see the tables around it.
  const keysWork = hasKey && !page.order.some(({ sql }) => hasSlot(sql));
  return isPlain && (perParent !== 'keys' || keysWork) ? perParent : 'window';
}

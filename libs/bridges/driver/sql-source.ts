import { described, type QuerySource } from '../tables/described.js';
import { checkKeys } from '../tables/table-data.js';

const TEXTS_AND_COMMENTS = /'[^']*'|"[^"]*"|`[^`]*`|--.*|\/\*[^]*?\*\//g;

/** Whether it has an ORDER BY that is in no brackets. */
function isSorted(sql: string): boolean {
  let depth = 0;
  for (const [token] of sql.replace(TEXTS_AND_COMMENTS, ' ').matchAll(/[()]|\border\s+by\b/gi)) {
    if (token === '(') depth++;
    else if (token === ')') depth--;
    else if (depth === 0) return true;
  }
  return false;
}

/**
 * A SELECT of the app's own, with the driver's placeholders. It must give each entity once, with all the columns of
 * its table. A database forgets the order of a subquery, so that is given as `orderBy`.
 */
export function sqlSource(
  sql: string,
  parameters: readonly unknown[] = [],
  orderBy: readonly { readonly column: string; readonly descending?: boolean }[] = [],
): QuerySource {
  if (typeof sql !== 'string' || !Array.isArray(parameters))
    throw new TypeError('sqlSource takes a SELECT and the list of its parameters.');
  if (orderBy.length === 0 && isSorted(sql))
    throw new TypeError(
      "The ORDER BY of an sqlSource would be lost. Give it as the third argument, 'orderBy', too.",
    );
  for (const item of orderBy) checkKeys(item, ['column', 'descending'], 'The orderBy of sqlSource');
  const order = orderBy.map(({ column, descending = false }) => ({ column, descending }));
  return described({ kind: 'sql', query: { sql, parameters, order } });
}

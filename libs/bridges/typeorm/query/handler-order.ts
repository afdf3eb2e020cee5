import type { SqlOrder } from '../../../sql/index.js';
import type { Builder } from '../recognition.js';

export interface OrderItem extends SqlOrder {
  /** What is sorted by, as the builder would take it in a `select`. */
  readonly expression: string;
}

/** The builder's ORDER BY, or that of its entity, with a column name for each item. */
export function orderOf(builder: Builder): OrderItem[] {
  return Object.entries(builder.expressionMap.allOrderBys).map(([criterion, direction], index) => {
    const { order, nulls } =
      typeof direction === 'string' ? { order: direction, nulls: undefined } : direction;
    return {
      expression: expressionFor(criterion, builder),
      column: `odata_order${index}`,
      descending: order.toUpperCase() === 'DESC',
      nulls: nulls && (/first/i.test(nulls) ? 'first' : 'last'),
    };
  });
}

/** An ORDER BY may use the name of something selected, which another item of the SELECT cannot. */
function expressionFor(criterion: string, { expressionMap: { selects, aliases } }: Builder): string {
  const name = criterion.replace(/^["`](.*)["`]$/, '$1');
  const selected = selects.find(({ aliasName }) => aliasName === name);
  if (selected) return selected.selection;
  for (const alias of aliases.filter(
    ({ hasMetadata, name: prefix }) => hasMetadata && name.startsWith(`${prefix}_`),
  )) {
    const column = alias.metadata.findColumnWithDatabaseName(name.slice(alias.name.length + 1));
    if (column) return `${alias.name}.${column.propertyPath}`;
  }
  return criterion;
}

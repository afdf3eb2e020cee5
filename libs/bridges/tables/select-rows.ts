import { storedPath, type StructuredType } from '../../edm/index.js';
import {
  quoted,
  type SqlColumn,
  type SqlConnection,
  type SqlMapping,
  type SqlSource,
} from '../../sql/index.js';
import { firstRows, rowsByKey } from '../repeated-rows.js';
import type { StoredTable } from './catalog.js';
import { cannotRead, type HandlerSelect, ONE_TABLE, type Operand } from './handler-select.js';

type Contents = Pick<SqlSource, 'mapping' | 'isOrdered' | 'rows' | 'withheld'>;

/** The name of each column that a handler has left out. */
const WITHHELD = 'odata_withheld';

/** A handler's select as one that gives each entity once, with all the columns of its table and what it computes. */
export function contentsOf(
  select: HandlerSelect,
  type: StructuredType,
  whole: SqlMapping,
  table: StoredTable,
  dialect: SqlConnection['dialect'],
): Contents {
  const columnOf = ({ column }: Operand): SqlColumn | undefined =>
    column === undefined ? undefined : table.column(column);
  const outputs = [...select.outputs.values()];
  if (!select.isWhole && !outputs.some(columnOf))
    throw cannotRead('selects no column of its table', ONE_TABLE);
  const computed = outputs.filter((output) => !columnOf(output));
  const essential = essentialPaths(type);

  const mapping: SqlMapping = {
    ...whole,
    column(owner, path) {
      const own = whole.column(owner, path);
      const name = select.namesOf(path, own?.name).find((each) => select.outputs.has(each));
      const output = name === undefined ? undefined : select.outputs.get(name);
      if (!output) return select.isWhole || essential.has(path) ? own : own && { ...own, name: WITHHELD };
      const column = columnOf(output) ?? { name: `odata_value${computed.indexOf(output)}`, nullable: true };
      return column.name === own?.name ? own : { ...column, ...output.hint };
    },
  };
  const common = { mapping, isOrdered: select.order.length > 0, withheld: new Set([WITHHELD]) };
  if (select.isBare && computed.length === 0) return { ...common, rows: { table: select.table } };

  const order = select.order.map(({ descending, nulls }, at) => ({
    column: `odata_order${at}`,
    descending,
    nulls,
  }));
  const extras = [
    ...computed.map(({ expression }, at) => [expression, `odata_value${at}`] as const),
    ...select.order.map(({ expression }, at) => [expression, `odata_order${at}`] as const),
  ];
  // Under their own names, the columns could meet one that the handler has given to something else.
  const aliasOf = ({ name }: SqlColumn): string =>
    `odata_column${table.columns.findIndex((each) => each.name === name)}`;
  const { sql, parameters } = select.render([
    ...table.columns.map((column) => [select.columnNamed(column.name), aliasOf(column)] as const),
    ...extras,
  ]);
  const own = ({ name }: SqlColumn): string => quoted(dialect, name);
  const items = [
    ...table.columns.map((each) => `${aliasOf(each)} AS ${own(each)}`),
    ...extras.map(([, alias]) => alias),
  ];
  const rows = (text: string): Contents => ({ ...common, rows: { sql: text, parameters, order } });
  if (!select.hasJoins) return rows(`SELECT ${items.join(', ')} FROM (${sql}\n) selected`);

  const key = keyOf(type, whole, table);
  const query = { sql, key: key.map(aliasOf), order };
  const sortedBy = select.order.flatMap((item) => columnOf(item) ?? []);
  if (table.key.length === 0 || select.hasCommonTables || sortedBy.length < extras.length)
    return rows(firstRows(query, items));
  const list = [...table.columns.map(own), ...sortedBy.map((each, at) => `${own(each)} AS odata_order${at}`)];
  return rows(rowsByKey(query, { from: quoted(dialect, ...select.table), key: key.map(own), items: list }));
}

/** The key, and a version without which an ETag would be wrong. */
function essentialPaths(type: StructuredType): Set<string> {
  if (type.kind !== 'entity') return new Set();
  const marked = type.etag?.properties ?? [];
  const isAll = [...type.properties.values()].every(
    (one) => one.kind === 'navigation' || marked.includes(one),
  );
  return new Set([...type.key, ...(isAll ? [] : marked)].map((property) => storedPath(property).join('.')));
}

/** A view has no key but that of the model. */
function keyOf(type: StructuredType, mapping: SqlMapping, table: StoredTable): readonly SqlColumn[] {
  if (table.key.length > 0) return table.key;
  const parts = type.kind === 'entity' ? type.key : [];
  const key = parts.flatMap((part) => mapping.column(type.class, storedPath(part).join('.')) ?? []);
  return key.length > 0 && key.length === parts.length ? key : table.columns;
}

import {
  Column,
  getTableName,
  is,
  noopDecoder,
  SQL,
  sql,
  StringChunk,
  Subquery,
  Table,
  View,
  type SQLWrapper,
} from 'drizzle-orm';
import {
  cannotRead,
  checkSortText,
  ONE_TABLE,
  splitDirection,
  type Direction,
  type HandlerSelect,
  type Operand,
} from '../tables/handler-select.js';
import { fieldsOf, hintOf, namesOf } from './drizzle-tables.js';
import type { Select } from './internals.js';

const isLeaf = (field: unknown): boolean =>
  is(field, Column) || is(field, SQL) || is(field, SQL.Aliased) || is(field, Subquery);

export function takeApart({ config, dialect }: Select): Omit<HandlerSelect, 'link'> {
  const { table, fields, ...clauses } = config;
  if (!(is(table, Table) || is(table, View)) || config.setOperators.length > 0)
    throw cannotRead('selects from a subquery, or is a union', ONE_TABLE);
  const { name, alias } = namesOf(table);
  const isMain = (field: unknown): field is Column =>
    is(field, Column) && getTableName(field.table) === alias;

  function operandOf(field: unknown): Operand {
    if (is(field, Column))
      return {
        expression: field,
        column: isMain(field) ? dialect.casing.getColumnCasing(field) : undefined,
        hint: hintOf(field),
      };
    if (!is(field, SQL.Aliased)) return { expression: field, hint: decoderOf(field) };
    // That of a subquery or a view is known only by its name.
    const isOuter = (field as { isSelectionField?: boolean }).isSelectionField;
    return isOuter
      ? { expression: field, column: field.fieldAlias, hint: decoderOf(field.sql) }
      : { expression: field.sql, hint: decoderOf(field.sql) };
  }

  /** With a join, the table's own columns are a member of each row. */
  function leavesOf(selection: object, prefix: string): [string, unknown][] {
    return Object.entries(selection).flatMap(([key, field]: [string, unknown]): [string, unknown][] => {
      if (isLeaf(field)) return [[prefix + key, field]];
      const members = is(field, Table) || is(field, View) ? fieldsOf(field) : (field as object);
      const own = fieldsOf(table as Table);
      const isRow = Object.keys(own).every((each) => {
        const member: unknown = Reflect.get(members, each);
        return is(own[each], Column) ? isMain(member) : member !== undefined;
      });
      return leavesOf(members, isRow && prefix === '' ? '' : `${prefix}${key}.`);
    });
  }

  const leaves = leavesOf(fields, '');
  // The columns of a joined table belong to no field. Its entities come through its own door.
  const joined = new Set((config.joins ?? []).map((join) => `${(join as { alias?: string }).alias ?? ''}.`));
  const outputs = leaves.filter(([path]) => !joined.has(path.slice(0, path.indexOf('.') + 1)));
  const named = leaves.flatMap(([, field]): SQL.Aliased[] => (is(field, SQL.Aliased) ? [field] : []));
  const order = (config.orderBy ?? []).map((item) => {
    const [sorted, direction] = sortOf(item);
    const meant =
      typeof sorted === 'string'
        ? (named.find(({ fieldAlias }) => fieldAlias === sorted.replace(/^["`](.*)["`]$/, '$1')) ??
          sql.raw(sorted))
        : sorted;
    return { ...operandOf(meant), ...direction };
  });
  const picksByOrder =
    [config.limit, config.offset].some((each) => each !== undefined) || typeof config.distinct === 'object';
  return {
    table: name,
    isWhole: false,
    outputs: new Map(outputs.map(([path, field]) => [path, operandOf(field)])),
    order,
    hasJoins: joined.size > 0,
    hasCommonTables: Boolean(config.withList?.length),
    isBare: Object.values<unknown>(clauses).every(
      (clause) => clause === undefined || (Array.isArray(clause) && clause.length === 0),
    ),
    namesOf: (path) => [path],
    columnNamed: (column) => sql`${sql.identifier(alias)}.${sql.identifier(column)}`,
    render(items) {
      // Wrapped, a column keeps the name of its table, which a correlated subquery needs.
      const added = items.map(([expression, as]) => sql`${sql`${expression as SQLWrapper}`}`.as(as));
      const fieldsFlat = [...added, ...named].map((field) => ({ path: [field.fieldAlias], field }));
      const orderBy = picksByOrder ? config.orderBy : undefined;
      const query = dialect.sqlToQuery(dialect.buildSelectQuery({ ...config, fieldsFlat, orderBy }));
      return { sql: query.sql, parameters: query.params };
    },
  };
}

/** For `mapWith`. A plain conversion is what the property's type does anyway. */
function decoderOf(field: unknown): Operand['hint'] {
  const { decoder = noopDecoder } = field as {
    decoder?: { mapFromDriverValue: (value: unknown) => unknown };
  };
  if (is(decoder, Column)) return hintOf(decoder);
  if (
    decoder === noopDecoder ||
    [Number, String, Boolean, BigInt].some((plain) => plain === decoder.mapFromDriverValue)
  )
    return undefined;
  return {
    transformer: {
      from: (stored): unknown => (stored === null ? null : decoder.mapFromDriverValue(stored)),
      to: () => undefined,
    },
  };
}

/** What is sorted by, as a string if it is all text, and the direction at its end. */
function sortOf(item: unknown): [unknown, Direction] {
  if (!is(item, SQL)) return [item, { descending: false }];
  const chunks = item.queryChunks.filter((chunk) => !is(chunk, StringChunk) || chunk.value.join('') !== '');
  const last = chunks.at(-1);
  const [rest, direction] = splitDirection(is(last, StringChunk) ? last.value.join('') : '');
  if (is(last, StringChunk)) chunks.splice(-1, 1, ...(rest.trim() === '' ? [] : [new StringChunk(rest)]));
  checkSortText(chunks.map((chunk) => (is(chunk, StringChunk) ? chunk.value.join('') : '?')).join(''));
  const [only] = chunks;
  if (chunks.length !== 1) return [new SQL(chunks), direction];
  if (is(only, StringChunk)) return [only.value.join('').trim(), direction];
  // As in sql`${desc(column)} nulls last`.
  const [inner, own] = sortOf(only);
  return [inner, { descending: direction.descending || own.descending, nulls: direction.nulls ?? own.nulls }];
}

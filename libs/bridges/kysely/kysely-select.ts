import {
  AliasNode,
  ColumnNode,
  createQueryId,
  IdentifierNode,
  type OperationNode,
  type OrderByItemNode,
  type QueryExecutor,
  RawNode,
  ReferenceNode,
  SelectAllNode,
  SelectionNode,
  type SelectQueryNode,
  TableNode,
} from 'kysely';
import {
  cannotRead,
  checkSortText,
  type Direction,
  type HandlerSelect,
  ONE_TABLE,
  type Operand,
  splitDirection,
} from '../tables/handler-select.js';

export function nameOfTable({ table: { schema, identifier } }: TableNode): string[] {
  return schema ? [schema.name, identifier.name] : [identifier.name];
}

/** The node has been through the plugins, so its names are the database's. */
export function takeApart(
  node: SelectQueryNode,
  executor: QueryExecutor,
): Omit<HandlerSelect, 'link' | 'namesOf'> {
  const { kind, from, selections = [], ...clauses } = node;
  const [first, ...others] = from?.froms ?? [];
  const table = first && AliasNode.is(first) ? first.node : first;
  if (!first || !table || !TableNode.is(table) || node.setOperations?.length)
    throw cannotRead('selects from a subquery, or is a union', ONE_TABLE);
  if (node.explain) throw cannotRead('is to be explained', 'Return the select itself.');
  const alias = aliasOf(first) ?? table.table.identifier.name;
  const isMain = (owner: TableNode | undefined): boolean => !owner || owner.table.identifier.name === alias;
  const operandOf = (expression: OperationNode): Operand => {
    const column = ReferenceNode.is(expression) && isMain(expression.table) ? expression.column : expression;
    return { expression, column: ColumnNode.is(column) ? column.column.name : undefined };
  };

  const outputs = new Map<string, Operand>();
  let isWhole = false;
  for (const { selection } of selections) {
    const selected = ReferenceNode.is(selection) ? selection.column : selection;
    if (AliasNode.is(selection)) outputs.set(aliasOf(selection) ?? '', operandOf(selection.node));
    else if (ColumnNode.is(selected)) outputs.set(selected.column.name, operandOf(selection));
    else if (SelectAllNode.is(selected)) isWhole ||= !ReferenceNode.is(selection) || isMain(selection.table);
  }

  const order = (node.orderBy?.items ?? []).map((item) => {
    const [sorted, direction] = sortOf(item);
    const operand = outputs.get(bareName(sorted) ?? '') ?? operandOf(sorted);
    const collated =
      item.collation && RawNode.create(['', ' ', ''], [operand.expression as OperationNode, item.collation]);
    return { ...(collated ? { expression: collated } : operand), ...direction };
  });
  const picksByOrder =
    [node.limit, node.offset, node.fetch, node.distinctOn, node.endModifiers].some(Boolean) ||
    node.frontModifiers?.some(({ rawModifier }) => rawModifier);
  const owner = AliasNode.is(first) ? TableNode.create(alias) : table;
  return {
    table: nameOfTable(table),
    isWhole,
    outputs,
    order,
    hasJoins: others.length > 0 || Boolean(node.joins?.length),
    hasCommonTables: node.with !== undefined,
    isBare: others.length === 0 && Object.values<unknown>(clauses).every((clause) => clause === undefined),
    columnNamed: (name) => ReferenceNode.create(ColumnNode.create(name), owner),
    render(items) {
      const added = items.map(([expression, name]) =>
        SelectionNode.create(AliasNode.create(expression as OperationNode, IdentifierNode.create(name))),
      );
      // A name that is selected is what an ORDER BY means by it, however many tables have such a column.
      const named = selections.filter(({ selection }) => {
        return !SelectAllNode.is(ReferenceNode.is(selection) ? selection.column : selection);
      });
      const orderBy = picksByOrder ? node.orderBy : undefined;
      return executor.compileQuery(
        { ...node, kind, selections: [...added, ...named], orderBy },
        createQueryId(),
      );
    },
  };
}

function aliasOf(node: OperationNode): string | undefined {
  return AliasNode.is(node) && IdentifierNode.is(node.alias) ? node.alias.name : undefined;
}

/** For what may be the name of something selected. */
function bareName(node: OperationNode): string | undefined {
  if (RawNode.is(node))
    return node.parameters.length > 0
      ? undefined
      : node.sqlFragments
          .join('')
          .trim()
          .replace(/^["`](.*)["`]$/, '$1');
  const column = ReferenceNode.is(node) && !node.table ? node.column : node;
  return ColumnNode.is(column) ? column.column.name : undefined;
}

/** The direction may be the item's own, or the end of its raw SQL. */
function sortOf({ orderBy, direction, nulls }: OrderByItemNode): [OperationNode, Direction] {
  const given = direction && RawNode.is(direction) ? direction.sqlFragments.join('?') : '';
  const tail = RawNode.is(orderBy) ? (orderBy.sqlFragments.at(-1) ?? '') : '';
  const [rest, found] = splitDirection(`${tail} ${given}${nulls ? ` nulls ${nulls}` : ''}`);
  if (!RawNode.is(orderBy)) {
    if (rest.trim() !== '') throw cannotRead(`is sorted '${given}'`, "Use 'asc' or 'desc'.");
    return [orderBy, found];
  }
  const fragments = [...orderBy.sqlFragments.slice(0, -1), rest];
  checkSortText(fragments.join('?'));
  const [only] = orderBy.parameters;
  const isWrapper = only && orderBy.parameters.length === 1 && fragments.join('').trim() === '';
  return [isWrapper ? only : RawNode.create(fragments, orderBy.parameters), found];
}

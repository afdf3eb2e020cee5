import { isScalarType, type ScalarType, type StructuralProperty } from '../../edm/index.js';
import type { ComputeItemSyntax, ExpressionSyntax, Located, OrderItemSyntax } from '../../uri/index.js';
import type { Expression, SortKey } from '../tree/expression.js';
import { propertyOf } from '../tree/nodes.js';
import type { Step } from '../tree/step.js';
import { changed, fault, note, type Context } from './context/context.js';
import { formOf, withMember, type DynamicValue, type Operand, type Scope } from './context/scope.js';
import { propertiesOf } from './context/visibility.js';
import { folded, inEachType, requireComparable, scalarTypeOf } from './expressions/coercion.js';
import { bindWhole } from './expressions/expressions.js';

/** The rows of a collection at one point on their way through the options. */
export interface RowSet {
  readonly scope: Scope;
  readonly steps: readonly Step[];
  readonly order: readonly SortKey[];
  readonly tieBreak: readonly SortKey[];
  /** Whether no two rows agree on `tieBreak`. */
  readonly unique: boolean;
}

export const ascending = (expression: Expression): SortKey => ({ expression, descending: false });

/** Entities are told apart by their key. The items of a structural collection keep the order they have. */
export function rowsOf(item: Operand, context: Context): RowSet {
  const { expression, via } = item;
  const { type } = expression;
  const keyless = (): StructuralProperty[] =>
    [...propertiesOf(via ? undefined : item, context).values()]
      .flatMap((p) =>
        p.kind === 'structural' && !p.isCollection && isScalarType(p.type) && p.type.family !== 'json'
          ? [p]
          : [],
      )
      .sort((a, b) => (a.name < b.name ? -1 : 1));
  const parts = type.kind === 'entity' ? type.key : keyless();
  const tieBreak = parts.map((property) => ascending(propertyOf(expression, property)));
  return { scope: [formOf(item)], steps: [], order: [], tieBreak, unique: type.kind === 'entity' };
}

export function then(rows: RowSet, ...steps: readonly Step[]): RowSet {
  return { ...rows, steps: [...rows.steps, ...steps] };
}

/** The context in which bare names are those of these rows. At the top level, so is `$it`. */
export function among({ scope }: Pick<RowSet, 'scope'>, context: Context): Context {
  return changed(context, { self: scope, it: context.nested ? context.it : scope });
}

export interface BoundValue extends DynamicValue {
  readonly type: ScalarType;
}

/** Binds a scalar that will be known by another name, keeping what that name must answer for. */
export function bindValue(syntax: ExpressionSyntax, context: Context, what: string): BoundValue {
  return recording(context, () => {
    const operand = bindWhole(syntax, context);
    scalarTypeOf(operand, context, syntax, what);
    return operand.expression;
  });
}

export function recording({ findings }: Context, bind: () => Expression): BoundValue {
  const [mark, before] = [findings.uses.length, findings.nodes];
  findings.deepest = 0;
  const expression = bind();
  const [sources, nodes] = [findings.propertiesSince(mark), findings.nodes - before];
  return {
    kind: 'value',
    expression,
    type: expression.type as ScalarType,
    sources,
    nodes,
    depth: findings.deepest,
    declared: false,
  };
}

export function computed(rows: RowSet, items: readonly ComputeItemSyntax[], outer: Context): RowSet {
  let { scope } = rows;
  for (const item of items) {
    const context = { ...among({ scope }, outer), purpose: 'select' as const };
    requireNewName(item.alias, scope, context, item);
    const value = bindValue(item.expression, context, 'A computed property');
    scope = scope.map((form) => withMember(form, [item.alias], value));
  }
  return { ...rows, scope };
}

/** Each new member copies those before it. */
const MAX_MEMBERS = 500;

export function requireNewName(name: string, scope: Scope, context: Context, at: Located): void {
  if (scope.some(({ members }) => members.size >= MAX_MEMBERS)) {
    throw fault(context, at, 'LimitExceeded', `A row has more than ${MAX_MEMBERS} computed properties`);
  }
  if (scope.some(({ instance, members }) => members.has(name) || propertiesOf(instance, context).has(name))) {
    throw fault(
      context,
      at,
      'InvalidQueryOption',
      `The name '${name}' is already taken`,
      'Choose another alias.',
    );
  }
}

export function ordered(rows: RowSet, items: readonly OrderItemSyntax[], outer: Context): RowSet {
  const context = changed(among(rows, outer), { purpose: 'orderby' });
  note(context, items.at(-1) ?? { position: 0 }, { kind: 'terms', count: items.length });
  const keys = items.flatMap(({ expression: syntax, descending }) =>
    inEachType(bindWhole(syntax, context)).map((operand) => {
      scalarTypeOf(operand, context, syntax, 'Sorting');
      requireComparable(operand.expression, context, syntax, 'Sorting');
      return { expression: folded(operand.expression, context), descending };
    }),
  );
  return { ...rows, order: [...keys.filter((key) => key.expression.kind !== 'literal'), ...rows.order] };
}

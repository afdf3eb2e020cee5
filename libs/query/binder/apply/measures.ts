import { Edm, isScalarType, quote, type ScalarType } from '../../../edm/index.js';
import type { AggregateSyntax, Located, NameStep, StepSyntax } from '../../../uri/index.js';
import type { Expression, Range } from '../../tree/expression.js';
import { call, convert, isPresent, literal, onlyWhen, orZero } from '../../tree/nodes.js';
import type { Aggregate } from '../../tree/step.js';
import { type Context, fault, notBuilt, note } from '../context/context.js';
import { type Cursor, single, singleOf } from '../context/cursor.js';
import { findMember, findProperty, noteCount } from '../context/names.js';
import type { Operand, RowForm } from '../context/scope.js';
import { isNumber, requireComparable, scalarTypeOf } from '../expressions/coercion.js';
import { bindWhole } from '../expressions/expressions.js';
import { readAs } from '../paths/dynamic-properties.js';
import { wholeKeyOf } from '../paths/identities.js';
import { advance } from '../paths/member-paths.js';
import { sharedForm } from '../paths/row-paths.js';

/** How a measure's path leads from a row to the values (Data Aggregation 3.2.1.1). */
interface Route {
  /** The collections up to the last entity on the path. */
  readonly joins: readonly Range[];
  /** The key of that entity, since each counts once. */
  readonly distinctBy: readonly Expression[];
  /** The collections after it. */
  readonly within: readonly Range[];
}

/** What one item of `aggregate` measures. */
export interface Measure extends Route {
  readonly value: Expression;
  /** The aggregates to take of the value, and how they make the result. */
  readonly methods: readonly Aggregate['method'][];
  readonly result: (...aggregates: Expression[]) => Expression;
}

const DIRECT: Route = { joins: [], distinctBy: [], within: [] };
const ONE = literal(Edm.Int32, 1);

export function typeOfAggregate(method: Aggregate['method'], operand: ScalarType): ScalarType {
  if (method === 'count' || method === 'countdistinct') return Edm.Int64;
  if (method !== 'sum') return operand;
  return operand.family === 'integer' ? Edm.Int64 : operand.family === 'float' ? Edm.Double : operand;
}

function average(sum: Expression, count: Expression): Expression {
  if (sum.type === Edm.Double) return call('divbyDouble', sum, convert(count, Edm.Double));
  if (sum.type === Edm.Duration) return call('divDuration', sum, convert(count, Edm.Decimal));
  return call('divbyDecimal', convert(sum, Edm.Decimal), convert(count, Edm.Decimal));
}

const asIs = (aggregate: Expression): Expression => aggregate;

/** A count is a decimal (Data Aggregation 3.2.1.3.5 and 3.2.1.4). */
const asCount = (count: Expression): Expression => convert(count, Edm.Decimal);

export function bindMeasure(syntax: AggregateSyntax, context: Context): Measure {
  const { expression, method } = syntax;
  const steps = expression.kind === 'path' ? expression.steps : [];
  const counts = method === undefined && steps.at(-1)?.kind === 'count';
  if (counts && steps.length === 1) return { ...DIRECT, value: ONE, methods: ['count'], result: asCount };
  const walked = walkThrough(counts && !hasOptions(steps) ? steps.slice(0, -1) : steps, context, syntax);
  const { operand: found, ...route } = walked ?? { ...DIRECT, operand: bindWhole(expression, context) };
  const addsUp = found.isUntyped && (method === 'sum' || method === 'average');
  const operand = addsUp ? { expression: readAs(found, 'number') } : found;
  const value = operand.expression;

  // Any other count, such as `Sales/$filter(…)/$count`, is one for each row.
  if (counts && !walked) return { ...route, value, methods: ['sum'], result: (sum) => asCount(orZero(sum)) };
  if (counts || (method === 'countdistinct' && value.type.kind === 'entity' && route.distinctBy.length > 0)) {
    if (operand.via) noteCount(context, syntax, operand);
    const counted = isScalarType(value.type) ? value : onlyWhen(isPresent(value), ONE);
    return { ...route, value: counted, methods: ['count'], result: asCount };
  }
  if (method === undefined)
    throw fault(
      context,
      syntax,
      'InvalidQueryOption',
      'An aggregate needs a method',
      "Add 'with sum' or another.",
    );
  if (method.includes('.')) throw notBuilt(context, syntax, `The method ${quote(method)}`);
  const type = scalarTypeOf(operand, context, syntax, `'${method}'`);
  if (method === 'min' || method === 'max') requireComparable(value, context, syntax, `'${method}'`);
  if (method === 'min' || method === 'max' || method === 'countdistinct') {
    return {
      ...route,
      distinctBy: [],
      value,
      methods: [method],
      result: method === 'countdistinct' ? asCount : asIs,
    };
  }
  if (!isNumber(type) && type !== Edm.Duration) {
    throw fault(context, syntax, 'TypeMismatch', `'${method}' needs numbers, not ${type.qualifiedName},`);
  }
  return method === 'sum'
    ? { ...route, value, methods: ['sum'], result: asIs }
    : { ...route, value, methods: ['sum', 'count'], result: average };
}

function hasOptions(steps: readonly StepSyntax[]): boolean {
  return steps.some((step) => step.kind === 'count' && step.options);
}

/** Follows a plain path, into collections too. Anything else is an ordinary expression. */
function walkThrough(
  steps: readonly StepSyntax[],
  context: Context,
  at: Located,
): (Route & { operand: Operand }) | undefined {
  const isPlain = steps.length > 0 && steps.every((step) => step.kind === 'name' && !/^[$@]/.test(step.name));
  const form = isPlain ? startOf(steps[0] as NameStep, context) : undefined;
  if (!form) return undefined;

  const [joins, within]: [Range[], Range[]] = [[], []];
  let distinctBy: Expression[] = [];
  let cursor: Cursor = { kind: 'single', form };
  for (const step of steps) {
    cursor = advance(cursor, step, context);
    if (cursor.kind === 'collection') {
      within.push(cursor.range);
      note(context, step, { kind: 'lambda', name: 'aggregate', depth: joins.length + within.length });
      cursor = single(cursor.item);
    }
    const reached = cursor.kind === 'single' ? cursor.form.instance : undefined;
    if (reached?.via && reached.expression.type.kind === 'entity') {
      joins.push(...within.splice(0));
      distinctBy = wholeKeyOf(reached).filter(({ kind }) => kind !== 'literal');
    }
  }
  return { operand: singleOf(cursor, context, at), joins, distinctBy, within };
}

/** After `concat`, a path into a structure is followed in the rows that have it. */
function startOf(step: NameStep, context: Context): RowForm | undefined {
  const { self } = context;
  if (self.length === 1) return self[0];
  const having = self.filter(
    (form) => findMember(form, step.name, context) ?? findProperty(form.instance, step.name, context),
  );
  const isValue = having.some((form) => findMember(form, step.name, context)?.[1].kind === 'value');
  return isValue ? undefined : sharedForm(having, step, context);
}

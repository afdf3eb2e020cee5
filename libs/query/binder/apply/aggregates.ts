import { Edm, quote, type ScalarType } from '../../../edm/index.js';
import type { AggregateSyntax, PathSyntax } from '../../../uri/index.js';
import type { Expression, Range } from '../../tree/expression.js';
import { call, convert, literal, propertyOf } from '../../tree/nodes.js';
import type { Aggregate } from '../../tree/step.js';
import { scalarTypeOf } from '../expressions/coercion.js';
import { type Context, fault, notBuilt, note } from '../context/context.js';
import { bindWhole } from '../expressions/expressions.js';
import { advance, type Cursor, single, singleOf } from '../paths/member-paths.js';
import type { Operand } from '../context/scope.js';

/** What one item of `aggregate` measures. */
export interface Measure {
  readonly value: Expression;
  /** The collections that its path leads through. */
  readonly joins: readonly Range[];
  /** The key of the last entity on its path: each such entity counts once (Data Aggregation 3.2.1.1). */
  readonly distinctBy: readonly Expression[];
  /** The aggregates to take of the value, and how they make the result. */
  readonly methods: readonly Aggregate['method'][];
  readonly result: (...aggregates: Expression[]) => Expression;
}

const SUMMABLE = new Set(['integer', 'decimal', 'float', 'duration']);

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

export function bindMeasure(syntax: AggregateSyntax, context: Context): Measure {
  const { expression, method } = syntax;
  const counts =
    expression.kind === 'path' && expression.steps.at(-1)?.kind === 'count' && method === undefined;
  const path =
    expression.kind === 'path'
      ? counts
        ? { ...expression, steps: expression.steps.slice(0, -1) }
        : expression
      : undefined;
  const { operand, joins, entity } = (path && walkThrough(path, counts, context)) ?? {
    operand: bindWhole(expression, context),
    joins: [],
  };
  const distinctBy =
    entity?.type.kind === 'entity' ? entity.type.key.map((part) => propertyOf(entity, part)) : [];
  const result = (aggregate: Expression): Expression => aggregate;
  const isEntity = operand?.expression === entity && entity !== undefined;

  if (counts || (isEntity && method === 'countdistinct')) {
    const value = !operand ? literal(Edm.Int32, 1) : isEntity ? distinctBy[0] : operand.expression;
    if (operand?.via)
      note(context, syntax, { kind: 'count', type: operand.expression.type, via: operand.via });
    if (operand && !isEntity) scalarTypeOf(operand, context, syntax, '$count');
    return { value: value as Expression, joins, distinctBy, methods: ['count'], result };
  }
  if (!operand || method === undefined) {
    throw fault(
      context,
      syntax,
      'InvalidQueryOption',
      'An aggregate needs a method',
      "Add 'with sum' or another.",
    );
  }
  const type = scalarTypeOf(operand, context, syntax, `'${method}'`);
  const value = operand.expression;
  if (method === 'min' || method === 'max' || method === 'countdistinct') {
    return { value, joins, distinctBy: [], methods: [method], result };
  }
  if (method !== 'sum' && method !== 'average')
    throw notBuilt(context, syntax, `The method ${quote(method)}`);
  if (!SUMMABLE.has(type.family)) {
    throw fault(context, syntax, 'TypeMismatch', `'${method}' needs numbers, not ${type.qualifiedName},`);
  }
  return method === 'sum'
    ? { value, joins, distinctBy, methods: ['sum'], result }
    : { value, joins, distinctBy, methods: ['sum', 'count'], result: average };
}

interface Walked {
  /** Absent for a bare `$count`. */
  readonly operand: Operand | undefined;
  readonly joins: readonly Range[];
  readonly entity?: Expression;
}

/** Follows a plain path, into collections too. Anything else is an ordinary expression. */
function walkThrough({ steps }: PathSyntax, counts: boolean, context: Context): Walked | undefined {
  if (counts && steps.length === 0) return { operand: undefined, joins: [] };
  const [form] = context.self;
  const isPlain = steps.every((step) => step.kind === 'name' && !/^[$@]/.test(step.name));
  if (!form || context.self.length > 1 || !isPlain) return undefined;

  const joins: Range[] = [];
  let entity: Expression | undefined;
  let cursor: Cursor = { kind: 'single', form };
  for (const step of steps) {
    cursor = advance(cursor, step, undefined, context);
    if (cursor.kind === 'collection') {
      joins.push(cursor.range);
      note(context, step, { kind: 'lambda', name: 'aggregate', depth: joins.length });
      cursor = single(cursor.item);
    }
    const reached = cursor.kind === 'single' ? cursor.form.instance : undefined;
    if (reached?.via?.kind === 'navigation') entity = reached.expression;
  }
  const operand = singleOf(cursor, context, steps[0] ?? { position: 0 });
  if (operand.via?.kind === 'structural' && operand.via.isCollection && entity) {
    throw notBuilt(
      context,
      steps[0] ?? { position: 0 },
      'Aggregating a collection property of related entities',
    );
  }
  return { operand, joins, entity };
}

import type { ScalarType } from '../../../edm/index.js';
import type { AggregateSyntax, Located } from '../../../uri/index.js';
import type { Expression, Range, Variable } from '../../tree/expression.js';
import { choose, onlyWhen, orZero, variable } from '../../tree/nodes.js';
import type { Aggregate, GroupStep, Step } from '../../tree/step.js';
import type { Context } from '../context/context.js';
import { among, ascending, requireNewName } from '../row-set.js';
import { formOf, withMember } from '../context/scope.js';
import { bindMeasure, type Measure, typeOfAggregate } from './measures.js';
import { type ApplyState, partitionOf, unionOf } from './apply-state.js';

type Item = AggregateSyntax & Located & { readonly alias: string };

const like = (expression: Expression): Variable => variable('key', expression.type, expression.nullable);

/** One row for each partition, with the given aggregates. Nothing else of the rows remains. */
export function aggregated(state: ApplyState, items: readonly Item[], outer: Context): ApplyState {
  const context = { ...among(state, outer), purpose: 'select' as const };
  const { findings } = context;
  const bound = items.map((item) => {
    const [mark, before] = [findings.uses.length, findings.nodes];
    const measure = bindMeasure(item, context);
    return { item, measure, sources: findings.propertiesSince(mark), nodes: 1 + findings.nodes - before };
  });
  const measures = bound.map(({ measure }) => measure);
  const { steps, keys, results } = measures.every(isPlain)
    ? groupOnce(state, measures)
    : groupApart(state, measures);

  let form = formOf(undefined);
  bound.forEach(({ item, measure, sources, nodes }, i) => {
    requireNewName(item.alias, [form], context, item);
    const expression = measure.result(...(results[i] ?? []));
    form = withMember(form, [item.alias], {
      kind: 'value',
      expression,
      sources,
      nodes,
      depth: 1,
      declared: false,
    });
  });
  const partition = state.partition.map(({ path, value }, i) => ({
    path,
    value: { ...value, expression: keys[i] as Expression },
  }));
  const tieBreak = keys.map(ascending);
  return {
    scope: [form],
    steps: [...state.steps, ...steps],
    order: [],
    tieBreak,
    unique: true,
    partition,
    joins: 0,
  };
}

interface Grouped {
  readonly steps: readonly Step[];
  readonly keys: readonly Expression[];
  /** For each measure, one for each of its methods. */
  readonly results: readonly Expression[][];
}

function isPlain({ joins, distinctBy, within }: Measure): boolean {
  return joins.length + distinctBy.length + within.length === 0;
}

function group(by: readonly Expression[], aggregates: readonly Aggregate[]): GroupStep {
  return {
    kind: 'group',
    keys: by.map((expression) => ({ variable: like(expression), expression })),
    aggregates,
  };
}

const keysOf = ({ keys }: GroupStep): Variable[] => keys.map((key) => key.variable);

function aggregatesOf(methods: Measure['methods'], expression: Expression): Aggregate[] {
  return methods.map((method) => {
    const type = typeOfAggregate(method, expression.type as ScalarType);
    return { method, expression, variable: variable(method, type, !method.startsWith('count')) };
  });
}

function groupOnce(state: ApplyState, measures: readonly Measure[]): Grouped {
  const aggregates = measures.map(({ methods, value }) =>
    aggregatesOf(methods, onlyWhen(state.pending, value)),
  );
  const step = group(partitionOf(state), aggregates.flat());
  return { steps: [step], keys: keysOf(step), results: aggregates.map((own) => own.map((a) => a.variable)) };
}

function groupThrough(state: ApplyState, { joins, distinctBy, within, methods, value }: Measure): Grouped {
  const join = (range: Range): Step => ({ kind: 'join', range, outer: false });
  const steps: Step[] = [
    ...(state.pending ? [{ kind: 'filter' as const, predicate: state.pending }] : []),
    ...joins.map(join),
  ];
  let [by, measured] = [partitionOf(state), value];
  if (within.length > 0) {
    // Grouping would lose the entity whose collection is still to be read.
    if (distinctBy.length > 0)
      steps.push({ kind: 'slice', partition: [...by, ...distinctBy], order: [], skip: 0, limit: 1 });
    steps.push(...within.map(join));
  } else if (distinctBy.length > 0) {
    const distinct = group([value, ...by, ...distinctBy], []);
    steps.push(distinct);
    [measured = value, ...by] = keysOf(distinct).slice(0, by.length + 1);
  }
  const step = group(by, aggregatesOf(methods, measured));
  return { steps: [...steps, step], keys: keysOf(step), results: [step.aggregates.map((a) => a.variable)] };
}

/** A measure that joins would repeat the rows of the others, so each is grouped by itself and all are merged. */
function groupApart(state: ApplyState, measures: readonly Measure[]): Grouped {
  const plain = groupOnce(state, measures.filter(isPlain));
  const apart = new Map(measures.filter((m) => !isPlain(m)).map((m) => [m, groupThrough(state, m)]));
  const branches = [plain, ...apart.values()];
  const { step, whenIn } = unionOf(branches.map(({ steps }) => steps));

  const plainResults = [...plain.results];
  const merged = measures.map((measure) => {
    const own = apart.get(measure)?.results[0] ?? plainResults.shift() ?? [];
    return own.flatMap((result) => aggregatesOf(['max'], result));
  });
  const by = plain.keys.map((_, i) =>
    choose(branches.map(({ keys }, b) => ({ when: whenIn(b), then: keys[i] as Expression }))),
  );
  const merge = group(by, merged.flat());
  const results = merged.map((own, i) =>
    own.map(({ variable: result }, j) =>
      measures[i]?.methods[j]?.startsWith('count') ? orZero(result) : result,
    ),
  );
  return { steps: [step, merge], keys: keysOf(merge), results };
}

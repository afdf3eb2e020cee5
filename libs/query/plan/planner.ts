import type { EntitySet } from '../../edm/index.js';
import type { BoundRequest } from '../binder/bind-request.js';
import { checkPatterns } from '../operations/patterns.js';
import type { Range, Variable } from '../tree/expression.js';
import { exists, narrowed, propertyOf, sameKey, variable } from '../tree/nodes.js';
import { ONE_ROW, planQuery } from './plan-query.js';
import type { Plan, PlanSettings } from './plan.js';
import type { Read } from './read.js';

export function planRequest(request: BoundRequest, settings: PlanSettings): Plan {
  checkPatterns(request.patterns);
  const confine = (range: Range): Range =>
    range.origin.kind === 'result' ? confined(range, request, settings) : range;
  const { read, shape } = planQuery(
    { ...request.query, range: confine(request.query.range) },
    settings,
    true,
  );
  const reads = [read];
  for (const range of request.hops.toReversed())
    reads.unshift({ ...ONE_ROW, range: confine(range), children: reads.slice(0, 1) });
  const plan = { read: reads[0] ?? read, hops: request.hops.length, shape };
  return request.owner ? withOwner(plan, request.owner.variable, request.owner.set) : plan;
}

/** Adds the columns of an entity's key to the read that ranges over it. */
function withOwner(plan: Plan, entity: Variable, set: EntitySet): Plan {
  let [depth, first] = [0, 0];
  const extend = (read: Read): Read => {
    if (read.range.variable === entity) {
      first = read.columns.length;
      return { ...read, columns: [...read.columns, ...set.type.key.map((part) => propertyOf(entity, part))] };
    }
    depth++;
    return { ...read, children: read.children.map(extend) };
  };
  const read = extend(plan.read);
  return {
    ...plan,
    read,
    owner: { depth, set, key: set.type.key.map((property, i) => ({ property, source: first + i })) },
  };
}

function confined(range: Range, { resultKey }: BoundRequest, settings: PlanSettings): Range {
  const keyed = resultKey && settings.resultIsCollection ? narrowed(range, resultKey) : range;
  const set = settings.resultWithin;
  if (!set) return keyed;
  const entity = variable(set.name, set.type);
  const filter = sameKey(set.type, entity, range.variable);
  return narrowed(keyed, exists({ origin: { kind: 'set', set }, variable: entity, filter }));
}

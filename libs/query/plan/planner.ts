import type { BoundRequest } from '../binder/bind-request.js';
import { checkPatterns } from '../operations/patterns.js';
import type { Expression, Range } from '../tree/expression.js';
import { exists, narrowed, sameKey, variable } from '../tree/nodes.js';
import { identityIn } from './output.js';
import { ONE_ROW, planQuery } from './plan-query.js';
import type { Plan, PlanSettings } from './plan.js';
import type { Read } from './read.js';

export function planRequest(request: BoundRequest, settings: PlanSettings): Plan {
  checkPatterns(request.patterns);
  const confine = (range: Range): Range =>
    range.origin.kind === 'result' ? confined(range, request, settings) : range;
  const { query } = request;
  const own = confine(query.range);
  const { read, shape } = planQuery(own === query.range ? query : { ...query, range: own }, settings, true);
  const reads = [read];
  for (const range of request.hops.toReversed())
    reads.unshift({ ...ONE_ROW, range: confine(range), children: reads.slice(0, 1) });
  const plan = { read: reads[0] ?? read, hops: request.hops.length, shape };
  return request.owner ? withOwner(plan, request.owner) : plan;
}

/** Adds the columns of an entity's key to the read that ranges over it. */
function withOwner(plan: Plan, { variable: entity, identity }: NonNullable<BoundRequest['owner']>): Plan {
  let owner: Plan['owner'];
  const extend = (read: Read, depth: number): Read => {
    if (read.range.variable !== entity)
      return { ...read, children: read.children.map((child) => extend(child, depth + 1)) };
    const columns: Expression[] = [...read.columns];
    owner = { depth, ...identityIn(identity, (source) => columns.push(source) - 1) };
    return { ...read, columns };
  };
  const read = extend(plan.read, 0);
  return { ...plan, read, owner };
}

function confined(range: Range, { resultKey }: BoundRequest, settings: PlanSettings): Range {
  const keyed = resultKey && settings.resultIsCollection ? narrowed(range, resultKey) : range;
  const set = settings.resultWithin;
  if (!set) return keyed;
  const entity = variable(set.name, set.type);
  const filter = sameKey(set.type, entity, range.variable);
  return narrowed(keyed, exists({ origin: { kind: 'set', set }, variable: entity, filter }));
}

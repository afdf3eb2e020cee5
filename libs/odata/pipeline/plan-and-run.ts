import { isOld, wantedJson, type Format, type LinkBase } from '../../formats/index.js';
import {
  answerOf,
  onlyPicks,
  planRequest,
  RowBudget,
  type Answer,
  type BoundQuery,
  type Plan,
  type Read,
} from '../../query/index.js';
import { Doors } from '../access/doors.js';
import { enclosingBatchOf } from '../transactions/enclosing-batch.js';
import { openEngine } from './engine.js';
import { inPortions, PORTION_SIZE, resumed } from './portions.js';
import type { RequestQuery } from './request-query.js';
import type { Result } from './result.js';

/** How an answer will be sent, where it is to be sent and nothing else is to be done with it. */
export interface Delivery {
  readonly format: Format;
  readonly links: LinkBase;
}

/** The innermost stages of a read. With a `delivery`, the database may write the JSON, and the answer may stream. */
export async function planAndRun(
  request: RequestQuery,
  result: Result,
  doors: Doors,
  delivery: Delivery | undefined,
): Promise<Answer> {
  const { exchange, asked, bound, gate } = request;
  await exchange.pace.giveWay();
  const engine = await openEngine(result, asked.resource, bound, doors, exchange);
  const budget = asked.isForApp ? undefined : exchange.rowBudget;
  // The app has turned paging off, and no join multiplies the rows.
  const comesWhole = onlyPicks(bound.query) && request.pageSizeOf(bound.query) === undefined;
  const streams = comesWhole && engine.lasts === true && delivery && canStream(request, delivery.format);

  async function answerTo(query: BoundQuery): Promise<Answer> {
    const plan = planRequest(query === bound.query ? bound : { ...bound, query }, {
      pageSizeOf: (each) =>
        streams && each.range.variable === query.range.variable ? PORTION_SIZE : request.pageSizeOf(each),
      pagesNested: asked.paged === 'all',
      isOrdered: (origin) => engine.isOrdered(origin),
      ensureStableOrdering: gate.settings.ensureStableOrdering ?? true,
      resultIsCollection: result.kind !== 'single',
      resultWithin: engine.resultWithin,
    });
    if (budget) exempt(budget, plan, comesWhole);
    const json = delivery && wantedJson(plan, delivery.format, delivery.links);
    return answerOf(plan, await engine.run(plan.read, budget, json));
  }

  const first = await answerTo(bound.query);
  return streams ? inPortions(first, (token) => answerTo(resumed(bound.query, token))) : first;
}

/** The entities on the way are not shown. Nor does a collection count that the app gives whole. */
function exempt(budget: RowBudget, { read, hops }: Plan, comesWhole: boolean): void {
  let addressed = read;
  for (let i = 0; i < hops; i++, addressed = addressed.children[0] as Read) budget.exempt(addressed);
  if (comesWhole) budget.exempt(addressed);
}

/** Portions need a stable order. A batch and a transaction need the whole answer before they go on. */
function canStream({ bound, gate, exchange }: RequestQuery, format: Format): boolean {
  const { extent, type } = bound.query;
  const isStable = type.kind === 'entity' && gate.settings.ensureStableOrdering !== false;
  const isEnclosed = exchange.transaction !== undefined || enclosingBatchOf(exchange.request) !== undefined;
  return extent === 'collection' && isStable && !isOld(format) && !isEnclosed;
}

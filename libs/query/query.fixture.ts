import type { EntitySet, Model } from '../edm/index.js';
import { parseQueryOptions, parseResourcePath, splitQuery } from '../uri/index.js';
import { bindRequest, type BoundRequest } from './binder/bind-request.js';
import type { BindSettings } from './binder/context/findings.js';
import { bindResourcePath } from './path/bind-path.js';
import type { Segment } from './path/resource-path.js';
import type { Plan, PlanSettings } from './plan/plan.js';
import { planRequest } from './plan/planner.js';

export type FixtureSettings = Partial<BindSettings & PlanSettings> & { pageSize?: number };

/** Binds a URL such as `Products(1)/Reviews?$top=2`, as if the first segment's set were the handler's result. */
export function bindUrl(
  model: Model,
  url: string,
  settings: FixtureSettings = {},
): BoundRequest & { set: EntitySet; path: readonly Segment[] } {
  const [, pathText = '', query = ''] = /^([^?]*)\??(.*)$/s.exec(url)!;
  const options = parseQueryOptions(splitQuery(query), { maxDepth: 100 });
  const path = bindResourcePath(
    parseResourcePath(pathText, { maxDepth: 100 }),
    model,
    (name) => options.aliases.get(name)?.value,
  );
  if (path.error) throw path.error;
  const [first, ...rest] = path.segments;
  const defaults = {
    ignoreCase: false,
    maxNodeCount: 5000,
    maxSyntaxDepth: 100,
    maxExpansionDepth: 4,
    permits: () => true,
  };
  const isUsual = Object.keys(settings).every((name) => !(name in defaults) && name !== 'searchOf');
  const bound = bindRequest({ handled: [first!], result: first!.target, rest }, options, {
    model,
    identity: isUsual ? [model] : undefined,
    ...defaults,
    ...settings,
  });
  return { ...bound, set: first!.target.set!, path: path.segments };
}

/** The plan for a URL, and the set whose rows are its `result`. `shape.page.tokenAfter` gives a `$skiptoken`. */
export function planOf(model: Model, url: string, settings: FixtureSettings = {}): Plan & { set: EntitySet } {
  const request = bindUrl(model, url, settings);
  return { ...planBound(request, settings), set: request.set };
}

export function planBound(request: BoundRequest, settings: FixtureSettings): Plan {
  return planRequest(request, {
    pageSizeOf: () => settings.pageSize,
    pagesNested: true,
    isOrdered: () => false,
    ensureStableOrdering: true,
    resultIsCollection: true,
    ...settings,
  });
}

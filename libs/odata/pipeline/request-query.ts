import { collectionSettings, type EntitySet, type Place } from '../../edm/index.js';
import { preferredPageSize } from '../../formats/index.js';
import {
  DEFAULT_PAGE_SIZE,
  bindRequest,
  listPermits,
  modelGatePermits,
  planRequest,
  searchSettingsOf,
  type Answer,
  type BindSettings,
  type BoundQuery,
  type BoundRequest,
  type EntityId,
  type HandlerGate,
  type Plan,
  type Resource,
} from '../../query/index.js';
import type { OptionName, QueryOptionsSyntax } from '../../uri/index.js';
import type { Doors } from '../access/doors.js';
import { onlyOptions } from '../http/query-text.js';
import { throughDoor } from '../operations/results-through-doors.js';
import type { View } from '../service/view.js';
import type { Exchange } from './exchange.js';
import { planAndRun, type Delivery } from './plan-and-run.js';
import type { Result } from './result.js';

/** What a request asks of a handler. */
export interface Asked {
  readonly resource: Resource;
  readonly options: QueryOptionsSyntax;
  /** Which collections come in pages. A nested one needs a URL that leads back to this handler. */
  readonly paged: 'all' | 'outermost' | false;
  /** The rows go to the app's code or to the writer, and not to the caller. */
  readonly isForApp?: boolean;
}

/** A request's options, bound under one handler's settings and ready to run on a result. */
export class RequestQuery {
  readonly bound: BoundRequest;
  /** Whether the policies of all that it reaches have spoken, and hidden nothing since it was bound. */
  private isScreened: boolean;

  /**
   * Binds as if what the policies hide did not exist. Which policies count shows only in binding, so that is done
   * again whenever one has hidden more, and until then no fault is told.
   */
  static async screened(
    exchange: Exchange,
    asked: Asked,
    doors: Doors,
    gate?: HandlerGate,
  ): Promise<RequestQuery> {
    if (exchange.view.policies.size === 0) return new RequestQuery(exchange, asked, gate);
    await doors.learnPath(asked.resource.handled);
    await exchange.rules.load(asked.resource.result.type);
    for (;;) {
      const entered = new Map<EntitySet, Place>();
      let query: RequestQuery;
      try {
        query = new RequestQuery(exchange, asked, gate, (set, place) => entered.set(set, place));
      } catch (error) {
        if (await doors.learnSets(entered)) continue;
        throw error;
      }
      if (await doors.learnSets(entered)) continue;
      query.isScreened = true;
      return query;
    }
  }

  constructor(
    readonly exchange: Exchange,
    readonly asked: Asked,
    readonly gate: HandlerGate = exchange.handler.gate,
    onEnter?: BindSettings['onEnter'],
  ) {
    const { view, rules } = exchange;
    this.bound = bindRequest(asked.resource, asked.options, {
      ...bindSettingsOf(view, gate),
      hides: rules.hides,
      isForApp: asked.isForApp,
      onEnter,
    });
    this.isScreened = ![asked.resource.result, ...this.bound.sets.keys()].some(({ type }) =>
      rules.isPending(type),
    );
  }

  /** A plain controller's route does not say that it gives one object, so that is known only from its result. */
  forResult({ kind }: Result): RequestQuery {
    const { resource } = this.asked;
    if (kind !== 'single' || resource.handled.length > 0) return this;
    const single = { ...resource, result: { ...resource.result, isCollection: false } };
    return new RequestQuery(this.exchange, { ...this.asked, resource: single }, this.gate);
  }

  /** With only these options, for rows that a handler has already put in order and paged. */
  only(names: readonly OptionName[]): RequestQuery {
    const options = onlyOptions(this.asked.options, (name) => names.includes(name));
    const settings = { ...this.gate.settings, ensureStableOrdering: false };
    return new RequestQuery(
      this.exchange,
      { ...this.asked, options, paged: false },
      { ...this.gate, settings },
    );
  }

  /** For just these entities of the result. */
  among(ids: readonly EntityId[]): RequestQuery {
    return this.with({ resource: { ...this.asked.resource, among: ids.map(({ key }) => key) } });
  }

  unpaged(): RequestQuery {
    return this.with({ paged: false });
  }

  /** With no options, to see which entities the result has. It gives their references. */
  bare(): RequestQuery {
    const { resource } = this.asked;
    const target = { ...resource.result, isCollection: true };
    const rest = [{ kind: '$ref', position: 0, target } as const];
    return this.with({
      resource: { ...resource, rest },
      options: { aliases: new Map() },
      paged: false,
      isForApp: true,
    });
  }

  async run(given: Result, doors: Doors, delivery?: Delivery): Promise<Answer> {
    const [query, result] = await throughDoor(this, given, doors, this.exchange);
    if (!query.isScreened)
      throw new Error('A query was bound before the policies of its sets had been asked.');
    return planAndRun(query, result, doors, delivery);
  }

  private with(changes: Partial<Asked>): RequestQuery {
    return new RequestQuery(this.exchange, { ...this.asked, ...changes }, this.gate);
  }

  /** The shape of the answer, for rows that the handler has already filtered and paged. */
  shape(): Plan['shape'] {
    const { syntax } = this.bound.query;
    const query = { ...this.bound.query, syntax: { ...syntax, skiptoken: undefined } };
    return planRequest({ ...this.bound, query }, NO_PAGING).shape;
  }

  /** The handler's size, else the model's, else the service's. A client's preference can only lower it. */
  pageSizeOf({ type, via }: BoundQuery): number | undefined {
    const { handler, view, request } = this.exchange;
    if (!this.asked.paged || !(handler.enablesQuery || handler.takesOptions)) return undefined;
    const size =
      this.gate.settings.pageSize ??
      collectionSettings(type, via).pageSize ??
      view.service.pageSize ??
      DEFAULT_PAGE_SIZE;
    const preferred = preferredPageSize(request.headers)?.value;
    return size === false ? preferred : Math.min(size, preferred ?? size);
  }
}

/** What binding goes by whoever the caller is. */
export function bindSettingsOf(view: View, gate: HandlerGate): BindSettings {
  const { maxNodeCount, maxExpansionDepth } = gate.settings;
  return {
    model: view.model,
    identity: [view, gate],
    ignoreCase: view.service.ignoreCase ?? false,
    maxSyntaxDepth: view.limits.maxSyntaxDepth,
    maxNodeCount,
    maxExpansionDepth,
    permits: (use) => modelGatePermits(view, use) && listPermits(gate, use),
    searchOf: (type, set) => searchSettingsOf(view, gate, type, set),
  };
}

const NO_PAGING = {
  pageSizeOf: () => undefined,
  pagesNested: false,
  isOrdered: () => false,
  ensureStableOrdering: true,
  resultIsCollection: false,
};

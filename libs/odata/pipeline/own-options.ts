import { AS_INSTANCES, pagingOf, toObjects } from '../../formats/index.js';
import {
  checkSettings,
  filterTree,
  handlerGate,
  nodeOf,
  orderTree,
  QUERY_SETTING_CHECKS,
  untranslatable,
  validateByHandler,
  type BoundQuery,
  type HandlerGate,
  type PagedRows,
  type QueryExpression,
  type QueryNode,
  type QueryOptionName,
  type QueryOrder,
  type QuerySettings,
  type RowRules,
} from '../../query/index.js';
import type { OptionName, QueryOptionsSyntax } from '../../uri/index.js';
import type { Doors } from '../access/doors.js';
import { asHttpError } from '../http/http-errors.js';
import { givenOptions, onlyOptions } from '../http/query-text.js';
import { ODataQueryOptions } from '../odata-query-options.js';
import { nameOf } from '../service/view.js';
import type { Exchange } from './exchange.js';
import { RequestQuery, type Asked } from './request-query.js';
import { resultOf } from './result.js';

/** What a handler has done with its `ODataQueryOptions`, so that no option is applied twice and none is lost. */
export class Ledger {
  /** Run by `applyTo`. */
  readonly applied = new Set<OptionName>();
  /** Read by the handler, or kept from `applyTo`: it has taken them on itself. */
  readonly taken = new Set<OptionName>();
  hasRun = false;
  hasOwnCount = false;
  /** It has been given the row rule as part of its filter, and so may page and count. */
  hasRule = false;
  paging: Omit<PagedRows, 'rows'> = {};
}

/** What `@ODataQuery()` gives. */
export class OwnOptions extends ODataQueryOptions {
  readonly #exchange: Exchange;
  readonly #query: RequestQuery;
  readonly #doors: Doors;
  readonly #ledger: Ledger;
  readonly #syntax: QueryOptionsSyntax;
  readonly #isPart: boolean;

  constructor(
    exchange: Exchange,
    query: RequestQuery,
    doors: Doors,
    ledger: Ledger,
    syntax = query.asked.options,
  ) {
    super();
    this.#isPart = syntax !== query.asked.options;
    [this.#exchange, this.#query, this.#doors, this.#ledger, this.#syntax] = [
      exchange,
      query,
      doors,
      ledger,
      syntax,
    ];
  }

  get raw(): ODataQueryOptions['raw'] {
    const texts = givenOptions(this.#syntax).map((name) => [
      `$${name}`,
      { enumerable: true, get: () => this.#take(name)?.text },
    ]);
    return Object.defineProperties({}, Object.fromEntries(texts) as PropertyDescriptorMap);
  }

  get top(): number | undefined {
    return this.#take('top')?.value;
  }

  get skip(): number | undefined {
    return this.#take('skip')?.value;
  }

  get count(): boolean {
    return this.#syntax.count?.value ?? false;
  }

  get filter(): QueryExpression | undefined {
    const filter = this.#translated(['filter', 'search'], filterTree);
    // Beside `@EnableQuery`, to read it is only to look at it.
    this.#ledger.hasRule = !this.#exchange.handler.enablesQuery;
    return filter;
  }

  get orderBy(): readonly QueryOrder[] {
    return this.#translated(['orderby'], orderTree);
  }

  get nodes(): readonly QueryNode[] {
    return this.#bind(this.#exchange.handler.gate).bound.uses.flatMap((use) => nodeOf(use) ?? []);
  }

  only(...names: QueryOptionName[]): ODataQueryOptions {
    const syntax = onlyOptions(this.#syntax, (name) => names.includes(`$${name}` as QueryOptionName));
    return new OwnOptions(this.#exchange, this.#query, this.#doors, this.#ledger, syntax);
  }

  setCount(count: number): void {
    if (!Number.isSafeInteger(count) || count < 0)
      throw new TypeError(`setCount() needs a whole number, not ${count}.`);
    this.#ledger.paging = { ...this.#ledger.paging, count };
    this.#ledger.hasOwnCount = true;
  }

  validate(settings?: QuerySettings): void {
    const gate = this.#gateWith(settings);
    try {
      validateByHandler(
        this.#bind(gate).bound.uses,
        gate,
        [settings?.validator ?? [], this.#exchange.handler.validators].flat(),
      );
    } catch (error) {
      throw asHttpError(error);
    }
  }

  async applyTo(
    source: unknown,
    settings?: QuerySettings,
    ignored: readonly QueryOptionName[] = [],
  ): Promise<never> {
    const ledger = this.#ledger;
    const isIgnored = (name: OptionName): boolean => ignored.includes(`$${name}` as QueryOptionName);
    for (const name of givenOptions(this.#syntax))
      (isIgnored(name) ? ledger.taken : ledger.applied).add(name);
    ledger.hasRun = true;
    const syntax = onlyOptions(this.#syntax, (name) => !isIgnored(name));
    return (await this.#run(await source, this.#gateWith(settings), syntax).catch((error: unknown) => {
      throw asHttpError(error);
    })) as never;
  }

  async #run(value: unknown, gate: HandlerGate, syntax: QueryOptionsSyntax): Promise<unknown> {
    if (value === undefined || value === null) return value;
    const result = await resultOf(value, this.#exchange.handler.result, this.#exchange);
    // Other settings can reach other sets, as `$levels=max` does.
    const query = (
      await RequestQuery.screened(this.#exchange, this.#asked(syntax), this.#doors, gate)
    ).forResult(result);
    await this.#doors.authorize(query.asked.resource, query.bound);
    const { shape, rows } = await query.run(result, this.#doors);
    const items = toObjects(shape, rows, AS_INSTANCES);
    this.#exchange.rules.vouchFor(query.asked.resource.result.type, items);
    const { count = this.#ledger.paging.count, next } = pagingOf(items) ?? {};
    this.#ledger.paging = { count, next };
    return result.kind === 'single' ? items[0] : items;
  }

  #translated<T>(names: readonly OptionName[], translate: (query: BoundQuery, ruleOf: RowRules) => T): T {
    const { handler, rules } = this.#exchange;
    const { resource } = this.#query.asked;
    try {
      if (this.#syntax.apply) throw untranslatable('$apply');
      if (resource.rest.some(({ kind }) => !['$count', '$query', '$ref'].includes(kind)))
        throw untranslatable('this path');
      const options = onlyOptions(this.#syntax, (name) => name === 'compute' || names.includes(name));
      const asked = { ...this.#query.asked, options, resource: { ...resource, rest: [] } };
      const { query, sets } = new RequestQuery(this.#exchange, asked, handler.gate).bound;
      for (const [set, place] of sets) this.#doors.requireConfined(set, place);
      const tree = translate(query, (type, set) => rules.ruleOf(type, set ?? resource.result.set));
      for (const name of names) this.#take(name);
      return tree;
    } catch (error) {
      throw asHttpError(error);
    }
  }

  #take<Name extends OptionName>(name: Name): QueryOptionsSyntax[Name] {
    if (this.#syntax[name]) this.#ledger.taken.add(name);
    return this.#syntax[name];
  }

  #bind(gate: HandlerGate): RequestQuery {
    return new RequestQuery(this.#exchange, this.#asked(this.#syntax), gate);
  }

  #asked(options: QueryOptionsSyntax): Asked {
    const { asked } = this.#query;
    // Some options alone are a step on the way: it must give every row that the next step needs.
    const part = { resource: { ...asked.resource, rest: [] }, paged: false as const };
    return { ...asked, options, ...(this.#isPart && part) };
  }

  #gateWith(settings: QuerySettings | undefined): HandlerGate {
    const { handler } = this.#exchange;
    checkSettings(settings, QUERY_SETTING_CHECKS, `The query settings in ${nameOf(handler)}`);
    return handlerGate(handler.gate.type, handler.gate.settings, settings);
  }
}

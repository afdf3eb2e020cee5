import { AS_INSTANCES, fromObjects, pagingOf, toObjects } from '../../formats/index.js';
import {
  type Answer,
  checkSettings,
  type HandlerGate,
  handlerGate,
  nodeOf,
  type PagedRows,
  QUERY_SETTING_CHECKS,
  type QueryOptionName,
  type QuerySettings,
  validateByHandler,
} from '../../query/index.js';
import type { QueryOptionsSyntax } from '../../uri/index.js';
import type { Doors } from '../access/doors.js';
import type { ODataQueryOptions } from '../odata-query-options.js';
import { nameOf } from '../service/view.js';
import type { Exchange } from './exchange.js';
import { asHttpError } from './http-errors.js';
import { givenOptions } from './query-text.js';
import { RequestQuery } from './request-query.js';
import { type Result, resultOf } from './sources.js';

/** A request to a handler that takes `@ODataQuery()`: what that is given, and what it has done with it. */
export class OwnOptions {
  readonly options: ODataQueryOptions;
  private wasApplied = false;
  private paging: Omit<PagedRows, 'rows'> = {};

  constructor(
    private readonly exchange: Exchange,
    private readonly query: RequestQuery,
    private readonly doors: Doors,
  ) {
    this.options = this.facade(query.asked.options);
  }

  /** Whether the options are the handler's business, so that applying them here would do it twice. */
  isApplied({ kind }: Result): boolean {
    return kind !== 'query' && (this.wasApplied || !this.exchange.handler.enablesQuery);
  }

  /** Whether a plain controller has returned an object of its own making, and not a row. */
  isEnvelope(result: Result): boolean {
    const {
      handled,
      result: { type },
    } = this.query.asked.resource;
    if (handled.length > 0 || result.kind !== 'single' || !('class' in type)) return false;
    const [value] = result.items;
    return value !== undefined && value !== null && !(value instanceof type.class);
  }

  /** The handler's objects as rows, with the count and next page of its last `applyTo`. */
  answerFrom(result: Result, query: RequestQuery): Answer {
    const items = result.kind === 'query' ? [] : result.items;
    const shape = query.shape();
    const { rows, ...own } = fromObjects(shape, items);
    const { count, next } = { ...own, ...this.paging };
    const { top, skip, count: counts } = query.bound.query;
    if (!counts && shape.extent !== 'count') return { shape, rows: { rows, next } };
    if (count === undefined && (top ?? skip) !== undefined) {
      throw new Error(
        `${nameOf(this.exchange.handler)} pages by itself, so it must call setCount() when $count is asked for.`,
      );
    }
    return { shape, rows: { rows, next, count: count ?? rows.length } };
  }

  private facade(syntax: QueryOptionsSyntax): ODataQueryOptions {
    const bind = (settings?: QuerySettings, options = syntax): RequestQuery =>
      new RequestQuery(this.exchange, { ...this.query.asked, options }, this.gateWith(settings));
    return {
      raw: Object.fromEntries(givenOptions(syntax).map((name) => [`$${name}`, syntax[name]?.text])),
      top: syntax.top?.value,
      skip: syntax.skip?.value,
      count: syntax.count?.value ?? false,
      get nodes() {
        return bind().bound.uses.flatMap((use) => nodeOf(use) ?? []);
      },
      only: (...names) => this.facade(keep(syntax, (name) => names.includes(name))),
      setCount: (count) => void (this.paging = { ...this.paging, count }),
      validate: (settings) => {
        const validators = [settings?.validator ?? [], ...this.exchange.handler.validators].flat();
        try {
          validateByHandler(bind(settings).bound.uses, this.gateWith(settings), validators);
        } catch (error) {
          throw asHttpError(error);
        }
      },
      applyTo: (source: unknown, settings?: QuerySettings, ignored: readonly QueryOptionName[] = []) =>
        this.apply(source, () =>
          bind(
            settings,
            keep(syntax, (name) => !ignored.includes(name)),
          ),
        ) as Promise<never>,
    };
  }

  private async apply(source: unknown, bind: () => RequestQuery): Promise<unknown> {
    this.wasApplied = true;
    const value: unknown = await source;
    if (value === undefined || value === null) return value;
    try {
      const result = await resultOf(value, this.exchange.handler.result);
      const query = bind().forResult(result);
      // Other settings can reach other sets, as `$levels=max` does.
      await this.doors.authorize(query.asked.resource, query.bound);
      const { shape, rows } = await query.run(result, this.doors);
      const items = toObjects(shape, rows, AS_INSTANCES);
      const { count = this.paging.count, next } = pagingOf(items) ?? {};
      this.paging = { count, next };
      return result.kind === 'single' ? items[0] : items;
    } catch (error) {
      throw asHttpError(error);
    }
  }

  private gateWith(settings: QuerySettings | undefined): HandlerGate {
    const { handler } = this.exchange;
    checkSettings(settings, QUERY_SETTING_CHECKS, `The query settings in ${nameOf(handler)}`);
    return handlerGate(handler.gate.type, handler.gate.settings, settings);
  }
}

function keep(syntax: QueryOptionsSyntax, wanted: (name: QueryOptionName) => boolean): QueryOptionsSyntax {
  const kept = givenOptions(syntax).filter((name) => wanted(`$${name}` as QueryOptionName));
  return { aliases: syntax.aliases, ...Object.fromEntries(kept.map((name) => [name, syntax[name]])) };
}

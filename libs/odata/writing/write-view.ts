import { HttpException } from '@nestjs/common';
import { ODataError } from '../../edm/index.js';
import {
  validateByHandler,
  validateByModel,
  type Answer,
  type EntityId,
  type Segment,
} from '../../query/index.js';
import type { QueryOptionsSyntax } from '../../uri/index.js';
import { Doors } from '../access/doors.js';
import { givenOptions, refuseOptions } from '../http/query-text.js';
import type { Exchange } from '../pipeline/exchange.js';
import { foundIn, NO_OPTIONS, type Lookup } from '../pipeline/lookup.js';
import { read } from '../pipeline/read.js';
import { RequestQuery, type Asked } from '../pipeline/request-query.js';
import type { FoundRoute } from '../service/route-lookup.js';
import type { QueryHandler } from '../service/view.js';
import { pathOfId, withKey, type WriteTarget } from './write-target.js';

type Path = readonly Segment[];

/** What a write has left behind, as its answer shows it. */
export interface Shown {
  readonly answer: Answer;
  readonly path: Path;
}

/** Shows the result of a write as a read of it would (Protocol 11.4.1.5). */
export class WriteView {
  /** The path of what is shown, in which a new entity has an empty key. */
  private readonly path: Path;
  private readonly judge: QueryHandler;

  constructor(
    private readonly exchange: Exchange,
    private readonly lookup: Lookup,
    private readonly target: WriteTarget & { readonly shown: Path },
    isBuiltIn: boolean,
  ) {
    const { handler } = exchange;
    this.path = target.kind === 'create' ? withKey(target.shown, []) : target.shown;
    const { handled } = this.asked(this.path).resource;
    this.judge = judgeOf(handler, handled, isBuiltIn, (path) => lookup.readerOf(path));
  }

  /** Refuses wrong options before anything is written. */
  async admit(options: QueryOptionsSyntax): Promise<void> {
    const { exchange, judge } = this;
    if (!judge.enablesQuery) refuseOptions(options, 'is not enabled on this route');
    if (givenOptions(options).length === 0 && exchange.view.policies.size === 0) return;
    const doors = new Doors(exchange);
    const { bound, asked } = await RequestQuery.screened(
      exchange,
      this.asked(this.path, options),
      doors,
      judge.gate,
    );
    validateByModel(bound.uses, exchange.view);
    if (judge.enablesQuery) validateByHandler(bound.uses, judge.gate, judge.validators);
    if (options.expand) await doors.authorize({ ...asked.resource, handled: [] }, bound);
  }

  /** Whether the options, or the model by itself, lead into other sets. */
  expands(options: QueryOptionsSyntax): boolean {
    return this.bind(options).bound.sets.size > 0;
  }

  /** As it is stored now, with the app's `object` if that is in memory. Undefined if this caller cannot read it. */
  async stored(
    id: EntityId | undefined,
    options: QueryOptionsSyntax,
  ): Promise<(Shown & { readonly object?: object }) | undefined> {
    const { lookup, target } = this;
    const paths = id ? [pathOfId(id), withKey(target.shown, id.key)] : [target.shown];
    const isPlaced = id?.set.kind !== 'contained' || id.container !== undefined;
    const path = paths.slice(isPlaced ? 0 : 1).find((one) => lookup.readerOf(one));
    const reading = path && (await lookup.read(path, options).catch(unlessRefused));
    if (!reading) return undefined;
    const { answer, result } = reading;
    return { answer, path, object: result.kind === 'query' ? undefined : foundIn(reading)?.entity() };
  }

  /** As the handler has returned it. */
  async given(entity: object, id: EntityId, options: QueryOptionsSyntax): Promise<Shown | undefined> {
    const { exchange } = this;
    const path = withKey(this.target.shown, id.key);
    const reading = exchange.standingIn(this.judge, exchange.request.params, () =>
      read(exchange, this.asked(path, options), () => Promise.resolve(entity)),
    );
    const answer = await reading.catch(unlessRefused);
    return answer && { answer: answer as Answer, path };
  }

  private bind(options: QueryOptionsSyntax): RequestQuery {
    return new RequestQuery(this.exchange, this.asked(this.path, options), this.judge.gate);
  }

  private asked(path: Path, options: QueryOptionsSyntax = NO_OPTIONS): Asked {
    const end = path.findLastIndex(({ kind }) => kind !== '$value') + 1;
    const { target } = path[end - 1] as Segment;
    return {
      resource: { handled: path.slice(0, end), result: target, rest: path.slice(end) },
      options,
      paged: false,
    };
  }
}

/** A write's handler under the query settings that hold: its own, or else those of the handler that reads. */
export function judgeOf(
  handler: QueryHandler,
  shown: Path,
  isBuiltIn: boolean,
  readerOf: (path: Path) => FoundRoute | undefined,
): QueryHandler {
  const { target: result } = shown.at(-1) as Segment;
  const { set, type } = result;
  const own = set?.kind === 'set' && type.kind === 'entity' ? pathOfId({ set, key: [] }) : shown;
  const reader = (readerOf(own) ?? readerOf(shown))?.route;
  const { gate, validators, enablesQuery } =
    reader && (isBuiltIn || !handler.enablesQuery) ? reader : handler;
  return { ...handler, gate, validators, enablesQuery, result, takesOptions: false };
}

/** A write that has succeeded does not fail because its result cannot be shown. It is answered with 204. */
export function unlessRefused(error: unknown): undefined {
  if (error instanceof ODataError || (error instanceof HttpException && error.getStatus() < 500))
    return undefined;
  throw error;
}

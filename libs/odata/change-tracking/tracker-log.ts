import type { InjectionToken } from '@nestjs/common';
import { type EntitySet, ODataError } from '../../edm/index.js';
import { canonicalPath } from '../../formats/index.js';
import type { EntityId, Resource } from '../../query/index.js';
import { idOfObject } from '../operations/entity-keys.js';
import type { Exchange } from '../pipeline/exchange.js';
import type { Route } from '../service/view.js';
import type { ChangeTracker } from './change-tracker.js';
import { trackerOf } from './tracked-routes.js';

/** An entity that the app's log names. */
export interface LogEntry {
  readonly id: EntityId;
  /** Its canonical path, by which entries are sorted and pages follow each other. */
  readonly path: string;
  /** For a deleted entity, what the log has kept of it. */
  readonly deleted: object | undefined;
}

/** The app's tracker for one request, with its answers checked. */
export class TrackerLog {
  constructor(
    private readonly exchange: Exchange,
    readonly set: EntitySet,
    private readonly token: InjectionToken,
  ) {}

  async position(): Promise<string> {
    const position: unknown = await (await this.tracker()).position(this.exchange.dataContext);
    if (typeof position === 'string') return position;
    throw new TypeError(`position() of the change tracker of ${this.set.name} must return a string.`);
  }

  /** Each entity once. */
  async entriesSince(position: string): Promise<LogEntry[]> {
    const { set, exchange } = this;
    const changes = await (await this.tracker()).changesSince(position, exchange.dataContext);
    if (!changes) {
      const message = `The changes since this delta link are no longer known. Read ${set.name} again, with Prefer: odata.track-changes.`;
      throw new ODataError('DeltaLinkExpired', message);
    }
    const entriesOf = (objects: Iterable<object> | undefined, isDeleted: boolean): [string, LogEntry][] =>
      Array.from(objects ?? [], (object) => {
        const id = idOfObject(set, object, `The change tracker of ${set.name}`);
        const path = canonicalPath(id);
        return [path, { id, path, deleted: isDeleted ? object : undefined }];
      });
    const entries = new Map([...entriesOf(changes.changed, false), ...entriesOf(changes.deleted, true)]);
    return [...entries.values()].sort((a, b) => (a.path < b.path ? -1 : 1));
  }

  private tracker(): Promise<ChangeTracker> {
    const { entrances, handler, request } = this.exchange;
    return entrances.provider<ChangeTracker>(this.token, handler, request);
  }
}

/** For a request that reads a tracked set, or counts it. */
export function trackerLogOf(exchange: Exchange, route: Route, { rest }: Resource): TrackerLog | undefined {
  const tracker = trackerOf(route);
  const isWhole = rest.every(({ kind }) => kind === '$count' || kind === '$query');
  return tracker && isWhole ? new TrackerLog(exchange, tracker.set, tracker.token) : undefined;
}

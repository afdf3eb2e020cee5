import type { Change } from '../../formats/index.js';
import type { EntityId, Row } from '../../query/index.js';
import type { Doors } from '../access/doors.js';
import { KEYS_PER_QUERY, rowsByPath } from '../operations/entity-keys.js';
import type { RequestQuery } from '../pipeline/request-query.js';
import type { Result } from '../pipeline/result.js';
import type { LogEntry } from './tracker-log.js';

/**
 * What the caller is to be told of the log's entries, until there are more than `limit`. An entity is read as it is
 * now, from what the set's handler returned, so neither the log's order nor its repeats matter.
 */
export async function readChanges(
  entries: readonly LogEntry[],
  query: RequestQuery,
  result: Result,
  doors: Doors,
  wasVisible: (deleted: object) => boolean,
  limit = Infinity,
): Promise<Change[]> {
  const rowsOf = async (asked: RequestQuery, ids: readonly EntityId[]): Promise<Map<string, Row>> =>
    ids.length === 0 ? new Map() : rowsByPath(await asked.among(ids).run(result, doors));
  const { filter, search } = query.asked.options;
  const changes: Change[] = [];
  for (let start = 0; start < entries.length && changes.length <= limit; start += KEYS_PER_QUERY) {
    const some = entries.slice(start, start + KEYS_PER_QUERY);
    const matching = await rowsOf(
      query,
      some.map(({ id }) => id),
    );
    const others = (filter ?? search) ? some.filter(({ path }) => !matching.has(path)) : [];
    const visible = await rowsOf(
      query.bare(),
      others.map(({ id }) => id),
    );
    for (const { id, path, deleted } of some) {
      const row = matching.get(path);
      if (row) changes.push({ id, row });
      else if (visible.has(path)) changes.push({ id, reason: 'changed' });
      else if (deleted && wasVisible(deleted)) changes.push({ id, reason: 'deleted' });
    }
  }
  return changes;
}

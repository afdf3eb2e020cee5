import { AsyncResource } from 'node:async_hooks';
import { setImmediate } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { pageOf, type Answer, type BoundQuery, type Row } from '../../query/index.js';

/** A collection that has no pages is read so many rows at a time, which bounds memory and lets other requests in. */
export const PORTION_SIZE = 2000;

/**
 * An answer that goes on past its first portion. Each further one is read as the page after a next link would be,
 * and only when the client has taken the last, so no cursor or connection is held in between.
 */
export function inPortions(first: Answer, readAfter: (token: string) => Promise<Answer>): Answer {
  const { rows, count, next } = pageOf(first.shape, first.rows);
  return {
    ...first,
    shape: { ...first.shape, page: undefined },
    rows: { rows, count },
    // An app may keep its tenant in the async context, which the writing of a response is outside of.
    more: next && portionsAfter(next.token, placeOf(first, rows), AsyncResource.bind(readAfter)),
  };
}

async function* portionsAfter(
  start: string,
  place: Place,
  readAfter: (token: string) => Promise<Answer>,
): AsyncIterable<readonly Row[]> {
  for (let token: string | undefined = start; token !== undefined;) {
    // Neither SQLite nor a quick client would ever make this loop wait.
    await setImmediate();
    const answer: Answer = await readAfter(token);
    const { rows, next } = pageOf(answer.shape, answer.rows);
    if (next) place = advanced(place, placeOf(answer, rows));
    yield rows;
    token = next?.token;
  }
}

/** The sort values of a portion's last row. There are none where portions go by offset. */
type Place = readonly unknown[];

function placeOf({ shape }: Answer, rows: readonly Row[]): Place {
  const values = rows.at(-1)?.values;
  return shape.page?.columns.map((column) => values?.[column]) ?? [];
}

/** Without this check, the same portion would be sent for ever. */
function advanced(from: Place, to: Place): Place {
  if (to.length === 0 || !isDeepStrictEqual(from, to)) return to;
  throw new Error(
    'A collection cannot be read to its end, because a column that it is sorted by holds values ' +
      "that are not what they are read as. Check them against the property's type.",
  );
}

/** The query from a token on. Its count is known already. */
export function resumed(query: BoundQuery, token: string): BoundQuery {
  const skiptoken = { value: token, text: token, position: 0 };
  return { ...query, count: false, syntax: { ...query.syntax, skiptoken } };
}

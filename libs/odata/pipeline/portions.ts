import { setImmediate } from 'node:timers/promises';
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
    more: next && portionsAfter(next.token, readAfter),
  };
}

async function* portionsAfter(
  start: string,
  readAfter: (token: string) => Promise<Answer>,
): AsyncIterable<readonly Row[]> {
  for (let token: string | undefined = start; token !== undefined;) {
    // Neither SQLite nor a quick client would ever make this loop wait.
    await setImmediate();
    const { shape, rows }: Answer = await readAfter(token);
    const page = pageOf(shape, rows);
    yield page.rows;
    token = page.next?.token;
  }
}

/** The query from a token on. Its count is known already. */
export function resumed(query: BoundQuery, token: string): BoundQuery {
  const skiptoken = { value: token, text: token, position: 0 };
  return { ...query, count: false, syntax: { ...query.syntax, skiptoken } };
}

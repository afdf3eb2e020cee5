import { ODataError } from '../../edm/index.js';

/** In characters. It also ends the work on a query whose text would double at each level. */
const MAX_LENGTH = 4_000_000;

export function tooLarge(what: string): ODataError {
  return new ODataError(
    'LimitExceeded',
    `The query is too much for the database: ${what}. Ask for less at once.`,
  );
}

/** The message with which a statement ends itself. */
export const OUT_OF_TIME = 'The statement is out of time.';

export function tooSlow(milliseconds: number): ODataError {
  return tooLarge(`it takes longer than ${milliseconds} ms, past limits.statementTimeout`);
}

/** `what` is a sentence without its full stop. */
export function unsupported(what: string): ODataError {
  return new ODataError('NotImplemented', `${what}.`);
}

export function checkLength(length: number): void {
  if (length > MAX_LENGTH) throw tooLarge('its statement would be too long');
}

/** Writes each item, and stops as soon as they are too long together. */
export function writeAll<T>(items: readonly T[], write: (item: T) => string): string[] {
  let length = 0;
  return items.map((item) => {
    const sql = write(item);
    checkLength((length += sql.length));
    return sql;
  });
}

import { type Read } from '../../query/index.js';
import type { Fetched } from '../reads/output.js';
import type { Context } from '../scopes/context.js';
import { JSON_TEXT } from './json-read.js';

/** In a row's text, this says that the answer must be read as rows after all. JSON escapes any other of it. */
export const GIVEN_UP = '\x01';

/** The database has met a value or a nested collection that it cannot write. */
export class GaveUp extends Error {}

/** The text of each row, whose nested entities are charged to the budget here. */
export function textsOf(found: readonly Fetched[], read: Read, { dialect, limits }: Context): string[] {
  const texts = found.map((fetched) => {
    const text = fetched[JSON_TEXT] as string;
    return dialect.json?.finish?.(text) ?? text;
  });
  if (texts.some((text) => text.includes(GIVEN_UP))) throw new GaveUp();
  const [child] = read.children;
  if (child)
    limits.rows?.spend(
      child,
      texts.reduce((sum, text) => sum + objectsWithin(text), 0),
    );
  return texts;
}

/** Besides the start of an object, `{"` can only be the end of a string, which no name follows. */
function objectsWithin(text: string): number {
  let count = 0;
  for (let at = text.indexOf('{"', 1); at > 0; at = text.indexOf('{"', at + 2))
    if (text[at + 2] !== ',' && text[at + 2] !== '}') count++;
  return count;
}

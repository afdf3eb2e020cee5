import { ODataError } from '../edm/index.js';

/** An answer is one string, and JavaScript's longest is about four times this. */
const MAX_LENGTH = 128_000_000;

export function withinLength(text: string): string {
  if (text.length <= MAX_LENGTH) return text;
  throw new ODataError(
    'LimitExceeded',
    'The answer is too long. Ask for less with $select, $top or a smaller $expand.',
  );
}

import { ODataError } from '../edm/index.js';

/** An answer is held whole unless it streams, and JavaScript's longest string is about four times this. */
export const MAX_ANSWER_LENGTH = 128_000_000;

export function checkAnswerLength(length: number): void {
  if (length <= MAX_ANSWER_LENGTH) return;
  throw new ODataError(
    'LimitExceeded',
    'The answer is too long. Ask for less with $select, $top or a smaller $expand.',
  );
}

export function withinLength(text: string): string {
  checkAnswerLength(text.length);
  return text;
}

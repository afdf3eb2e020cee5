import { RE2JS, RE2JSException } from 're2js';
import { detached, ODataError, RecentTexts, type Place } from '../../edm/index.js';

/** The pattern given to `matchesPattern`; its text is absent if it is not constant. */
export interface PatternUse {
  readonly text: string | undefined;
  readonly place: Place;
}

/** Matching takes time in proportion to the text times the size of the compiled pattern. */
const MAX_PATTERN_LENGTH = 500;
const MAX_PROGRAM_SIZE = 2000;

/** Less than the cache holds, so that a request does not compile its patterns again for each row. */
const MAX_PATTERNS = 50;
const CACHE_SIZE = 100;

const compiled = new RecentTexts<RE2JS | string>({ maxCount: CACHE_SIZE, maxLength: MAX_PATTERN_LENGTH });

function compile(pattern: string): RE2JS | string {
  if (pattern.length > MAX_PATTERN_LENGTH) return `it is longer than ${MAX_PATTERN_LENGTH} characters`;
  try {
    const matcher = RE2JS.compile(RE2JS.translateRegExp(pattern));
    return matcher.programSize() > MAX_PROGRAM_SIZE ? 'it repeats too much' : matcher;
  } catch (error) {
    if (error instanceof RE2JSException) return error.message.replace('error parsing regexp: ', '');
    throw error;
  }
}

/** A matcher that runs in linear time, or why the pattern has none. */
function matcherOf(pattern: string): RE2JS | string {
  return compiled.find(pattern) ?? compiled.keep(pattern, compile(detached(pattern)));
}

export function checkPatterns(uses: readonly PatternUse[]): void {
  const seen = new Set<string>();
  for (const { text, place } of uses) {
    if (text === undefined)
      throw ODataError.at('NotImplemented', place, 'A pattern that is not constant is not supported,');
    if (seen.add(text).size > MAX_PATTERNS)
      throw ODataError.at('LimitExceeded', place, `The query has more than ${MAX_PATTERNS} patterns`);
    const matcher = matcherOf(text);
    if (typeof matcher === 'string') {
      const advice = 'Backreferences and lookaround are not supported.';
      throw ODataError.at('InvalidOperation', place, `The pattern cannot be used (${matcher})`, advice);
    }
  }
}

/** The pattern has passed `checkPatterns`. */
export function matchesPattern(text: string, pattern: string): boolean {
  return (matcherOf(pattern) as RE2JS).test(text);
}

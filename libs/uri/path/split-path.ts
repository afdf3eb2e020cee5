const DELIMITER = /[/()'"]|%2[2789]/g;
const FILTER_SEGMENT = /(?:\$|%24)filter/y;

/**
 * Splits a path before it is decoded, so that `%2F` stays inside its segment. Within brackets a slash does not
 * split in a quoted string, nor anywhere in the expression of `$filter(...)`. A trailing slash is dropped.
 */
export function splitPath(path: string): string[] {
  if (!path.includes('/')) return path === '' ? [] : [path];
  const segments: string[] = [];
  let start = 0;
  let brackets = 0;
  let quote = '';
  for (const { 0: written, index } of path.matchAll(DELIMITER)) {
    const char = written.length === 1 ? written : decodeURIComponent(written);
    if (quote) {
      if (char === quote) quote = '';
    } else if (char === '(') {
      brackets++;
    } else if (char === ')') {
      brackets = Math.max(0, brackets - 1);
    } else if (char !== '/') {
      if (brackets > 0) quote = char;
    } else if (brackets === 0 || !isFilterSegment(path, start)) {
      segments.push(path.slice(start, index));
      start = index + 1;
      brackets = 0;
    }
  }
  // What never closes was no bracket or quote, but text in a key: `People/a('b/Orders`.
  const rest = path.slice(start);
  const all = segments.concat(brackets > 0 ? rest.split('/') : rest);
  if (all.at(-1) === '') all.pop();
  return all;
}

function isFilterSegment(path: string, start: number): boolean {
  FILTER_SEGMENT.lastIndex = start;
  return FILTER_SEGMENT.test(path);
}

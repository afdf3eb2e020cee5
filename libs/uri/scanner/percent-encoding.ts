import { ODataError, quote } from '../../edm/index.js';

const LONE_SURROGATE = /\p{Cs}/u;
const ONE_CHARACTER = /%[0-7][\da-f]|%[\da-f]{2}(?:%[89ab][\da-f]){0,3}|%[^%]{0,2}|\p{Cs}/giu;

/** Gives nothing for text that is not percent-encoded UTF-8. */
export function tryDecode(encoded: string): string | undefined {
  if (LONE_SURROGATE.test(encoded)) return undefined;
  if (!encoded.includes('%')) return encoded;
  try {
    return decodeURIComponent(encoded);
  } catch {
    return undefined;
  }
}

/** Points at the first character that `tryDecode` could not read. */
export function encodingError(encoded: string, source: string, offset = 0): ODataError {
  let saved = 0;
  let fault = { text: encoded, index: 0 };
  for (const { 0: text, index } of encoded.matchAll(ONE_CHARACTER)) {
    const character = tryDecode(text);
    if (character === undefined) {
      fault = { text, index: index - saved };
      break;
    }
    saved += text.length - character.length;
  }
  return ODataError.at(
    'InvalidSyntax',
    { source, position: offset + fault.index },
    `Expected percent-encoded UTF-8 but found ${quote(fault.text)}`,
    "Write a percent sign as '%25'.",
  );
}

/** The positions in `decoded` of the semicolons that `encoded` has as `%3B`. */
export function findEscapedSemicolons(encoded: string, decoded: string): ReadonlySet<number> | undefined {
  if (!decoded.includes(';')) return undefined;
  const positions = new Set<number>();
  let position = -1;
  for (const [spelling] of encoded.matchAll(/;|%3B/gi)) {
    position = decoded.indexOf(';', position + 1);
    if (spelling !== ';') positions.add(position);
  }
  return positions;
}

import { maxHeaderSize } from 'node:http';
import { quote } from '../../edm/index.js';
import { splitList, splitPair } from '../http/header-lists.js';
import { checkedHeaders, headersTooLarge } from './batch-rules.js';
import { invalidBatch } from './batch.js';

// RFC 2046, section 5.1, with bare LF as a line end too. A text has one character for each byte.

export const MULTIPART_TYPE = 'multipart/mixed';

/** The RFC allows 70 characters. A bound keeps the search for it linear. */
const LONGEST_BOUNDARY = 200;
const REST_OF_DELIMITER = /(--)?[ \t]*(\r?\n|\r?$)/y;

export function boundaryIn(contentType: string, place: string): string {
  const parameters = splitList(contentType, ';').map(splitPair);
  const boundary = parameters.find(([name]) => name.toLowerCase() === 'boundary')?.[1];
  if (boundary && boundary.length <= LONGEST_BOUNDARY) return boundary;
  throw invalidBatch(place, `needs a boundary of 1 to ${LONGEST_BOUNDARY} characters in its Content-Type.`);
}

/** The parts between the delimiters, one at a time so that a quota can stop it. */
export function* splitParts(text: string, boundary: string, place: string): Generator<string> {
  const delimiter = `--${boundary}`;
  let open: { start: number; lineEnd: string } | undefined;
  for (let at = text.indexOf(delimiter); at >= 0; at = text.indexOf(delimiter, at + delimiter.length)) {
    if (at > 0 && text[at - 1] !== '\n') continue;
    REST_OF_DELIMITER.lastIndex = at + delimiter.length;
    const [rest, closes, lineEnd = ''] = REST_OF_DELIMITER.exec(text) ?? [];
    if (rest === undefined) continue;
    // From a writer of bare LF, a CR before the line end belongs to the content.
    if (open) yield text.slice(open.start, at - (open.lineEnd === '\r\n' && text[at - 2] === '\r' ? 2 : 1));
    if (closes) return;
    open = { start: at + delimiter.length + rest.length, lineEnd };
  }
  // Half a change set must not pass for a whole one.
  const missing = open ? `${delimiter}--` : delimiter;
  throw invalidBatch(place, `lacks the line ${quote(missing)}. It is cut short, or has another boundary.`);
}

/** `trimEnd` would take the byte A0 too, which ends characters such as à in UTF-8. */
export function withoutEndBlanks(text: string): string {
  let end = text.length;
  while (end > 0 && ' \t\r'.includes(text.charAt(end - 1))) end--;
  return text.slice(0, end);
}

export function splitLine(text: string): [line: string, rest: string] {
  const end = text.indexOf('\n');
  return end < 0 ? [withoutEndBlanks(text), ''] : [withoutEndBlanks(text.slice(0, end)), text.slice(end + 1)];
}

/** Headers, up to an empty line or the end. */
export function splitHead(text: string, place: string): { headers: Map<string, string>; content: string } {
  const pairs: [string, string][] = [];
  let [line, content] = splitLine(text);
  for (; line !== ''; [line, content] = splitLine(content)) {
    if (text.length - content.length > maxHeaderSize) throw headersTooLarge(place);
    const [folded, colon] = [/^[ \t]/.test(line) && pairs.at(-1), line.indexOf(':')];
    if (folded) folded[1] += ` ${line.trim()}`;
    else if (colon > 0) pairs.push([line.slice(0, colon).trim(), line.slice(colon + 1).trim()]);
    else
      throw invalidBatch(
        place,
        `has the line ${quote(line)} among its headers. End them with an empty line.`,
      );
  }
  return { headers: checkedHeaders(pairs, place), content };
}

import { quote } from '../../edm/index.js';
import { isJsonType, mediaTypeIn } from '../http/content.js';
import { BatchEncoding } from './batch-encoding.js';
import { BatchRules, escapedUrl, methodOf } from './batch-rules.js';
import { type BatchItem, type BatchLimits, type BatchRequest, invalidBatch } from './batch.js';
import { boundaryIn, MULTIPART_TYPE, splitHead, splitLine, splitParts, withoutEndBlanks } from './mime.js';

type Part = ReturnType<typeof splitHead>;

const UNENCODED = /^(?:binary|8bit|7bit)$/i;

/** Protocol 11.7.7.1. */
export function readMultipartBatch(bytes: Buffer, contentType: string, limits: BatchLimits): BatchItem[] {
  const rules = new BatchRules(limits);
  const encoding = new BatchEncoding(bytes, contentType);
  const items: BatchItem[] = [];
  for (const piece of splitParts(encoding.text, boundaryIn(contentType, 'The body'), 'The body')) {
    rules.countParts(items.length + 1);
    const place = `Part ${items.length + 1}`;
    const part = splitHead(piece, place);
    const isChangeSet = mediaTypeIn(part.headers.get('content-type')) === MULTIPART_TYPE;
    const requests = isChangeSet
      ? readChangeSet(part, place, rules, encoding)
      : [readRequest(part, place, rules, encoding)];
    items.push({ isChangeSet, group: undefined, requests });
  }
  return items;
}

function readChangeSet(
  { headers, content }: Part,
  place: string,
  rules: BatchRules,
  encoding: BatchEncoding,
): BatchRequest[] {
  const requests: BatchRequest[] = [];
  for (const piece of splitParts(content, boundaryIn(headers.get('content-type') ?? '', place), place)) {
    rules.countInChangeSet(requests.length + 1);
    const own = `${place}.${requests.length + 1}`;
    requests.push(readRequest(splitHead(piece, own), own, rules, encoding));
  }
  return requests;
}

function readRequest(part: Part, place: string, rules: BatchRules, encoding: BatchEncoding): BatchRequest {
  const type = mediaTypeIn(part.headers.get('content-type'));
  if (type === MULTIPART_TYPE) throw invalidBatch(place, 'is a change set within another. Make them one.');
  if (type !== 'application/http')
    throw invalidBatch(place, `has the Content-Type ${quote(type)}. A request needs application/http.`);

  const [line, message] = splitLine(part.content.trimStart());
  const [method, target] = splitRequestLine(line, place);
  const url = escapedUrl(encoding.urlOf(target));
  const { headers, content } = splitHead(message, place);
  if (
    !UNENCODED.test(part.headers.get('content-transfer-encoding') ?? 'binary') ||
    headers.has('transfer-encoding')
  )
    throw invalidBatch(place, 'has a transfer encoding. Send its bytes as they are.');

  // Syncfusion puts the id among the request's own headers.
  const id = part.headers.get('content-id') ?? headers.get('content-id');
  if (id !== undefined) rules.claim(id, place);
  const body = encoding.bodyOf(bodyIn(content, method, headers), headers);
  return { id, method, url, headers, body, dependsOn: [], isConditional: false };
}

/** The version may be left out, and some clients leave the spaces of a filter unescaped. */
function splitRequestLine(line: string, place: string): [method: string, url: string] {
  const space = line.indexOf(' ');
  if (space < 0)
    throw invalidBatch(
      place,
      `starts with ${quote(line)}, where a line like 'GET Products HTTP/1.1' belongs.`,
    );
  const url = line.slice(space).replace(/ HTTP\/\d(?:\.\d)?$/i, '');
  return [methodOf(line.slice(0, space), place), withoutEndBlanks(url.trimStart())];
}

/** The delimiter ends a body. Some clients count characters for `Content-Length`, so that only cuts off blank lines. */
function bodyIn(content: string, method: string, headers: ReadonlyMap<string, string>): string {
  const isBlank = (text: string): boolean => !/[^ \t\r\n]/.test(text);
  const length = Number(headers.get('content-length') || NaN);
  if (length >= 0 && isBlank(content.slice(length))) return content.slice(0, length);
  const type = mediaTypeIn(headers.get('content-type'));
  const mayBeBlank = type !== '' && !isJsonType(type) && !['GET', 'HEAD', 'DELETE'].includes(method);
  return !mayBeBlank && isBlank(content) ? '' : content;
}

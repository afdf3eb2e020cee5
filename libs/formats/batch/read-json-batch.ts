import { quote } from '../../edm/index.js';
import { decodeText, isJsonType, mediaTypeIn } from '../http/content.js';
import { JSON_TYPE } from '../http/negotiation.js';
import {
  isJsonArray,
  isJsonObject,
  type Json,
  type JsonObject,
  stringifyJson,
} from '../json-input/json-value.js';
import { parseJson } from '../json-input/parse-json.js';
import { BatchRules, checkedHeaders, escapedUrl, methodOf } from './batch-rules.js';
import { type BatchItem, type BatchLimits, type BatchRequest, invalidBatch } from './batch.js';

const MEMBERS = ['id', 'method', 'url', 'atomicityGroup', 'dependsOn', 'if', 'headers', 'body'];
const BASE64 = /^[\w+/-]*={0,2}$/;

/** The batch, its list and a request stand around each body. */
const ENVELOPE_DEPTH = 3;

/** JSON Format 19.1. */
export function readJsonBatch(bytes: Buffer, contentType: string, limits: BatchLimits): BatchItem[] {
  const json = parseJson(decodeText(bytes, contentType), limits.maxSyntaxDepth + ENVELOPE_DEPTH, {
    maxObjects: limits.maxBodyObjects,
  });
  const list = objectWith(json, ['requests'], 'The body').get('requests');
  if (!isJsonArray(list)) throw invalidBatch('The body', "needs the list 'requests'.");

  const rules = new BatchRules(limits);
  const items: (BatchItem & { requests: BatchRequest[] })[] = [];
  for (const [index, given] of list.entries()) {
    const place = `requests[${index}]`;
    const object = objectWith(given, MEMBERS, place);
    const group = textIn(object, 'atomicityGroup', place);
    let item = items.at(-1);
    if (group === undefined || item?.group !== group) {
      if (group !== undefined && items.some((earlier) => earlier.group === group))
        throw invalidBatch(
          place,
          `is apart from the rest of the group ${quote(group)}. Keep a group together.`,
        );
      if (group !== undefined) rules.claim(group, place);
      rules.countParts(items.push((item = { isChangeSet: group !== undefined, group, requests: [] })));
    }
    rules.countInChangeSet(item.requests.push(readRequest(object, group, place, rules)));
  }
  return items;
}

function readRequest(
  object: JsonObject,
  group: string | undefined,
  place: string,
  rules: BatchRules,
): BatchRequest {
  const [id, given, url] = ['id', 'method', 'url'].map((name) => textIn(object, name, place));
  if (id === undefined || given === undefined || url === undefined)
    throw invalidBatch(place, "needs an 'id', a 'method' and a 'url'.");
  const method = methodOf(given, place);

  const dependsOn = object.get('dependsOn') ?? [];
  if (!isJsonArray(dependsOn) || !dependsOn.every((one) => typeof one === 'string'))
    throw invalidBatch(place, "must have a list of ids as 'dependsOn'.");
  const unknown = dependsOn.find((name) => name === group || !rules.has(name));
  if (unknown !== undefined)
    throw invalidBatch(place, `depends on ${quote(unknown)}, which is no request or group before it.`);
  rules.claim(id, place);

  const headers = headersIn(object.get('headers') ?? new Map(), place);
  const body = object.get('body') ?? null;
  if (body !== null && ['GET', 'HEAD', 'DELETE'].includes(method))
    throw invalidBatch(place, `has a body, which a ${method} cannot have.`);
  return {
    id,
    method,
    url: escapedUrl(Buffer.from(url).toString('latin1')),
    body: body === null ? Buffer.alloc(0) : bytesOf(body, headers, place),
    headers,
    dependsOn,
    isConditional: textIn(object, 'if', place) !== undefined,
  };
}

function headersIn(json: Json, place: string): Map<string, string> {
  const pairs = isJsonObject(json) ? [...json] : undefined;
  if (!pairs?.every((pair): pair is [string, string] => typeof pair[1] === 'string'))
    throw invalidBatch(place, "must have an object of strings as 'headers'.");
  return checkedHeaders(pairs, place);
}

/** Text has been decoded with the batch, so it goes on as UTF-8 whatever charset its header names. */
function bytesOf(body: Json, headers: Map<string, string>, place: string): Buffer {
  const contentType = headers.get('content-type') ?? JSON_TYPE;
  const type = mediaTypeIn(contentType);
  const isText = isJsonType(type) || type.startsWith('text/');
  if (isText) headers.set('content-type', contentType.replace(/(?<=charset=)(?!"?utf-8)[^;]*/i, 'utf-8'));
  if (isJsonType(type)) return Buffer.from(stringifyJson(body));
  if (typeof body === 'string' && isText) return Buffer.from(body);
  if (typeof body === 'string' && BASE64.test(body)) return Buffer.from(body, 'base64url');
  throw invalidBatch(
    place,
    `must have a string${isText ? '' : ' in base64url'} as its body of ${quote(type)}.`,
  );
}

function objectWith(json: Json, members: readonly string[], place: string): JsonObject {
  if (!isJsonObject(json)) throw invalidBatch(place, 'must be a JSON object.');
  const unknown = [...json.keys()].find((name) => !members.includes(name) && !name.includes('@'));
  if (unknown === undefined) return json;
  throw invalidBatch(place, `has the member ${quote(unknown)}. It can have: ${members.join(', ')}.`);
}

function textIn(object: JsonObject, name: string, place: string): string | undefined {
  const value = object.get(name) ?? undefined;
  if (value === undefined || typeof value === 'string') return value;
  throw invalidBatch(place, `must have a string as '${name}'.`);
}

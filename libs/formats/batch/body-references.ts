import { decodeText, isJsonType, mediaTypeIn } from '../http/content.js';
import { isJsonArray, isJsonObject, type Json, stringifyJson } from '../json-input/json-value.js';
import { parseJson } from '../json-input/parse-json.js';
import type { BatchLimits, BatchRequest } from './batch.js';

const HOLDS_URLS = /^@(?:odata\.)?id$|@(?:odata\.)?bind$/;

/** Replaces `$1` where a JSON body names an entity, and nowhere else. `resolve` may give a text back as it is. */
export function withBodyReferences(
  request: BatchRequest,
  limits: BatchLimits,
  resolve: (reference: string) => string,
): BatchRequest {
  const json = request.body.includes('$') ? jsonIn(request, limits) : undefined;
  if (json === undefined) return request;
  const replaced: string[] = [];
  const visit = (value: Json, isUrl: boolean): Json => {
    if (isJsonArray(value)) return value.map((item) => visit(item, isUrl));
    if (isJsonObject(value))
      return new Map([...value].map(([name, member]) => [name, visit(member, HOLDS_URLS.test(name))]));
    if (!isUrl || typeof value !== 'string') return value;
    const url = resolve(value);
    if (url !== value) replaced.push(value);
    return url;
  };
  const resolved = visit(json, false);
  if (replaced.length === 0) return request;
  const contentType = request.headers.get('content-type')?.replace(/(?<=charset=)[^;]*/i, 'utf-8') ?? '';
  const headers = new Map(request.headers).set('content-type', contentType);
  return { ...request, headers, body: Buffer.from(stringifyJson(resolved)) };
}

/** A body that is not JSON is for its own request to refuse, after that one's guards. */
function jsonIn({ headers, body }: BatchRequest, limits: BatchLimits): Json | undefined {
  const contentType = headers.get('content-type');
  if (!isJsonType(mediaTypeIn(contentType))) return undefined;
  try {
    return parseJson(decodeText(body, contentType), limits.maxSyntaxDepth, {
      maxObjects: limits.maxBodyObjects,
    });
  } catch {
    return undefined;
  }
}

import { decodeText, isJsonType, mediaTypeIn } from '../http/content.js';
import { JSON_TYPE } from '../http/negotiation.js';
import { type Answered, type BatchResponse, headerIn, type ItemOutcome } from './batch.js';

/** JSON Format 19.5. */
export function writeJsonBatch(outcomes: readonly ItemOutcome[]): { contentType: string; body: Buffer } {
  const responses = outcomes.flatMap(({ item, answers }, index) => {
    const group = item.isChangeSet ? (item.group ?? `changeset-${index + 1}`) : undefined;
    return answers.map((answer) => responseObject(answer, group));
  });
  return {
    contentType: `${JSON_TYPE};charset=utf-8`,
    body: Buffer.from(`{"responses":[${responses.join()}]}`),
  };
}

function responseObject({ request: { id }, response }: Answered, atomicityGroup: string | undefined): string {
  const headers = new Map<string, string>();
  for (const [name, value] of response.headers) {
    const earlier = headers.get(name.toLowerCase());
    headers.set(name.toLowerCase(), earlier === undefined ? value : `${earlier}, ${value}`);
  }
  const written = (body: string): string => {
    const rest = { id, atomicityGroup, status: response.status, headers: Object.fromEntries(headers) };
    return `${JSON.stringify(rest).slice(0, -1)}${body && `,"body":${body}`}}`;
  };
  if (response.body.length === 0) return written('');
  try {
    return written(bodyOf(response));
  } catch {
    // A stream that is not what its type says, which must not break the answers around it.
    headers.set('content-type', 'application/octet-stream');
    return written(`"${response.body.toString('base64url')}"`);
  }
}

/** JSON goes in as it was written, since parsing would round its numbers. */
function bodyOf(response: BatchResponse): string {
  const contentType = headerIn(response, 'content-type');
  const type = mediaTypeIn(contentType);
  if (!isJsonType(type) && !type.startsWith('text/')) return `"${response.body.toString('base64url')}"`;
  const text = decodeText(response.body, contentType);
  if (!isJsonType(type)) return JSON.stringify(text);
  JSON.parse(text);
  return text;
}

import { randomUUID } from 'node:crypto';
import { STATUS_CODES } from 'node:http';
import type { BatchRequest, BatchResponse, ItemOutcome } from './batch.js';
import { MULTIPART_TYPE } from './mime.js';

/** Text has one character for each byte. */
type Pieces = (string | Buffer)[];

/** Protocol 11.7.7.6. Clients look for these names of boundaries, unquoted and last in their header. */
export function writeMultipartBatch(outcomes: readonly ItemOutcome[]): { contentType: string; body: Buffer } {
  const { contentType, pieces } = multipart('batchresponse', outcomes.map(itemPart));
  const bytes = pieces.map((piece) => (typeof piece === 'string' ? Buffer.from(piece, 'latin1') : piece));
  return { contentType, body: Buffer.concat([...bytes, Buffer.from('\r\n')]) };
}

function itemPart({ item, answers, failure }: ItemOutcome): Pieces {
  if (failure) return responsePart(failure);
  if (!item.isChangeSet) return answers.flatMap(responsePart);
  const { contentType, pieces } = multipart('changesetresponse', answers.map(responsePart));
  return [`Content-Type: ${contentType}\r\n\r\n`, ...pieces];
}

function responsePart({ request, response }: { request?: BatchRequest; response: BatchResponse }): Pieces {
  const lines = [
    'Content-Type: application/http',
    'Content-Transfer-Encoding: binary',
    ...(request?.id === undefined ? [] : [`Content-ID: ${request.id}`]),
    '',
    `HTTP/1.1 ${response.status} ${STATUS_CODES[response.status] ?? 'Unknown'}`,
    ...response.headers.map(([name, value]) => `${name}: ${value}`),
  ];
  return [`${lines.join('\r\n')}\r\n\r\n`, response.body];
}

/** The boundary is drawn after the parts are written, so none of them can hold it. */
function multipart(name: string, parts: readonly Pieces[]): { contentType: string; pieces: Pieces } {
  const boundary = `${name}_${randomUUID()}`;
  return {
    contentType: `${MULTIPART_TYPE}; boundary=${boundary}`,
    pieces: [...parts.flatMap((part) => [`--${boundary}\r\n`, ...part, '\r\n']), `--${boundary}--`],
  };
}

import type { IncomingHttpHeaders } from 'node:http';
import { ODataError, type Protocol, quote } from '../../edm/index.js';
import { chooseFormat } from '../choose-format.js';
import { isJsonType, mediaTypeIn } from '../http/content.js';
import { JSON_TYPE, negotiate } from '../http/negotiation.js';
import type { BatchItem, BatchLimits, ItemOutcome } from './batch.js';
import { MULTIPART_TYPE } from './mime.js';
import { readJsonBatch } from './read-json-batch.js';
import { readMultipartBatch } from './read-multipart-batch.js';
import { writeJsonBatch } from './write-json-batch.js';
import { writeMultipartBatch } from './write-multipart-batch.js';

export interface BatchFormat {
  readonly mediaType: string;
  /** What holds unless the client prefers otherwise. */
  readonly continuesOnError: boolean;
  read(bytes: Buffer, contentType: string, limits: BatchLimits): BatchItem[];
  write(outcomes: readonly ItemOutcome[]): { contentType: string; body: Buffer };
}

const MULTIPART: BatchFormat = {
  mediaType: MULTIPART_TYPE,
  continuesOnError: false,
  read: readMultipartBatch,
  write: writeMultipartBatch,
};

const JSON_BATCH: BatchFormat = {
  mediaType: JSON_TYPE,
  continuesOnError: true,
  read: readJsonBatch,
  write: writeJsonBatch,
};

/** OData 2 and 3 have only multipart, and their batches go on after a failure. */
export function batchFormatsOf(
  contentType: string,
  protocol: Protocol,
  headers: IncomingHttpHeaders,
  format?: string,
): { sent: BatchFormat; wanted: BatchFormat } {
  if (protocol === 'v4') {
    const sent = batchFormatOf(contentType);
    return { sent, wanted: batchFormatFor(sent, headers, format) };
  }
  const type = mediaTypeIn(contentType);
  if (type !== MULTIPART_TYPE)
    throw new ODataError(
      'UnsupportedMediaType',
      `The batch has the Content-Type ${quote(type)}. Send ${MULTIPART_TYPE}.`,
    );
  chooseFormat({ mediaTypes: [MULTIPART_TYPE], isBare: true }, protocol, headers, format);
  return { sent: { ...MULTIPART, continuesOnError: true }, wanted: MULTIPART };
}

function batchFormatOf(contentType: string): BatchFormat {
  const type = mediaTypeIn(contentType);
  if (type === MULTIPART_TYPE) return MULTIPART;
  if (isJsonType(type)) return JSON_BATCH;
  const message = `The batch has the Content-Type ${quote(type)}. Send ${MULTIPART_TYPE} or ${JSON_TYPE}.`;
  throw new ODataError('UnsupportedMediaType', message);
}

/** The request's own format whenever the client takes it at all, since many put JSON first in every request. */
function batchFormatFor(sent: BatchFormat, headers: IncomingHttpHeaders, format?: string): BatchFormat {
  const other = sent === MULTIPART ? JSON_BATCH : MULTIPART;
  try {
    negotiate([sent.mediaType], headers, format);
    return sent;
  } catch {
    negotiate([sent.mediaType, other.mediaType], headers, format);
    return other;
  }
}

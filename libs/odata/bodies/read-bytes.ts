import type { Readable } from 'node:stream';
import { promisify } from 'node:util';
import { brotliDecompress, gunzip, inflate, inflateRaw } from 'node:zlib';
import { ODataError, quote } from '../../edm/index.js';
import { bodyStreamOf, type HttpRequest, rawRequestOf } from '../../versioning/index.js';

type Decompress = (bytes: Buffer, options: { maxOutputLength: number }) => Promise<Buffer>;

const CODINGS = new Map<string, Decompress>([
  ['identity', (bytes) => Promise.resolve(bytes)],
  ['gzip', promisify(gunzip)],
  ['x-gzip', promisify(gunzip)],
  // .NET's DeflateStream, among others, leaves out the wrapper.
  ['deflate', (bytes, options) => promisify(hasZlibWrapper(bytes) ? inflate : inflateRaw)(bytes, options)],
  ['br', promisify(brotliDecompress)],
]);

/** RFC 1950, section 2.2. */
function hasZlibWrapper([method = 0, flags = 0]: Buffer): boolean {
  return method % 16 === 8 && (method * 256 + flags) % 31 === 0;
}

const BYTES = Symbol.for('odata:bytes');

type Incoming = HttpRequest & { body?: unknown; rawBody?: unknown; [BYTES]?: Promise<Buffer> };

/** The request's body, decompressed. It is read once, as an interceptor may run a handler again. */
export function readBytes(request: HttpRequest, limit: number): Promise<Buffer> {
  const incoming = request as Incoming;
  return (incoming[BYTES] ??= read(incoming, limit));
}

async function read(request: Incoming, limit: number): Promise<Buffer> {
  const stream = bodyStreamOf(request);
  if (stream.readableEnded) {
    const bytes = leftByAnotherReader(rawRequestOf(request));
    if (bytes.length > limit) throw tooLarge(limit);
    return bytes;
  }
  const coding = request.headers['content-encoding']?.trim().toLowerCase() || 'identity';
  const decompress = CODINGS.get(coding);
  if (!decompress) {
    const message = `Content-Encoding is ${quote(coding)}. Send gzip, deflate, br or an uncompressed body.`;
    throw new ODataError('UnsupportedMediaType', message);
  }
  if (Number(request.headers['content-length']) > limit) throw tooLarge(limit);
  const sent = await collect(stream, limit);
  if (sent.length === 0) return sent;
  return decompress(sent, { maxOutputLength: limit }).catch((error: unknown) => {
    if ((error as { code?: unknown }).code === 'ERR_BUFFER_TOO_LARGE') throw tooLarge(limit);
    throw new ODataError('InvalidSyntax', `The body is not valid ${coding}, which Content-Encoding names.`);
  });
}

function collect(stream: Readable, limit: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    const take = (chunk: Buffer): void => {
      if ((size += chunk.length) <= limit) return void chunks.push(chunk);
      // The rest flows by, since many clients listen for the answer only once they have sent everything.
      stream.off('data', take);
      reject(tooLarge(limit));
    };
    const fail = (): void => {
      if (stream.readableEnded) return;
      reject(new ODataError('InvalidSyntax', 'The connection closed before the body was complete.'));
    };
    if (stream.destroyed) fail();
    stream.on('error', fail).on('close', fail);
    stream.on('end', () => resolve(Buffer.concat(chunks.splice(0))));
    stream.on('data', take).resume();
  });
}

/** A serverless host, or a parser that we could not keep away, has had the stream. */
function leftByAnotherReader({
  rawBody,
  body,
  headers,
}: Pick<Incoming, 'rawBody' | 'body' | 'headers'>): Buffer {
  const raw = [rawBody, body].find((one) => Buffer.isBuffer(one));
  if (raw) return raw;
  if (!headers['transfer-encoding'] && !Number(headers['content-length'])) return Buffer.alloc(0);
  const advice = "Keep that body parser off OData routes, or have it leave the bytes in 'request.rawBody'.";
  if (body === undefined) throw new Error(`Middleware has consumed the request's body. ${advice}`);
  if (typeof body === 'string') return Buffer.from(body);
  const text = JSON.stringify(body, (_, value: unknown) => {
    const mayBeRounded =
      typeof value === 'number' &&
      !Number.isSafeInteger(value) &&
      (Number.isInteger(value) || !Number.isFinite(value) || Number(value.toPrecision(15)) !== value);
    if (mayBeRounded) throw new Error(`Middleware has parsed the body and may have rounded it. ${advice}`);
    return value;
  });
  return Buffer.from(text);
}

function tooLarge(limit: number): ODataError {
  return new ODataError('PayloadTooLarge', `The body is larger than ${limit} bytes (limits.maxBodySize).`);
}

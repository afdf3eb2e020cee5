import type { EventEmitter } from 'node:events';
import { IncomingMessage, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { Duplex } from 'node:stream';
import type { BatchResponse } from '../../formats/index.js';
import type { Message } from './part-message.js';

/** What tells who is at the other end of a connection. */
const PEER = [
  ...['remoteAddress', 'remotePort', 'remoteFamily', 'localAddress', 'localPort', 'address'],
  ...[
    'encrypted',
    'authorized',
    'authorizationError',
    'servername',
    'getPeerCertificate',
    'getPeerX509Certificate',
  ],
];

/** Collects what is written to it, and passes for the batch's own connection. */
class PartSocket extends Duplex {
  readonly chunks: Buffer[] = [];

  constructor(real: Socket) {
    // No server is there to pass on `drain`, so a writer must never be told to wait.
    super({ writableHighWaterMark: Number.MAX_SAFE_INTEGER });
    for (const name of PEER) {
      const value: unknown = Reflect.get(real, name);
      Reflect.set(this, name, typeof value === 'function' ? value.bind(real) : value);
    }
    for (const name of ['setTimeout', 'setNoDelay', 'setKeepAlive']) Reflect.set(this, name, () => this);
  }

  override _read(): void {
    // The request has its whole body from the start.
  }

  override _write(chunk: Buffer, _: string, done: () => void): void {
    this.chunks.push(chunk);
    done();
  }
}

/**
 * Hands a request to the server's listeners, so that it passes all that one from the network would. Gives nothing if
 * the answer breaks off.
 */
export function sendInProcess(
  server: EventEmitter,
  real: Socket,
  message: Message,
  prepare: (request: IncomingMessage) => void,
): Promise<BatchResponse | undefined> {
  const socket = new PartSocket(real);
  const request = incoming(message, socket as unknown as Socket);
  const response = Object.assign(new ServerResponse(request), {
    sendDate: false,
    useChunkedEncodingByDefault: false,
  });
  response.assignSocket(request.socket);
  prepare(request);
  return new Promise((resolve) => {
    response.once('finish', () => {
      resolve(parsed(Buffer.concat(socket.chunks)));
      request.resume();
      socket.destroy();
    });
    socket.on('error', () => undefined).once('close', () => resolve(undefined));
    server.emit('request', request, response);
  });
}

function incoming({ method, url, headers, body }: Message, socket: Socket): IncomingMessage {
  const request = Object.assign(new IncomingMessage(socket), {
    method,
    url,
    httpVersion: '1.1',
    httpVersionMajor: 1,
    httpVersionMinor: 1,
    headers: { ...headers },
    headersDistinct: Object.fromEntries(Object.entries(headers).map(([name, value]) => [name, [value]])),
    rawHeaders: Object.entries(headers).flat(),
    complete: true,
  });
  if (body.length > 0) request.push(body);
  request.push(null);
  return request;
}

/** Node has written this, so it is well-formed. */
function parsed(bytes: Buffer): BatchResponse {
  const end = bytes.indexOf('\r\n\r\n');
  const [statusLine = '', ...lines] = bytes.toString('latin1', 0, end).split('\r\n');
  const [status, body] = [Number(statusLine.split(' ')[1]), bytes.subarray(end + 4)];
  if (status < 200) return parsed(body);
  const headers = lines.map((line) => {
    const colon = line.indexOf(':');
    return [line.slice(0, colon), line.slice(colon + 2)] as const;
  });
  const isChunked = headers.some((header) => /^transfer-encoding,chunked$/i.test(header.join()));
  return { status, headers, body: isChunked ? unchunked(body) : body };
}

/** For a handler that has asked for chunks by itself. */
function unchunked(bytes: Buffer): Buffer {
  const chunks: Buffer[] = [];
  for (let at = 0; ;) {
    const start = bytes.indexOf('\r\n', at) + 2;
    const size = parseInt(bytes.toString('latin1', at, start), 16);
    if (!size) return Buffer.concat(chunks);
    chunks.push(bytes.subarray(start, start + size));
    at = start + size + 2;
  }
}

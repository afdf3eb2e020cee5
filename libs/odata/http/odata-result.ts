import { StreamableFile } from '@nestjs/common';
import type { Readable } from 'node:stream';
import type { Endpoint, Reply } from '../../versioning/index.js';
import { asHttpError } from './http-errors.js';

const WRITE = Symbol.for('odata:write-result');
const NO_STREAM = {} as Readable;

/**
 * What the app's interceptors get from an OData route. It is opaque, and a `StreamableFile` only because that is
 * the one kind of result which `ClassSerializerInterceptor` leaves whole.
 */
export class ODataResult extends StreamableFile {
  /** @internal */
  constructor(write: () => Reply) {
    super(NO_STREAM);
    Object.defineProperty(this, WRITE, { value: once(write) });
  }

  /** For interceptors that log their results. */
  toJSON(): string {
    return '[ODataResult]';
  }
}

/** Nest's objects outlive the request by some collections of garbage, and must not keep all of its rows alive. */
function once(given: () => Reply): () => Reply {
  const waiting = [given];
  return () => {
    const write = waiting.pop();
    if (write) return write();
    throw new Error(
      'An interceptor has kept an ODataResult for another request. Each can be sent only once.',
    );
  };
}

/** The last stage of a request: writes the format. */
export function present(body: unknown, { controller, methodName }: Endpoint): Reply {
  const write = (body as { [WRITE]?: () => Reply } | null | undefined)?.[WRITE];
  try {
    if (write) return write();
  } catch (error) {
    throw asHttpError(error);
  }
  throw new Error(
    `An interceptor has replaced the ODataResult of ${controller.name}.${methodName}. ` +
      'Let it pass the result on unchanged when isODataRequest(context) is true.',
  );
}

import { HttpException } from '@nestjs/common';

/** One of several faults of a request. */
export interface ApiErrorDetail {
  readonly code: string;
  readonly message: string;
  readonly target?: string;
}

/** An error, before it is put into a format. */
export interface ApiError extends ApiErrorDetail {
  readonly status: number;
  /** The same for every error of this code. */
  readonly title?: string;
  /** A URI for this kind of problem (RFC 9457, section 3.1.1). */
  readonly type?: string;
  readonly details?: readonly ApiErrorDetail[];
}

const API_ERROR = Symbol.for('api-version:error');

/** An error that, unless an exception filter takes it, is answered in the request's error format. */
export class ApiException extends HttpException {
  readonly code: string;
  readonly title?: string;
  readonly type?: string;
  readonly target?: string;
  readonly details?: readonly ApiErrorDetail[];

  constructor(error: ApiError, options?: { cause?: unknown }) {
    const { status, code, message, title, type, target, details } = error;
    const body = { statusCode: status, code, message, target, details };
    // Not enumerable, so a body that a filter builds from this one is the filter's own.
    Object.defineProperty(body, API_ERROR, {
      value: { status, code, message, title, type, target, details },
    });
    super(body, status, options);
    this.code = code;
    this.title = title;
    this.type = type;
    this.target = target;
    this.details = details;
  }
}

/** The error behind a body that is the response of an `ApiException`. */
export function apiErrorIn(body: unknown): ApiError | undefined {
  return (body as { [API_ERROR]?: ApiError } | null | undefined)?.[API_ERROR];
}

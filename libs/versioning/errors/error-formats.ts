import { STATUS_CODES } from 'node:http';
import { isObject } from '../options/option-checks.js';
import type { ApiError } from './api-exception.js';
import { isVersionErrorCode } from './version-errors.js';

/** Problem Details (RFC 9457), or the error object of OData JSON Format, section 21.1. */
export type ErrorFormat = 'problemDetails' | 'errorObject';

export interface ErrorSpelling {
  readonly contentType: string;
  body(error: ApiError): Record<string, unknown>;
  /** JSON by default. */
  write?(body: unknown): string;
}

export const ERROR_FORMATS: Readonly<Record<ErrorFormat, ErrorSpelling>> = {
  problemDetails: {
    contentType: 'application/problem+json; charset=utf-8',
    body: ({ status, code, message, title = statusText(status), type = 'about:blank', target, details }) => ({
      type,
      title,
      status,
      detail: message,
      code,
      target,
      details,
    }),
  },
  errorObject: {
    contentType: 'application/json; charset=utf-8',
    body: ({ code, message, title, target, details }) => ({
      error:
        title && isVersionErrorCode(code)
          ? { code, message: title, innerError: { message } }
          : { code, message, target, details },
    }),
  },
};

/** Reads the body that Nest gives to its own exceptions. Any other body is someone's choice, and gives nothing. */
export function errorInNestBody(body: unknown, status: number): ApiError | undefined {
  if (!isObject(body)) return undefined;
  const { statusCode, message, error = statusText(status), ...rest } = body;
  if (typeof statusCode !== 'number' || typeof error !== 'string' || Object.keys(rest).length > 0) {
    return undefined;
  }
  const code = statusText(status).replace(/[^a-z]/gi, '');
  if (typeof message === 'string') return { status, code, message, title: error };
  if (!Array.isArray(message) || !message.every((item) => typeof item === 'string')) return undefined;
  const details = message.map((item) => ({ code, message: item }));
  return { status, code, message: error, title: error, details };
}

function statusText(status: number): string {
  return STATUS_CODES[status] ?? 'Error';
}

import type { HttpRequest } from '../routing/route-source.js';
import { parseMediaRanges, withoutVersionedTypes } from './media-types.js';

/** A request's media types as sent, and with those that name the version replaced by what they stand for. */
export interface RequestTypes {
  readonly accept: string | undefined;
  readonly plainAccept: string | undefined;
  /** In lower case and without parameters. Absent if there is no body. */
  readonly body: string | undefined;
  readonly plainBody: string | undefined;
}

/** `versionText` is given if the reader looks for it in the names of types. */
export function mediaTypesOf(headers: HttpRequest['headers'], versionText: string | undefined): RequestTypes {
  const plain = (types: string | undefined): string | undefined =>
    types && versionText ? withoutVersionedTypes(types, versionText) : types;
  const hasBody = headers['transfer-encoding'] ?? Number(headers['content-length']);
  // RFC 9110, section 8.3.
  const body = hasBody
    ? (parseMediaRanges(headers['content-type'])[0]?.type ?? 'application/octet-stream')
    : undefined;
  return {
    accept: headers.accept,
    plainAccept: plain(headers.accept),
    body: body?.toLowerCase(),
    plainBody: plain(body)?.toLowerCase(),
  };
}

/** A handler that takes the type only through a wildcard may well want the stream, as for an upload. */
export function expectsJson({ body, plainBody }: RequestTypes, consumes: readonly string[] = []): boolean {
  if (!body?.endsWith('+json')) return false;
  return plainBody !== body || consumes.some((type) => type.toLowerCase() === body);
}

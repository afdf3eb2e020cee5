import type { IncomingHttpHeaders } from 'node:http';
import { headerOf, splitList, splitPair } from './header-lists.js';

export interface Preference<T> {
  readonly value: T;
  /** For `Preference-Applied`, in the client's spelling. */
  readonly applied: string;
}

/** A preference that cannot be honoured is left aside, and is no error (RFC 7240, section 2). */
export function preferredPageSize(headers: IncomingHttpHeaders): Preference<number> | undefined {
  const prefer = headerOf(headers, 'prefer');
  if (prefer === undefined) return undefined;
  const [name, text = ''] =
    splitList(prefer, ',')
      .map((preference) => splitPair(splitList(preference, ';')[0] ?? ''))
      .find(([given]) => /^(odata\.)?maxpagesize$/i.test(given)) ?? [];
  return name !== undefined && /^[1-9]\d{0,8}$/.test(text)
    ? { value: Number(text), applied: `${name}=${text}` }
    : undefined;
}

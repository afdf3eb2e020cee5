import { tryDecode } from '../scanner/percent-encoding.js';
import type { QueryParameter } from '../syntax/query-options.js';
import { optionNamed } from './option-scopes.js';

/** queryOptions = queryOption *( "&" queryOption ). Takes the query without its `?`, and never throws. */
export function splitQuery(query: string): readonly QueryParameter[] {
  const parameters: QueryParameter[] = [];
  for (const raw of query.split('&')) {
    if (raw === '') continue;
    const [encoded] = splitPair(raw);
    // A name that cannot be decoded must still show whether it is ours to refuse.
    const name = tryDecode(encoded) ?? encoded.replace(/^%(?:24|40)/, decodeURIComponent);
    const option = optionNamed(name);
    parameters.push(option ? { name, option, raw } : { name, raw });
  }
  return parameters;
}

/** The name and the value, still percent-encoded, with each `+` as the space that it stands for. */
export function splitPair(raw: string): [name: string, value: string] {
  const pair = raw.includes('+') ? raw.replaceAll('+', ' ') : raw;
  const equals = pair.indexOf('=');
  return equals < 0 ? [pair, ''] : [pair.slice(0, equals), pair.slice(equals + 1)];
}

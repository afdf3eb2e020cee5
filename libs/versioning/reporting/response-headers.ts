import type { OutgoingMessage } from 'node:http';
import type { HttpResponse } from '../nest/messages.js';
import { parseMediaRanges } from '../reading/media-types.js';

const EXPOSE = 'access-control-expose-headers';

/** What browsers show to any caller, and what means nothing to a script (Fetch Standard, section 2.2.2). */
const NEVER_EXPOSED = new Set([
  'content-type',
  'content-length',
  'content-language',
  'vary',
  'x-content-type-options',
  EXPOSE,
]);

/** Adds headers to those that the app has set, which stay. */
export function addHeaders(response: HttpResponse, headers: Readonly<Record<string, string>>): void {
  const exposed: string[] = [];
  for (const name of Object.keys(headers)) {
    const [key, value] = [name.toLowerCase(), headers[name] as string];
    if (key === EXPOSE) exposed.push(value);
    else if (key === 'vary') addNames(response, name, value);
    else if (key === 'link') response.setHeader(name, [...valuesOf(response, name), value].join(', '));
    else if (!response.hasHeader(key)) response.setHeader(name, value);
    if (!NEVER_EXPOSED.has(key)) exposed.push(name);
  }
  if (exposed.length > 0 && response.hasHeader('access-control-allow-origin')) {
    addNames(response, 'Access-Control-Expose-Headers', exposed.join());
  }
}

/** Sets headers that are in a form of `writeHead`: an object, pairs, or names and values by turns. */
export function setHeaders(response: OutgoingMessage, headers: object): void {
  type Pair = [name: string, value: string | string[]];
  const list = (Array.isArray(headers) ? headers : Object.entries(headers)) as unknown[];
  const pairs = (
    Array.isArray(list[0]) ? list : list.flatMap((name, i) => (i % 2 === 0 ? [[name, list[i + 1]]] : []))
  ) as Pair[];
  const seen = new Set<string>();
  for (const [name, value] of pairs) {
    if (seen.has(name.toLowerCase())) response.appendHeader(name, value);
    else response.setHeader(name, value);
    seen.add(name.toLowerCase());
  }
}

export function addContentTypeParameter(response: HttpResponse, name: string, value: string): void {
  const [contentType] = valuesOf(response, 'content-type');
  if (contentType && !parseMediaRanges(contentType)[0]?.parameters.has(name.toLowerCase())) {
    response.setHeader('Content-Type', `${contentType}; ${name}=${value}`);
  }
}

function addNames(response: HttpResponse, header: string, added: string): void {
  if (!added.includes(',') && !response.hasHeader(header)) return void response.setHeader(header, added);
  const names = new Map<string, string>();
  for (const item of [...valuesOf(response, header), added].join().split(',')) {
    const name = item.trim();
    if (name && !names.has(name.toLowerCase())) names.set(name.toLowerCase(), name);
  }
  response.setHeader(header, [...names.values()].join(', '));
}

function valuesOf(response: HttpResponse, name: string): string[] {
  const value = response.getHeader(name) ?? [];
  return Array.isArray(value) ? value : [String(value)];
}

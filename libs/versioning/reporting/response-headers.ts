import type { OutgoingMessage } from 'node:http';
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
export function addHeaders(response: OutgoingMessage, headers: Readonly<Record<string, string>>): void {
  const exposed: string[] = [];
  for (const [name, value] of Object.entries(headers)) {
    const key = name.toLowerCase();
    if (key === EXPOSE) exposed.push(value);
    else if (key === 'vary') addNames(response, name, value);
    else if (key === 'link') response.setHeader(name, [...valuesOf(response, name), value].join(', '));
    else if (!response.hasHeader(name)) response.setHeader(name, value);
    if (!NEVER_EXPOSED.has(key)) exposed.push(name);
  }
  if (exposed.length > 0 && response.hasHeader('access-control-allow-origin')) {
    addNames(response, 'Access-Control-Expose-Headers', exposed.join());
  }
}

export function addContentTypeParameter(response: OutgoingMessage, name: string, value: string): void {
  const [contentType] = valuesOf(response, 'content-type');
  if (contentType && !parseMediaRanges(contentType)[0]?.parameters.has(name.toLowerCase())) {
    response.setHeader('Content-Type', `${contentType}; ${name}=${value}`);
  }
}

function addNames(response: OutgoingMessage, header: string, added: string): void {
  const names = new Map<string, string>();
  for (const item of [...valuesOf(response, header), added].join().split(',')) {
    const name = item.trim();
    if (name && !names.has(name.toLowerCase())) names.set(name.toLowerCase(), name);
  }
  response.setHeader(header, [...names.values()].join(', '));
}

function valuesOf(response: OutgoingMessage, name: string): string[] {
  return [response.getHeader(name) ?? []].flat().map(String);
}

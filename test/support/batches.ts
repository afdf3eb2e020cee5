import type { OutgoingHttpHeaders } from 'node:http';
import type { Sent } from './test-app.js';

export interface Part {
  id?: string;
  method?: string;
  url: string;
  headers?: Record<string, string>;
  body?: unknown;
  dependsOn?: string[];
}

/** A list within the list is a change set. */
export type Items = readonly (Part | readonly Part[])[];

export interface PartAnswer {
  id?: string;
  status: number;
  headers: Record<string, string>;
  body?: any;
}

export const post = (url: string, body: unknown, id?: string): Part => ({ method: 'POST', url, body, id });

export function multipartBatch(items: Items, headers: OutgoingHttpHeaders = {}): Sent {
  const request = ({ id, method = 'GET', url, headers: own, body }: Part) => [
    'Content-Type: application/http',
    ...(id === undefined ? [] : [`Content-ID: ${id}`]),
    '',
    `${method} ${url} HTTP/1.1`,
    ...Object.entries({ ...(body !== undefined && { 'content-type': 'application/json' }), ...own }).map(
      ([name, value]) => `${name}: ${value}`,
    ),
    '',
    typeof body === 'string' ? body : (JSON.stringify(body) ?? ''),
  ];
  const within = (boundary: string, parts: string[][]) => [
    ...parts.flatMap((lines) => [`--${boundary}`, ...lines]),
    `--${boundary}--`,
  ];
  const parts = items.map((item) =>
    'url' in item
      ? request(item)
      : ['Content-Type: multipart/mixed; boundary=set', '', ...within('set', item.map(request))],
  );
  return {
    method: 'POST',
    headers: { 'content-type': 'multipart/mixed; boundary=all', ...headers },
    body: within('all', parts).join('\r\n'),
  };
}

/** Groups are named `g0`, `g1`, … by their place. */
export function jsonBatch(items: Items, headers: OutgoingHttpHeaders = {}): Sent {
  const requests = items
    .flatMap((item, i) => ('url' in item ? item : item.map((part) => ({ ...part, atomicityGroup: `g${i}` }))))
    .map((part, i) => ({ ...part, method: part.method ?? 'get', id: part.id ?? `r${i}` }));
  return { method: 'POST', headers, body: { requests } };
}

/** The responses in either format, with those of change sets in line. */
export function answersIn({ status, text }: { status: number; text: string }, success = 200): PartAnswer[] {
  if (status !== success) throw new Error(`The batch gave ${status}: ${text}`);
  if (text.startsWith('{')) return JSON.parse(text).responses;
  const responses =
    /(?:Content-ID: (.*)\r\n)?\r\nHTTP\/1\.1 (\d+) .*\r\n((?:.+\r\n)*)\r\n([^]*?)\r\n--\w+response_/g;
  return Array.from(text.matchAll(responses), ([, id, code, head, body]) => {
    const lines = Array.from(head!.matchAll(/(.+?): (.*)/g), ([, name, value]) => [
      name!.toLowerCase(),
      value,
    ]);
    const headers = Object.fromEntries(lines);
    return {
      id,
      status: Number(code),
      headers,
      body: /json/.test(headers['content-type']) && body ? JSON.parse(body) : body,
    };
  });
}

export const statusesIn = (answer: { status: number; text: string }) =>
  answersIn(answer).map(({ status }) => status);

export const BATCH_FORMATS = [
  ['multipart', multipartBatch],
  ['JSON', jsonBatch],
] as const;

import { asModern } from './old-protocols.js';
import { Digits } from './rows.js';
import { SQL_HEADER, type SqlTrace, type VersionEntry } from '../protocol.js';
import { encoded, partsOf } from './query-text.js';
import { overview, session, typedHeaders } from './state.js';

export interface Answer {
  readonly url: string;
  readonly status: number;
  readonly statusText: string;
  readonly milliseconds: number;
  readonly text: string;
  /** Absent if the answer is not JSON. */
  readonly json: unknown;
  readonly trace: SqlTrace | undefined;
}

/** The page has its own address, in which a proxy may have put something before the app's paths. */
function base(): string {
  const segments = location.pathname.replace(/\/$/, '').split('/');
  return location.origin + segments.slice(0, 1 - overview.path.split('/').length).join('/');
}

/** An ordinary GET, which meets the app's guards as any other does. */
export async function send(view: VersionEntry, query: string): Promise<Answer> {
  const root = view.root.replace(/\{(\w+)\}/g, (_, name: string) => {
    const value = session.parameters.get(name);
    if (!value) throw new Error(`This service's path needs a value for {${name}}. Type it before the query.`);
    return encodeURIComponent(value);
  });
  const url = `${base()}${root}/${encoded(partsOf(query), query.includes(view.query) ? '' : view.query)}`;
  const headers = new Headers({
    Accept: 'application/json',
    ...view.headers,
    ...(overview.showsSql && { [SQL_HEADER]: '1' }),
  });
  typedHeaders().forEach((value, name) => headers.set(name, value));

  const start = performance.now();
  const response = await fetch(url, { headers, cache: 'no-store' });
  const text = await response.text();
  const milliseconds = performance.now() - start;
  const isJson = response.headers.get('Content-Type')?.includes('json') === true && text !== '';
  const json: unknown = isJson ? JSON.parse(text, keepDigits) : undefined;
  const { status, statusText } = response;
  const trace = await traceIn(response.headers.get(SQL_HEADER));
  return {
    url,
    status,
    statusText,
    milliseconds,
    text,
    json: response.headers.has('DataServiceVersion') ? asModern(json) : json,
    trace,
  };
}

function keepDigits(_: string, value: unknown, context?: { source?: string }): unknown {
  return typeof value === 'number' ? new Digits(context?.source ?? String(value)) : value;
}

async function traceIn(header: string | null): Promise<SqlTrace | undefined> {
  if (header === null) return undefined;
  const bytes = Uint8Array.from(atob(header), (character) => character.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream('deflate-raw'));
  return (await new Response(stream).json()) as SqlTrace;
}

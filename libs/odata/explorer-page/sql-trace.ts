import { deflateRawSync } from 'node:zlib';
import type { SqlLimits } from '../../sql/index.js';
import { type HttpRequest, responseOf } from '../../versioning/index.js';
import { Explorer } from './explorer.js';
import { SQL_HEADER, type SqlTrace, type Statement } from './protocol.js';

/** Proxies and clients commonly allow 8 KB for all headers together. */
const LONGEST_HEADER = 6000;

/** What puts a request's statements into its answer, if it has asked and may. */
export function sqlTraceFor(
  explorer: Explorer | undefined,
  request: HttpRequest,
  given: unknown,
): SqlLimits['onStatement'] {
  if (request.headers[SQL_HEADER.toLowerCase()] === undefined || !explorer?.showsSqlTo(request))
    return undefined;
  const response = responseOf(given);
  const statements: Statement[] = [];
  let omitted = 0;
  const encoded = (): string =>
    deflateRawSync(JSON.stringify({ statements, omitted } satisfies SqlTrace)).toString('base64');
  return (sql, parameters, milliseconds) => {
    if (response.headersSent) return;
    statements.push({ sql, parameters: parameters.map(shown), milliseconds });
    if (omitted > 0 || encoded().length > LONGEST_HEADER) {
      statements.pop();
      omitted++;
    }
    response.setHeader(SQL_HEADER, encoded()).setHeader('Cache-Control', 'no-store');
  };
}

function shown(value: unknown): string {
  const text =
    value instanceof Uint8Array
      ? `0x${Buffer.from(value).toString('hex')}`
      : typeof value === 'string'
        ? `'${value}'`
        : String(value);
  return text.length > 200 ? `${text.slice(0, 200)}…` : text;
}

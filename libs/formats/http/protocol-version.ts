import type { IncomingHttpHeaders } from 'node:http';
import { ODataError, quote } from '../../edm/index.js';
import { headerOf } from './header-lists.js';
import { type ODataHeader, parseHeader } from './odata-headers.js';

export type ProtocolVersion = '4.0' | '4.01';
export type OldVersion = '2.0' | '3.0';

/** 4.01 only for a client that says it reads it (Protocol 8.2.7). */
export function protocolVersionFor(headers: IncomingHttpHeaders): ProtocolVersion {
  const most = headerOf(headers, 'odata-maxversion');
  return most && Number(parseHeader('odata-maxversion', most)) >= 4.01 ? '4.01' : '4.0';
}

/** The version that a client says its request is in. */
export function sentProtocolVersion(headers: IncomingHttpHeaders): string | undefined {
  return parseHeader('odata-version', headerOf(headers, 'odata-version') ?? '');
}

const CHECKED: readonly ODataHeader[] = ['odata-maxversion', 'odata-version', 'isolation', 'odata-isolation'];

/** Refuses a request whose headers ask for what the service cannot give. */
export function checkHeaders(headers: IncomingHttpHeaders): void {
  if (CHECKED.every((name) => headers[name] === undefined)) return;
  const read = (
    name: string,
    advice: string,
    fits: (value: string) => boolean = () => true,
  ): string | undefined => {
    const text = headerOf(headers, name.toLowerCase());
    if (text === undefined) return undefined;
    const value = parseHeader(name.toLowerCase() as ODataHeader, text);
    if (value !== undefined && fits(value)) return value;
    throw new ODataError('InvalidHeader', `${name} is ${quote(text)}. ${advice}`);
  };
  const most = read('OData-MaxVersion', 'Send 4.0 or 4.01.');
  if (most !== undefined && Number(most) < 4) {
    throw new ODataError(
      'NotAcceptable',
      `OData-MaxVersion is ${quote(most)}, but this service speaks 4.0 and 4.01.`,
    );
  }
  read('OData-Version', 'Send 4.0 or 4.01.', (version) => Number(version) <= 4.01);
  // Protocol 8.2.6: a service without snapshots must not answer as if it had them.
  if (read('Isolation', 'Leave it out.') ?? read('OData-Isolation', 'Leave it out.')) {
    throw new ODataError('NotImplemented', 'Snapshot isolation is not supported. Leave the header out.');
  }
}

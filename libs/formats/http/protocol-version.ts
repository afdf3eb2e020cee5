import type { IncomingHttpHeaders } from 'node:http';
import { ODataError, quote } from '../../edm/index.js';
import { headerOf } from './header-lists.js';

export type ProtocolVersion = '4.0' | '4.01';

// .NET clients add `;NetFx`.
const VERSION = /^(\d{1,4}\.\d{1,4})\s*(?:;.*)?$/;

function numberIn(headers: IncomingHttpHeaders, name: string): number | undefined {
  const text = headerOf(headers, name);
  return text === undefined ? undefined : Number(VERSION.exec(text.trim())?.[1]);
}

/** 4.01 only for a client that says it reads it (Protocol 8.2.7). */
export function protocolVersionFor(headers: IncomingHttpHeaders): ProtocolVersion {
  return (numberIn(headers, 'odata-maxversion') ?? 4) >= 4.01 ? '4.01' : '4.0';
}

export function checkProtocolVersion(headers: IncomingHttpHeaders): void {
  const [most, own] = [numberIn(headers, 'odata-maxversion'), numberIn(headers, 'odata-version')];
  const given = (name: string): string => `${name} is ${quote(headerOf(headers, name.toLowerCase()) ?? '')}`;
  if (Number.isNaN(most))
    throw new ODataError('InvalidHeader', `${given('OData-MaxVersion')}. Send 4.0 or 4.01.`);
  if (most !== undefined && most < 4) {
    throw new ODataError(
      'NotAcceptable',
      `${given('OData-MaxVersion')}, but this service speaks 4.0 and 4.01.`,
    );
  }
  if (own !== undefined && own !== 4 && own !== 4.01) {
    throw new ODataError('InvalidHeader', `${given('OData-Version')}. Send 4.0 or 4.01.`);
  }
}

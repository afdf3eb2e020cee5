import type { IncomingHttpHeaders } from 'node:http';
import { Edm, type Protocol } from '../edm/index.js';
import type { Segment } from '../query/index.js';
import { type Format, JSON_TYPE, negotiate, XML_TYPE } from './http/negotiation.js';
import { ATOM_TYPE, negotiateOld } from './old-protocols/negotiation.js';

const TEXT_TYPE = 'text/plain';
const BINARY_TYPE = 'application/octet-stream';

/** How a resource can be answered. */
export interface Representation {
  readonly mediaTypes: readonly [string, ...string[]];
  /** It has one form, whatever `Accept` lists, as a count and a raw value do (Protocol 11.2.10). */
  readonly isBare?: boolean;
  /** What OData 2 and 3 have beside JSON. Plain XML by default. */
  readonly xmlType?: string;
}

export function representationOf(path: readonly Segment[]): Representation {
  const last = path.findLast(({ kind }) => kind !== '$query');
  // A number is JSON too, and clients that add `$format=json` to everything add it here.
  if (last?.kind === '$count') return { mediaTypes: [TEXT_TYPE, JSON_TYPE], isBare: true };
  if (last?.kind === 'stream') return { mediaTypes: [BINARY_TYPE], isBare: true };
  if (last?.kind === '$value')
    return { mediaTypes: [last.target.type === Edm.Binary ? BINARY_TYPE : TEXT_TYPE], isBare: true };
  const isAtom = last?.target.type.kind === 'entity' && last.kind !== '$ref';
  return { mediaTypes: [JSON_TYPE], xmlType: isAtom ? ATOM_TYPE : XML_TYPE };
}

export function chooseFormat(
  { mediaTypes, isBare, xmlType = XML_TYPE }: Representation,
  protocol: Protocol,
  sent: IncomingHttpHeaders,
  format: string | undefined,
): Format {
  const headers = isBare ? { ...sent, accept: undefined } : sent;
  return protocol === 'v4'
    ? negotiate(mediaTypes, headers, format)
    : negotiateOld(mediaTypes, headers, format, protocol, xmlType);
}

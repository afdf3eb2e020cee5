import type { IncomingHttpHeaders } from 'node:http';
import { detached, ODataError, quote, RecentTexts } from '../../edm/index.js';
import { headerOf, splitList, splitPair } from './header-lists.js';
import {
  checkHeaders,
  type OldVersion,
  type ProtocolVersion,
  protocolVersionFor,
} from './protocol-version.js';
import Negotiator from 'negotiator';

export const JSON_TYPE = 'application/json';
export const XML_TYPE = 'application/xml';

export interface Format {
  readonly mediaType: string;
  readonly version: ProtocolVersion | OldVersion;
  readonly metadata: 'minimal' | 'full' | 'none' | 'verbose';
  /** Whether Int64, Decimal and counts travel as strings. */
  readonly ieee754Compatible: boolean;
  /** The values that the client would rather not be sent. */
  readonly omits?: 'nulls' | 'defaults';
}

type Offer = Omit<Format, 'version'>;

const ABBREVIATIONS = new Map([
  ['json', JSON_TYPE],
  ['xml', XML_TYPE],
  ['atom', 'application/atom+xml'],
]);

const PLAIN = { metadata: 'minimal', ieee754Compatible: false } as const;

const RECENT = new RecentTexts<Offer>();

/** Chooses among the media types that a resource has, the first being its default. `$format` beats `Accept`. */
export function negotiate(
  mediaTypes: readonly [string, ...string[]],
  headers: IncomingHttpHeaders,
  format?: string,
): Format {
  checkHeaders(headers);
  const version = protocolVersionFor(headers);
  const asked = format === undefined ? headerOf(headers, 'accept') : expand(format);
  if (asked === undefined || asked === '*/*' || (asked === '' && format === undefined)) {
    return { mediaType: mediaTypes[0], version, ...PLAIN };
  }

  const question = `${mediaTypes.join()} ${asked}`;
  const known = RECENT.find(question);
  const offer = known ?? bestOffer(mediaTypes, detached(asked));
  if (!offer) {
    const source = format === undefined ? 'Accept' : '$format';
    const message = `${source} asks for ${quote(format ?? asked)}, but this is served as ${mediaTypes.join(' or ')}.`;
    throw new ODataError('NotAcceptable', message);
  }
  const { mediaType, metadata, ieee754Compatible } = known ?? RECENT.keep(question, offer);
  return { mediaType, version, metadata, ieee754Compatible };
}

function bestOffer(mediaTypes: readonly string[], asked: string): Offer | undefined {
  // Parameters choose a variant and must not keep a range from matching, so they are read apart from it.
  const ranges = splitList(asked, ',').flatMap((text) => readRange(text) ?? []);
  const accept = ranges.map(({ mediaType, weight }) => `${mediaType};q=${weight}`).join();
  const mediaType = accept && new Negotiator({ headers: { accept } }).mediaType([...mediaTypes]);
  if (!mediaType) return undefined;
  const [best] = ranges.filter((range) => range.mediaType === mediaType).sort((a, b) => b.weight - a.weight);
  return { ...(best ?? PLAIN), mediaType };
}

/**
 * `$metadata` is XML unless JSON outweighs that. A client that lists Atom, as Excel does, sends its preferences for
 * data with every request, and cannot read CSDL JSON.
 */
export function negotiateCsdl(headers: IncomingHttpHeaders, format?: string): Format {
  const chosen = negotiate([XML_TYPE, JSON_TYPE], headers, format);
  if (chosen.mediaType === XML_TYPE || format !== undefined) return chosen;
  const ranges = splitList(headerOf(headers, 'accept') ?? '', ',').flatMap((text) => readRange(text) ?? []);
  const weightOf = (mediaType: string): number =>
    [mediaType, 'application/*', '*/*'].flatMap((name) =>
      ranges.filter((range) => range.mediaType === name),
    )[0]?.weight ?? 0;
  const isForData = ranges.some(({ mediaType }) => mediaType.startsWith('application/atom'));
  const takesXml = weightOf(XML_TYPE) > 0 && (isForData || weightOf(XML_TYPE) >= weightOf(JSON_TYPE));
  return takesXml ? { ...chosen, ...PLAIN, mediaType: XML_TYPE } : chosen;
}

function expand(format: string): string {
  const [type = '', ...parameters] = splitList(format, ';');
  return [ABBREVIATIONS.get(type.toLowerCase()) ?? type, ...parameters].join(';');
}

/** Undefined for a variant that does not exist. Other parameters, such as v3's `odata=verbose`, mean nothing here. */
function readRange(text: string): (Offer & { weight: number }) | undefined {
  const [mediaType = '', ...pairs] = splitList(text.toLowerCase(), ';');
  const parameters = new Map(pairs.map(splitPair));
  const metadata = parameters.get('odata.metadata') ?? parameters.get('metadata') ?? 'minimal';
  const ieee754 = parameters.get('ieee754compatible') ?? 'false';
  const weight = Number(parameters.get('q') ?? 1);
  if (metadata !== 'minimal' && metadata !== 'full' && metadata !== 'none') return undefined;
  if ((ieee754 !== 'true' && ieee754 !== 'false') || !/^utf-?8$/.test(parameters.get('charset') ?? 'utf-8'))
    return undefined;
  return {
    mediaType,
    metadata,
    ieee754Compatible: ieee754 === 'true',
    weight: Number.isNaN(weight) ? 1 : weight,
  };
}

export function contentTypeOf(format: Format): string {
  const { mediaType, metadata, ieee754Compatible } = format;
  if (mediaType === 'application/octet-stream') return mediaType;
  const json = isOld(format)
    ? oldJsonParameters(format)
    : `;odata.metadata=${metadata}${ieee754Compatible ? ';IEEE754Compatible=true' : ''}`;
  return `${mediaType}${mediaType === JSON_TYPE ? json : ''};charset=utf-8`;
}

export function isOld({ version }: Format): boolean {
  return version === '2.0' || version === '3.0';
}

function oldJsonParameters({ metadata, version }: Format): string {
  if (metadata === 'verbose') return version === '2.0' ? '' : ';odata=verbose';
  return `;odata=${metadata === 'none' ? 'no' : metadata}metadata`;
}

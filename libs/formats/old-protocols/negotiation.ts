import Negotiator from 'negotiator';
import type { IncomingHttpHeaders } from 'node:http';
import { ODataError, quote } from '../../edm/index.js';
import { headerOf, splitList, splitPair } from '../http/header-lists.js';
import { JSON_TYPE, XML_TYPE, type Format } from '../http/negotiation.js';
import type { OldVersion } from '../http/protocol-version.js';

export const ATOM_TYPE = 'application/atom+xml';
export const ATOM_SERVICE_TYPE = 'application/atomsvc+xml';

const HIGHEST = { v2: 2, v3: 3 };

export type OldProtocol = keyof typeof HIGHEST;

/** .NET clients add `;NetFx`. NaN for what is no version. */
function versionIn(headers: IncomingHttpHeaders, name: string): number | undefined {
  const text = headerOf(headers, name.toLowerCase());
  return text === undefined ? undefined : Number(/^\s*(\d+\.\d+)\s*(?:;.*)?$/.exec(text)?.[1] ?? NaN);
}

/** The highest that the service has and the client reads. */
export function oldVersionFor(headers: IncomingHttpHeaders, protocol: OldProtocol): OldVersion {
  return protocol === 'v2' || (versionIn(headers, 'MaxDataServiceVersion') ?? 3) < 3 ? '2.0' : '3.0';
}

function checkVersions(headers: IncomingHttpHeaders, protocol: OldProtocol): void {
  const answered = Number(oldVersionFor(headers, protocol));
  const rules: [string, (version: number) => boolean][] = [
    ['DataServiceVersion', (version) => version >= 1 && version <= HIGHEST[protocol]],
    ['MaxDataServiceVersion', (version) => version >= 2],
    ['MinDataServiceVersion', (version) => version <= answered],
  ];
  for (const [name, fits] of rules) {
    const version = versionIn(headers, name);
    if (version === undefined || fits(version)) continue;
    const spoken = protocol === 'v2' ? '2.0' : '2.0 or 3.0';
    const message = `${name} is ${quote(headerOf(headers, name.toLowerCase()) ?? '')}, which rules out every answer. This service answers in ${spoken}.`;
    throw new ODataError('InvalidHeader', message);
  }
}

const ABBREVIATIONS = new Map([
  ['json', JSON_TYPE],
  // The specification has the one name, and .NET the other.
  ['jsonverbose', `${JSON_TYPE};odata=verbose`],
  ['verbosejson', `${JSON_TYPE};odata=verbose`],
  ['xml', XML_TYPE],
  ['atom', ATOM_TYPE],
]);

const LEVELS = new Map<string | undefined, Format['metadata']>([
  ['verbose', 'verbose'],
  ['light', 'minimal'],
  ['minimalmetadata', 'minimal'],
  ['fullmetadata', 'full'],
  ['nometadata', 'none'],
]);

/**
 * As `negotiate`. What OData 4 has only as JSON is XML too, and `xmlType` is the media type that it then has. JSON
 * light is the default of 3.0, and XML that of 2.0.
 */
export function negotiateOld(
  mediaTypes: readonly [string, ...string[]],
  headers: IncomingHttpHeaders,
  format: string | undefined,
  protocol: OldProtocol,
  xmlType: string,
): Format {
  checkVersions(headers, protocol);
  const version = oldVersionFor(headers, protocol);
  const usual = version === '2.0' ? 'verbose' : 'minimal';
  const xml = [xmlType, XML_TYPE, ATOM_TYPE];
  const offers =
    mediaTypes[0] !== JSON_TYPE ? mediaTypes : version === '2.0' ? [...xml, JSON_TYPE] : [JSON_TYPE, ...xml];
  const [short = '', ...parameters] = splitList(format ?? '', ';');
  const asked =
    format === undefined
      ? headerOf(headers, 'accept') || '*/*'
      : [ABBREVIATIONS.get(short.toLowerCase()) ?? short, ...parameters].join(';');

  const ranges = splitList(asked.toLowerCase(), ',').map((text) => {
    const [mediaType = '', ...pairs] = splitList(text, ';');
    const named = new Map(pairs.map(splitPair));
    const level = LEVELS.get(named.get('odata'));
    const isKnown =
      !named.has('odata.metadata') &&
      (level ? version === '3.0' || level === 'verbose' : !named.has('odata'));
    const weight = Number(named.get('q') ?? 1);
    return {
      mediaType,
      metadata: isKnown ? level : undefined,
      isKnown,
      weight: Number.isNaN(weight) ? 1 : weight,
    };
  });
  // A client that lists a kind of JSON which this version lacks would rather have anything else that it lists.
  for (const wanted of [ranges.filter(({ isKnown }) => isKnown), ranges]) {
    const accept = wanted.map(({ mediaType, weight }) => `${mediaType};q=${weight}`).join();
    const chosen = accept && new Negotiator({ headers: { accept } }).mediaType([...offers]);
    if (!chosen) continue;
    const [best] = wanted.filter(({ mediaType }) => mediaType === chosen).sort((a, b) => b.weight - a.weight);
    return {
      mediaType: chosen === ATOM_TYPE ? xmlType : chosen,
      version,
      metadata: best?.metadata ?? usual,
      ieee754Compatible: true,
    };
  }
  const source = format === undefined ? 'Accept' : '$format';
  throw new ODataError(
    'NotAcceptable',
    `${source} asks for ${quote(format ?? asked)}, but this is served as ${[...new Set(offers)].join(' or ')}.`,
  );
}

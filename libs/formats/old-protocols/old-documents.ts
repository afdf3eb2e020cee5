import type { IncomingHttpHeaders } from 'node:http';
import { type ErrorDetail, isIdentifier, METADATA_NAMESPACE, type Model } from '../../edm/index.js';
import { contentTypeOf, type Format, JSON_TYPE, XML_TYPE } from '../http/negotiation.js';
import { encodePart } from '../urls/encoding.js';
import { negotiateOld, type OldProtocol, oldVersionFor } from './negotiation.js';
import { ATOM, type Attributes, DECLARATION, joined, tag, textTag } from './xml-names.js';

export function writeOldServiceDocument(model: Model, root: string, { mediaType, metadata }: Format): string {
  const names = [...model.entitySets.keys()];
  if (mediaType !== JSON_TYPE) {
    const sets = joined(names, (name) =>
      tag('collection', { href: encodePart(name) }, textTag('atom:title', name)),
    );
    const attributes = { xmlns: 'http://www.w3.org/2007/app', 'xmlns:atom': ATOM, 'xml:base': `${root}/` };
    return (
      DECLARATION + tag('service', attributes, tag('workspace', {}, textTag('atom:title', 'Default') + sets))
    );
  }
  if (metadata === 'verbose') return JSON.stringify({ d: { EntitySets: names } });
  return JSON.stringify({
    'odata.metadata': metadata === 'none' ? undefined : `${root}/$metadata`,
    value: names.map((name) => ({ name, url: encodePart(name) })),
  });
}

type Members = Record<string, unknown>;

/** How an error is written. Its body is an object first, which the app may edit. */
export interface OldErrorFormat {
  readonly contentType: string;
  body(error: ErrorDetail & { readonly details?: readonly ErrorDetail[] }): Members;
  write(body: unknown): string;
}

/** A request whose headers are at fault gets its error in what it accepts, or else in the default. */
export function oldErrorFormat(
  headers: IncomingHttpHeaders,
  asked: string | undefined,
  protocol: OldProtocol,
): OldErrorFormat {
  const sound = { maxdataserviceversion: oldVersionFor(headers, protocol) };
  const choose = (accept: string | undefined, given: string | undefined): Format[] => {
    try {
      return [negotiateOld([JSON_TYPE], { ...sound, accept }, given, protocol, XML_TYPE)];
    } catch {
      return [];
    }
  };
  const [format] = [
    ...choose(headers.accept, asked),
    ...choose(headers.accept, undefined),
    ...choose(undefined, undefined),
  ] as [Format];
  const isJson = format.mediaType === JSON_TYPE;
  return {
    contentType: contentTypeOf(format),
    body({ code, message, target, details }) {
      // SAP's clients look for the faults of single properties here, and others show this message in place of the first.
      const innererror = details && {
        message,
        errordetails: details.map((detail) => ({ ...detail, severity: 'error' })),
      };
      const error = { code, message: { lang: 'en', value: message }, target, innererror };
      return { [isJson && format.metadata !== 'verbose' ? 'odata.error' : 'error']: error };
    },
    write: (body) =>
      isJson
        ? JSON.stringify(body)
        : DECLARATION + errorTag('error', (body as Members).error ?? body, { xmlns: METADATA_NAMESPACE }),
  };
}

function errorTag(name: string, value: unknown, attributes: Attributes = {}): string {
  if (value === undefined || value === null || !isIdentifier(name)) return '';
  if (typeof value !== 'object')
    return textTag(name, typeof value === 'string' ? value : JSON.stringify(value), attributes);
  if (Array.isArray(value))
    return tag(
      name,
      attributes,
      joined(value, (item) => errorTag(name.replace(/s$/, ''), item)),
    );
  const { lang, value: text } = value as Members;
  if (typeof lang === 'string' && typeof text === 'string') return textTag(name, text, { 'xml:lang': lang });
  return tag(
    name,
    attributes,
    joined(Object.entries(value), ([member, inner]) => errorTag(member, inner)),
  );
}

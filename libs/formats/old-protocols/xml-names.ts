import { escapeXml } from '../../edm/index.js';
import { withinLength } from '../answer-length.js';

export const ATOM = 'http://www.w3.org/2005/Atom';
export const DATA = 'http://schemas.microsoft.com/ado/2007/08/dataservices';
export const RELATED = `${DATA}/related/`;
export const DECLARATION = '<?xml version="1.0" encoding="utf-8"?>';

export type Attributes = Readonly<Record<string, string | undefined>>;

/** The characters that an OData identifier may have and an XML name may not, and what looks like their escape. */
const NOT_IN_NAMES = /[\u00AA\u00AD\u00B5\u00BA\u200B\u200E-\u203E\u2041-\u206F]|_(?=x[\dA-F]{4}_)/g;

/** As .NET's `XmlConvert.EncodeName` has it: `µm` is `_x00B5_m`. */
export function xmlName(name: string): string {
  return name.replace(
    NOT_IN_NAMES,
    (one) => `_x${one.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`,
  );
}

export function fromXmlName(name: string): string {
  return name.replace(/_x([\dA-F]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}

/** `content` is markup, so text in it must have been escaped. */
export function tag(name: string, attributes: Attributes = {}, content = ''): string {
  let start = `<${name}`;
  for (const [key, value] of Object.entries(attributes))
    if (value !== undefined) start += ` ${key}="${escapeXml(value)}"`;
  return withinLength(content === '' ? `${start}/>` : `${start}>${content}</${name}>`);
}

export function textTag(
  name: string,
  text: string | number | undefined,
  attributes: Attributes = {},
): string {
  return text === undefined ? '' : tag(name, attributes, escapeXml(String(text)));
}

export function joined<T>(items: readonly T[], write: (item: T) => string): string {
  return items.reduce((text: string, item) => withinLength(text + write(item)), '');
}

import { aText, checkOptions, TOKEN, type Check } from '../options/option-checks.js';
import { isMediaType } from '../reading/media-types.js';

/** A page about a policy. */
export interface PolicyLink {
  readonly url: string;
  readonly title?: string;
  /** The media type of the page. */
  readonly type?: string;
  readonly hreflang?: string | readonly string[];
}

const CHECKS: Record<keyof PolicyLink, Check> = {
  url: aText,
  title: aText,
  type: ['a media type', (value) => typeof value === 'string' && isMediaType(value)],
  hreflang: [
    'one or more language tags',
    (value) => [value].flat().every((tag) => typeof tag === 'string' && TOKEN.test(tag)),
  ],
};

/** One value of a `Link` header (RFC 8288, section 3). */
export function formatLink(given: string | PolicyLink, relation: string, place: string): string {
  const link = typeof given === 'string' ? { url: given } : given;
  checkOptions<PolicyLink>(link, CHECKS, `a link of ${place}`);
  const { url, title, type, hreflang = [] } = link;
  if (!url) throw new Error(`A link of ${place} has no 'url'. Give it one.`);
  const target = /^(?:[a-z][a-z\d+.-]*:|\/)/i.test(url) ? url : `/${url}`;
  return [
    `<${target.replace(/[^!#-;=?-~]+/g, encodeURIComponent)}>`,
    `rel="${relation}"`,
    ...[hreflang].flat().map((tag) => `hreflang="${tag}"`),
    ...(title ? [formatTitle(title)] : []),
    ...(type ? [`type="${type}"`] : []),
  ].join('; ');
}

function formatTitle(title: string): string {
  if (/^[ -~]*$/.test(title)) return `title="${title.replace(/["\\]/g, '\\$&')}"`;
  // RFC 8187, section 3.2.1, which allows fewer characters than encodeURIComponent leaves.
  const encoded = encodeURIComponent(title).replace(
    /['()*]/g,
    (mark) => `%${mark.charCodeAt(0).toString(16)}`,
  );
  return `title*=UTF-8''${encoded}`;
}

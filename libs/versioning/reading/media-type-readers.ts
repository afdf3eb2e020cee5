import { aList, checkOptions, TOKEN, type Check } from '../options/option-checks.js';
import type { HttpRequest } from '../routing/route-source.js';
import { covers, parseMediaRanges, type MediaRange } from './media-types.js';
import type { ApiVersionReader } from './readers.js';

/** Where in `Content-Type` and `Accept` a version stands. */
export interface MediaTypeReaderOptions {
  readonly parameters?: readonly string[];
  /** Such as `application/vnd.acme.v{version}+json`. With several placeholders, name the one to read. */
  readonly templates?: readonly (string | { readonly template: string; readonly placeholder: string })[];
  /** The version is the first group or, if there is none, the whole match. */
  readonly patterns?: readonly RegExp[];
  /** Only these media types are read. */
  readonly include?: readonly string[];
  readonly exclude?: readonly string[];
  /** Settles several versions of the top weight, which are otherwise ambiguous. */
  readonly choose?: 'first' | 'last' | ((texts: readonly string[], request: HttpRequest) => string);
}

type Extract = (range: MediaRange) => string | undefined;

const CHECKS: Record<keyof MediaTypeReaderOptions, Check> = {
  parameters: aList,
  templates: aList,
  patterns: aList,
  include: aList,
  exclude: aList,
  choose: [
    "'first', 'last' or a function",
    (value) => value === 'first' || value === 'last' || typeof value === 'function',
  ],
};

export function mediaTypeParameterReader(name = 'v'): ApiVersionReader {
  const extractors = [byParameter(name)];
  return {
    locations: [{ in: 'mediaTypeParameter', name }],
    read: ({ headers }) =>
      [headers['content-type'], headers.accept]
        .flatMap((header) => bestTexts(parseMediaRanges(header), extractors))
        .slice(0, 1),
  };
}

export function mediaTypeReader(options: MediaTypeReaderOptions): ApiVersionReader {
  checkOptions(options, CHECKS, 'ApiVersionReaders.mediaType()');
  const { parameters = [], templates = [], patterns = [], include, exclude = [], choose } = options;
  const extractors = [
    ...parameters.map(byParameter),
    ...[...templates.map(compileTemplate), ...patterns].map(byPattern),
  ];
  if (extractors.length === 0) {
    throw new Error("ApiVersionReaders.mediaType() needs 'parameters', 'templates' or 'patterns'.");
  }
  const isRead = ({ type }: MediaRange): boolean =>
    (include?.some((range) => covers(range, type)) ?? true) && !exclude.some((range) => covers(range, type));
  return {
    locations: [
      ...parameters.map((name) => ({ in: 'mediaTypeParameter' as const, name })),
      ...(extractors.length > parameters.length ? [{ in: 'mediaType' as const }] : []),
    ],
    read(request) {
      const ranges = [request.headers['content-type'], request.headers.accept].flatMap(parseMediaRanges);
      const texts = bestTexts(ranges.filter(isRead), extractors);
      if (!choose || texts.length < 2) return texts;
      if (typeof choose === 'function') return [choose(texts, request)];
      return choose === 'first' ? texts.slice(0, 1) : texts.slice(-1);
    },
  };
}

/** The versions in the most wanted of those entries that carry one. */
function bestTexts(ranges: readonly MediaRange[], extractors: readonly Extract[]): string[] {
  const found = ranges
    .flatMap((range) => extractors.map((extract) => ({ text: extract(range) ?? '', weight: range.weight })))
    .filter(({ text, weight }) => text && weight > 0);
  const top = found.reduce((highest, { weight }) => Math.max(highest, weight), 0);
  return found.filter(({ weight }) => weight === top).map(({ text }) => text);
}

function byParameter(name: string): Extract {
  if (!TOKEN.test(name)) throw new Error(`'${name}' cannot name a media type parameter. Use one like 'v'.`);
  const wanted = name.toLowerCase();
  return ({ parameters }) => parameters.get(wanted);
}

/** RFC 6838, section 4.2. The limit also bounds what a pattern can backtrack over. */
const LONGEST_MEDIA_TYPE = 255;

function byPattern(pattern: RegExp): Extract {
  // With these flags an expression would remember where it stopped in the last request.
  const stateless = new RegExp(pattern.source, pattern.flags.replace(/[gy]/g, ''));
  return ({ type }) => {
    const match = type.length > LONGEST_MEDIA_TYPE ? null : stateless.exec(type);
    return match?.[1] ?? match?.[0];
  };
}

function compileTemplate(entry: NonNullable<MediaTypeReaderOptions['templates']>[number]): RegExp {
  const { template, placeholder } = typeof entry === 'string' ? { template: entry, placeholder: '' } : entry;
  const pieces = template.split(/\{(\w+)\}/);
  const isVersion = (piece: string, index: number): boolean =>
    index % 2 === 1 && (!placeholder || piece === placeholder);
  if (pieces.filter(isVersion).length !== 1) {
    throw new Error(
      `The media type template '${template}' must have one placeholder for the version. ` +
        'If it has several, give { template, placeholder }.',
    );
  }
  const source = pieces.map((piece, index) => {
    if (index % 2 === 0) return piece.replace(/\W/g, '\\$&');
    return isVersion(piece, index) ? '([^/+]+)' : '[^/+]+?';
  });
  return new RegExp(`^${source.join('')}$`, 'i');
}

import { unescape } from 'node:querystring';
import { isObject, TOKEN } from '../options/option-checks.js';
import type { HttpRequest } from '../routing/route-source.js';
import {
  mediaTypeParameterReader,
  mediaTypeReader,
  type MediaTypeReaderOptions,
} from './media-type-readers.js';

/** A place in a request where a reader looks. */
export type ApiVersionLocation =
  | { readonly in: 'query' | 'header' | 'mediaTypeParameter'; readonly name: string }
  | { readonly in: 'urlSegment' | 'mediaType' };

/** Finds the texts by which a request names its version. */
export interface ApiVersionReader {
  /** They decide `Vary`, the status of version errors, and how links keep the version. */
  readonly locations: readonly ApiVersionLocation[];
  /** `urlSegment` is the value of the route's version parameter, if it has one. */
  read(request: HttpRequest, urlSegment: string | undefined): readonly string[];
}

/** The built-in readers. Names match without regard to case. */
export const ApiVersionReaders = {
  /** Reads query parameters: `api-version` unless others are named. */
  query(...names: string[]): ApiVersionReader {
    if (!names.every((name) => typeof name === 'string' && name !== '')) {
      throw new Error("ApiVersionReaders.query() takes parameter names, such as 'api-version'.");
    }
    const given = names.length > 0 ? names : ['api-version'];
    const wanted = given.map((name) => name.toLowerCase());
    return {
      locations: given.map((name) => ({ in: 'query', name })),
      read: ({ url }) => queryValues(url, wanted),
    };
  },

  header(...names: [string, ...string[]]): ApiVersionReader {
    if (names.length === 0 || !names.every((name) => typeof name === 'string' && TOKEN.test(name))) {
      throw new Error("ApiVersionReaders.header() takes header names, such as 'api-version'.");
    }
    const wanted = names.map((name) => name.toLowerCase());
    return {
      locations: names.map((name) => ({ in: 'header', name })),
      // Node joins repeated headers with commas.
      read({ headers }) {
        const sent = wanted.map((name) => headers[name]).filter((value) => value !== undefined);
        return sent.length === 0
          ? []
          : sent
              .join()
              .split(',')
              .map((value) => value.trim());
      },
    };
  },

  /** Reads the route's version parameter, as in `api/v:apiVersion/orders`. */
  urlSegment(): ApiVersionReader {
    return {
      locations: [{ in: 'urlSegment' }],
      read: (_request, segment) => (segment === undefined ? [] : [segment]),
    };
  },

  /** Reads a parameter, `v` by default, of `Content-Type` or else of the best entry of `Accept`. */
  mediaTypeParameter(name?: string): ApiVersionReader {
    return mediaTypeParameterReader(name);
  },

  /** Reads media types by parameters, templates and patterns. */
  mediaType(options: MediaTypeReaderOptions): ApiVersionReader {
    return mediaTypeReader(options);
  },

  /** Asks all the readers. A request that gives them different versions is refused. */
  combine(...readers: [ApiVersionReader, ...ApiVersionReader[]]): ApiVersionReader {
    return {
      locations: locationsOf(readers, 'combine'),
      read: (request, segment) =>
        ([] as string[]).concat(...readers.map((reader) => reader.read(request, segment))),
    };
  },

  /** The first reader that finds anything decides. */
  firstOf(...readers: [ApiVersionReader, ...ApiVersionReader[]]): ApiVersionReader {
    return {
      locations: locationsOf(readers, 'firstOf'),
      read(request, segment) {
        for (const reader of readers) {
          const texts = reader.read(request, segment);
          if (texts.some(Boolean)) return texts;
        }
        return [];
      },
    };
  },
};

export function isReader(value: unknown): boolean {
  return isObject(value) && typeof value.read === 'function' && Array.isArray(value.locations);
}

function locationsOf(readers: readonly ApiVersionReader[], method: string): ApiVersionLocation[] {
  if (readers.length === 0 || !readers.every(isReader)) {
    throw new Error(`ApiVersionReaders.${method}() takes readers, such as ApiVersionReaders.query().`);
  }
  return readers.flatMap((reader) => reader.locations);
}

/** `names` are in lower case. Other values are not decoded, as they may be long. */
export function queryValues(url: string, names: readonly string[]): string[] {
  const start = url.indexOf('?');
  if (start < 0) return [];
  const values: string[] = [];
  for (const pair of url.slice(start + 1).split('&')) {
    const end = pair.indexOf('=');
    if (end > 0 && names.includes(decode(pair.slice(0, end)).toLowerCase())) {
      values.push(decode(pair.slice(end + 1)));
    }
  }
  return values;
}

export function namesAt({ locations }: ApiVersionReader, place: ApiVersionLocation['in']): string[] {
  return locations.flatMap((location) =>
    location.in === place && 'name' in location ? [location.name] : [],
  );
}

function decode(text: string): string {
  return /[%+]/.test(text) ? unescape(text.replaceAll('+', ' ')) : text;
}

import type { ApiVersionLocation } from '../reading/readers.js';
import { ApiException } from './api-exception.js';

const PROBLEMS = {
  ApiVersionUnspecified: { title: 'Unspecified API version', anchor: 'unspecified' },
  InvalidApiVersion: { title: 'Invalid API version', anchor: 'invalid' },
  UnsupportedApiVersion: { title: 'Unsupported API version', anchor: 'unsupported' },
  AmbiguousApiVersion: { title: 'Ambiguous API version', anchor: 'ambiguous' },
};

const LONGEST_TEXT = 60;
const LONGEST_PATH = 300;
const MOST_TEXTS = 10;

export function isVersionErrorCode(code: string): boolean {
  return Object.hasOwn(PROBLEMS, code);
}

export function unspecifiedVersion(locations: readonly ApiVersionLocation[]): ApiException {
  const places = locations.flatMap(describeLocation);
  const advice = places.length > 0 ? ` Name one in ${places.join(' or ')}.` : '';
  return versionError(
    'ApiVersionUnspecified',
    400,
    `An API version is required, but none was given.${advice}`,
  );
}

export function invalidVersion(status: number, path: string, text: string): ApiException {
  const message = `${quote(text)}, sent to ${quote(path, LONGEST_PATH)}, is not a valid API version.`;
  return versionError('InvalidApiVersion', status, message);
}

export function unsupportedVersion(status: number, path: string, text: string): ApiException {
  const message = `The resource at ${quote(path, LONGEST_PATH)} does not support API version ${quote(text)}.`;
  return versionError('UnsupportedApiVersion', status, message);
}

export function ambiguousVersion(texts: readonly string[]): ApiException {
  const listed = [...new Set(texts)].slice(0, MOST_TEXTS).map((text) => quote(text));
  const message = `The request names several API versions: ${listed.join(', ')}. Name only one.`;
  return versionError('AmbiguousApiVersion', 400, message);
}

function versionError(code: keyof typeof PROBLEMS, status: number, message: string): ApiException {
  const { title, anchor } = PROBLEMS[code];
  const type = `https://docs.api-versioning.org/problems#${anchor}`;
  return new ApiException({ status, code, message, title, type });
}

function describeLocation(location: ApiVersionLocation): string[] {
  switch (location.in) {
    case 'query':
      return [`the query parameter '${location.name}'`];
    case 'header':
      return [`the header '${location.name}'`];
    case 'mediaTypeParameter':
      return [`the media type parameter '${location.name}'`];
    case 'mediaType':
      return ['the media type'];
    case 'urlSegment':
      // Had this path a segment for the version, it would not be missing.
      return [];
  }
}

function quote(text: string, longest = LONGEST_TEXT): string {
  return text.length > longest ? `'${text.slice(0, longest)}…'` : `'${text}'`;
}

import type { IncomingHttpHeaders } from 'node:http';
import { mediaTypeIn } from '../http/content.js';
import { headerOf, splitList, splitPair } from '../http/header-lists.js';
import { parsePreferences } from '../http/preferences.js';

const HANDED_ON = [
  'allow-entityreferences',
  'include-annotations',
  'maxpagesize',
  'omit-values',
  'track-changes',
];

/** The preferences of a batch that hold for its parts (Protocol 8.2.8). */
export function inheritedPreferences(headers: IncomingHttpHeaders): string[] {
  return parsePreferences(headerOf(headers, 'prefer') ?? '')
    .filter(({ name, status }) => status === 'valid' && HANDED_ON.includes(name))
    .map(({ applied }) => applied);
}

/** A batch's `Accept` less multipart, which is for the batch alone, and less the named parameters. */
export function inheritedAccept(accept: string | undefined, without: readonly string[]): string | undefined {
  const isKept = (pair: string): boolean =>
    !without.some((name) => name.toLowerCase() === splitPair(pair)[0].toLowerCase());
  const ranges = splitList(accept ?? '', ',')
    .filter((range) => !mediaTypeIn(range).startsWith('multipart/'))
    .map((range) => splitList(range, ';').filter(isKept).join(';'));
  return ranges.length > 0 ? ranges.join() : undefined;
}

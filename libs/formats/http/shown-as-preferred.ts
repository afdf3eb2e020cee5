import type { IncomingHttpHeaders } from 'node:http';
import { type Format, isOld, JSON_TYPE } from './negotiation.js';
import { preferenceOf } from './preferences.js';

/** A format with the preferences that shape a JSON answer, and those as `Preference-Applied` lists them. */
export function shownAsPreferred(
  format: Format,
  headers: IncomingHttpHeaders,
): { format: Format; applied: string[] } {
  if (headers.prefer === undefined || format.mediaType !== JSON_TYPE || isOld(format))
    return { format, applied: [] };
  const omit = preferenceOf(headers, 'omit-values');
  // Answers have control information but no instance annotations, so every choice among those is met.
  const annotations = preferenceOf(headers, 'include-annotations');
  return {
    format: omit ? { ...format, omits: omit.value } : format,
    applied: [omit, annotations].flatMap((preference) => preference?.applied ?? []),
  };
}

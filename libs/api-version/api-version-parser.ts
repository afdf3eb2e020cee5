import { ApiVersionId } from './api-version-id.js';

/** Reads version text, both in requests and in the app's own declarations. */
export interface ApiVersionParser {
  /** Gives `undefined` for text that is not a version. */
  parse(text: string): ApiVersionId | undefined;
}

export const defaultApiVersionParser: ApiVersionParser = { parse: (text) => ApiVersionId.tryParse(text) };

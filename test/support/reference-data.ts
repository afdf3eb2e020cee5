import { readFileSync } from 'node:fs';
import { join } from 'node:path';

const folder = process.env.REFERENCE_DATA;

/** `describe` for tests that read third-party data, which the repository does not hold. */
export const describeWithReferenceData = folder ? describe : describe.skip;

/** Gives `fallback` when there is no such data, because jest runs the body of a skipped `describe`. */
export function readReferenceData(path: string, fallback = ''): string {
  return folder ? readFileSync(join(folder, path), 'utf8') : fallback;
}

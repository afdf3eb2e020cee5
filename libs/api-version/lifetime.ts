import type { ApiVersionId } from './api-version-id.js';

/** When a class or member exists, and under which names. Versions are text until an app's parser reads them. */
export interface Lifetime {
  readonly addedIn?: string;
  readonly removedIn?: string;
  readonly renames: readonly Rename[];
}

export interface Rename {
  readonly version: string;
  readonly to: string;
}

type Parse = (text: string) => ApiVersionId;

export function existsIn({ addedIn, removedIn }: Lifetime, version: ApiVersionId, parse: Parse): boolean {
  const added = addedIn === undefined || version.atLeast(parse(addedIn));
  const removed = removedIn !== undefined && version.atLeast(parse(removedIn));
  return added && !removed;
}

/** The name given by the latest rename up to `version`, or `undefined` before the first. */
export function nameIn({ renames }: Lifetime, version: ApiVersionId, parse: Parse): string | undefined {
  return renames
    .map((rename) => ({ since: parse(rename.version), name: rename.to }))
    .filter(({ since }) => version.atLeast(since))
    .sort((a, b) => a.since.compare(b.since))
    .at(-1)?.name;
}

import { type ApiVersionId, existsIn, type Lifetime, lifetimeOf, nameIn } from '../../api-version/index.js';
import type { ModelBuilderOptions } from '../builder/declarations.js';
import type { Class } from '../model/model.js';

export interface Presence {
  readonly exists: boolean;
  /** The name that `@RenamedIn()` gives. */
  readonly name?: string;
}

/** What the lifetime decorators of a class, or of one of its fields, mean for the version being built. */
export function presenceOf(
  { version, parseVersion }: ModelBuilderOptions,
  owner: Class,
  field?: string,
): Presence {
  const lifetime = lifetimeOf(owner, field);
  const decorator = firstDecorator(lifetime);
  if (decorator === undefined) return { exists: true };
  const place = field === undefined ? owner.name : `${owner.name}.${field}`;
  if (!version) {
    throw new Error(
      `${place} has ${decorator}, but the app has no API versions. List them in 'versioning.versions', or remove the decorator.`,
    );
  }

  function parse(text: string): ApiVersionId {
    try {
      return parseVersion(text);
    } catch (cause) {
      throw new Error(`${place} names '${text}', which is not an API version.`, { cause });
    }
  }
  const { addedIn, removedIn } = lifetime;
  if (addedIn !== undefined && removedIn !== undefined && parse(addedIn).atLeast(parse(removedIn))) {
    throw new Error(
      `${place} exists in no version: @RemovedIn('${removedIn}') must come after @AddedIn('${addedIn}').`,
    );
  }
  return { exists: existsIn(lifetime, version, parse), name: nameIn(lifetime, version, parse) };
}

function firstDecorator({ addedIn, removedIn, renames }: Lifetime): string | undefined {
  if (addedIn !== undefined) return '@AddedIn()';
  if (removedIn !== undefined) return '@RemovedIn()';
  return renames.length > 0 ? '@RenamedIn()' : undefined;
}

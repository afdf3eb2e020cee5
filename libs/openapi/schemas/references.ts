import type { ReferenceObject, SchemaObject } from '@nestjs/swagger';

export type Schema = SchemaObject | ReferenceObject;

const SCHEMAS = '#/components/schemas/';

export function refTo(name: string): string {
  return SCHEMAS + name;
}

/** The names of the schemas that a part of a document refers to. A discriminator's mapping has them bare. */
export function namesIn(json: unknown): string[] {
  return Array.from(
    JSON.stringify(json ?? null).matchAll(/"#\/components\/schemas\/([^"/]+)/g),
    ([, name = '']) => name,
  );
}

/** The names, and all that their schemas lead to. */
export function closureOf(
  names: Iterable<string>,
  referredBy: (name: string) => readonly string[],
): Set<string> {
  const all = new Set(names);
  for (const name of all) for (const next of referredBy(name)) all.add(next);
  return all;
}

/** A copy in which each reference has its new name. */
export function renamed<T>(json: T, names: ReadonlyMap<string, string>): T {
  return JSON.parse(JSON.stringify(json), (key, value: unknown) =>
    key === '$ref' && typeof value === 'string' && names.has(value.slice(SCHEMAS.length))
      ? refTo(names.get(value.slice(SCHEMAS.length)) as string)
      : value,
  ) as T;
}

import { isDeepStrictEqual } from 'node:util';
import type { TypeDeclaration } from '../builder/declarations.js';
import type { Shape } from './discovery.js';
import type { KnownField } from './known-class.js';

/** A derived type has its base type's key and properties as they are, so it cannot hide or change one. */
export function checkDerivation(derived: Shape, base: Shape, declaration: TypeDeclaration | undefined): void {
  const [name, baseName] = [derived.known.class.name, base.known.class.name];
  if (base.known.key.length > 0 && !isDeepStrictEqual(derived.known.key, base.known.key)) {
    throw new Error(
      `${name} has another key than its base type ${baseName}. Declare the key on ${baseName} alone.`,
    );
  }
  for (const inherited of membersOf(base)) {
    const own = membersOf(derived).find(({ field }) => field === inherited.field);
    const isChanged =
      own?.name !== inherited.name ||
      !isDeepStrictEqual(own.declared, inherited.declared) ||
      declaration?.settings.some(({ field }) => field === inherited.field);
    if (isChanged) {
      throw new Error(
        `${name} hides or changes '${inherited.field}', which it inherits from its base type ${baseName}. Say it on ${baseName}, or leave one of the two types out.`,
      );
    }
  }
}

function membersOf({ fields, known }: Shape): KnownField[] {
  return [...fields, ...[...known.fields.values()].filter(({ role, absence }) => role && !absence)];
}

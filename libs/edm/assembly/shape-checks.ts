import type { Declarations } from '../builder/declarations.js';
import type { TypedField } from './field-type.js';
import { fieldOf, type KnownClass } from './known-class.js';

/** Stops start-up for what is wrong with one class, whatever the rest of the model is. */
export function checkShape(known: KnownClass, fields: readonly TypedField[], model: Declarations): void {
  const { name } = known.class;
  const withRoles = [...known.fields.values()].filter(({ role, absence }) => role && !absence);
  for (const { place, field, maskedBy } of [...fields, ...withRoles]) {
    if (maskedBy === undefined) continue;
    throw new Error(
      `${place} has ${maskedBy}, which queries cannot follow: they would show the stored value. Leave the field out with @Exclude() or ignore('${field}'), or limit the rule to input with { toClassOnly: true }.`,
    );
  }

  for (const field of model.types.get(known.class)?.ignored ?? []) fieldOf(known, field, 'ignore()');
  for (const { field, kind } of known.settings.flat()) {
    if (field !== undefined) fieldOf(known, field, `A ${kind} setting`);
  }

  for (const field of known.key) {
    const { place, absence } = fieldOf(known, field, 'hasKey()');
    if (absence === undefined) continue;
    throw new Error(
      `${place} is part of the key, but is ${absence}. Keep it in, or choose another key with builder.entityType(${name}).hasKey().`,
    );
  }

  const hasSet = [...model.sets.values()].some((set) => set.class === known.class);
  if (known.kind === 'entity' && known.key.length === 0 && (hasSet || !known.isAbstract)) {
    throw new Error(
      `The entity type ${name} has no key. Add @Key() to one of its fields, or call builder.entityType(${name}).hasKey().`,
    );
  }
}

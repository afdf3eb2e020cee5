import type { Property, StructuralProperty } from '../model/model.js';
import { checkIdentifier } from '../model/names.js';
import { propertySettings } from './bound-settings.js';
import { rulesOf } from './facets.js';
import type { TypedField } from './field-type.js';
import { storedAsOf } from './hidden-properties.js';
import { checkDerivation } from './inheritance.js';
import type { KnownField } from './known-class.js';
import type { Assembly, Draft, Drafts } from './structured-types.js';
import { defaultValueOf, typeUseOf } from './type-uses.js';

/** The base type must have its properties already. */
export function addProperties(draft: Draft, drafts: Drafts, assembly: Assembly): void {
  const { base, known, properties } = draft;
  if (base) checkDerivation(draft, base, assembly.model.types.get(known.class));
  for (const [name, property] of base?.properties ?? []) properties.set(name, property);
  for (const [name, stream] of base?.streams ?? []) draft.streams.set(name, stream);
  for (const [field, property] of base?.hidden ?? []) draft.hidden.set(field, property);

  for (const field of draft.fields) {
    if (base?.known.fields.has(field.field)) continue;
    const property = createProperty(draft, field, drafts, assembly);
    properties.set(property.name, assembly.annotator.add(property, field.place, [field], draft.type));
  }
}

export function claimMemberName({ known, properties, streams }: Draft, { name, place }: KnownField): string {
  const remedy = `Give it another with the option 'name'.`;
  const other = properties.get(checkIdentifier(name, place, remedy)) ?? streams.get(name)?.bytes;
  if (!other) return name;
  throw new Error(`'${name}' is the name of both ${known.class.name}.${other.field} and ${place}. ${remedy}`);
}

function createProperty(owner: Draft, field: TypedField, drafts: Drafts, assembly: Assembly): Property {
  const name = claimMemberName(owner, field);
  const isKey = owner.known.key.includes(field.field);
  const use = { ...typeUseOf(field, drafts, assembly), nullable: !isKey && (field.nullable ?? true) };
  const member = {
    name,
    field: field.field,
    storedAs: storedAsOf(owner, field),
    declaringType: owner.type,
    isCollection: field.isCollection,
    rules: rulesOf(field),
    settings: propertySettings(owner.known, field, assembly.catalog),
  };
  if (use.type.kind === 'entity') {
    return {
      kind: 'navigation',
      ...member,
      type: use.type,
      nullable: !field.isCollection && (field.nullable ?? true),
      partner: undefined,
      constraints: [],
      isRelation: field.isRelation ?? false,
      containsTarget: field.contained,
      onDelete: field.onDelete,
    };
  }
  if (isKey && field.declared?.nullable) {
    throw new Error(`${field.place} is part of the key, so it cannot be nullable. Remove the option.`);
  }
  const defaultValue = defaultValueOf(field, use);
  return {
    kind: 'structural',
    ...member,
    ...use,
    reflectedType: field.reflectedType,
    computed: field.computed ?? false,
    immutable: field.immutable,
    defaultValue,
    // A column's default that is no value of the property's type is still applied by the database.
    computedDefault:
      defaultValue === undefined
        ? (field.computedDefault ?? ((field.default ?? null) === null ? undefined : true))
        : undefined,
    mediaType: field.mediaType,
    isColumn: field.isColumn,
  } as StructuralProperty;
}

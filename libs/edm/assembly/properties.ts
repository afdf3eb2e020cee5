import {
  type EdmType,
  isScalarType,
  type Property,
  propertyByField,
  type ScalarProperty,
} from '../model/model.js';
import { checkIdentifier } from '../model/names.js';
import { propertySettings } from './bound-settings.js';
import type { ClassCatalog } from './class-catalog.js';
import { checkOptionsFit, facetsOf, rulesOf } from './facets.js';
import type { TypedField } from './field-type.js';
import { checkDerivation } from './inheritance.js';
import type { Assembly, Draft, Drafts } from './structured-types.js';

/** The base type must have its properties already. */
export function addProperties(draft: Draft, drafts: Drafts, { model, catalog, enums }: Assembly): void {
  const { base, known, properties } = draft;
  if (base) checkDerivation(draft, base, model.types.get(known.class));
  for (const [name, property] of base?.properties ?? []) properties.set(name, property);

  for (const field of draft.fields) {
    if (base?.known.fields.has(field.field)) continue;
    const { type: reference } = field;
    const type =
      reference.kind === 'class'
        ? drafts.of(reference.class).type
        : reference.kind === 'enum'
          ? enums.get(reference.source)
          : reference;
    const remedy = `Give it another with the option 'name'.`;
    const other = properties.get(checkIdentifier(field.name, field.place, remedy));
    if (other) {
      throw new Error(
        `'${field.name}' is the name of both ${known.class.name}.${other.field} and ${field.place}. ${remedy}`,
      );
    }
    properties.set(field.name, createProperty(draft, field, type, catalog));
  }
  draft.key.push(...known.key.map((field) => keyProperty(draft, field)));
}

function createProperty(owner: Draft, field: TypedField, type: EdmType, catalog: ClassCatalog): Property {
  checkOptionsFit(field, type);
  const member = {
    name: field.name,
    field: field.field,
    declaringType: owner.type,
    isCollection: field.isCollection,
    rules: rulesOf(field),
    settings: propertySettings(owner.known, field, catalog),
  };
  if (type.kind === 'entity') {
    return {
      kind: 'navigation',
      ...member,
      type,
      nullable: !field.isCollection && (field.nullable ?? true),
      partner: undefined,
      constraints: [],
      isRelation: field.isRelation ?? false,
    };
  }
  const isKey = owner.known.key.includes(field.field);
  if (isKey && field.declared?.nullable) {
    throw new Error(`${field.place} is part of the key, so it cannot be nullable. Remove the option.`);
  }
  return {
    kind: 'structural',
    ...member,
    type,
    nullable: !isKey && (field.nullable ?? true),
    reflectedType: field.reflectedType,
    ...facetsOf(field, type),
    computed: field.computed ?? false,
  };
}

/** CSDL, section 6.5, lists the types that a key may have. */
function keyProperty({ type, known }: Draft, field: string): ScalarProperty {
  const property = propertyByField(type, field);
  const isFit =
    property &&
    !property.isCollection &&
    isScalarType(property.type) &&
    !['float', 'binary'].includes(property.type.family);
  if (isFit) return property as ScalarProperty;
  throw new Error(
    `${known.class.name}.${field} cannot be part of a key, which takes single primitive or enum values other than Edm.Double, Edm.Single and Edm.Binary. Give it another type, as in @Key({ type: 'Edm.Int32' }), or choose another key.`,
  );
}

import { enumMembers } from '../description/enum-members.js';
import { createEnumType } from '../model/enum-type.js';
import { propertyByField, type ScalarProperty, type ScalarType } from '../model/model.js';
import { facetsOf } from './facets.js';
import { holdsCollection, statedType } from './field-type.js';
import type { KnownField } from './known-class.js';
import type { Draft } from './structured-types.js';

/**
 * The property for a field that the service needs whether or not clients see it. `type` is the one that its job
 * demands. A hidden one is made once, and derived types share it.
 */
export function neededProperty(draft: Draft, field: KnownField, type?: ScalarType): ScalarProperty {
  const visible = propertyByField(draft.type, field.field) as ScalarProperty | undefined;
  const property =
    visible ?? draft.hidden.get(field.field) ?? hiddenProperty(draft, field, type ?? typeForETag(field));
  if (!visible) draft.hidden.set(field.field, property);
  return property;
}

/** For the app's own rules, which speak of a class whatever a version shows of it. */
export function unpublishedProperty(draft: Draft, name: string): ScalarProperty | undefined {
  const field = draft.known.fields.get(name);
  const type = field && !field.isNavigation && !field.role ? typeOf(field) : undefined;
  return field && type && neededProperty(draft, field, type);
}

function hiddenProperty(draft: Draft, field: KnownField, type: ScalarType): ScalarProperty {
  return {
    kind: 'structural',
    name: field.name,
    field: field.field,
    storedAs: storedAsOf(draft, field),
    declaringType: draft.type,
    type,
    isCollection: false,
    nullable: field.nullable ?? true,
    reflectedType: field.reflectedType,
    computed: field.computed ?? false,
    isColumn: field.isColumn,
    ...facetsOf(field, type),
  };
}

/** The type of a hidden enum is not published either. */
function typeOf(field: KnownField): ScalarType | undefined {
  const type = holdsCollection(field) ? undefined : statedType(field, false);
  if (type?.kind === 'primitive') return type;
  if (type?.kind === 'enum')
    return createEnumType('Hidden', field.field, enumMembers(type.source), field.flags ?? false);
  return undefined;
}

function typeForETag(field: KnownField): ScalarType {
  const type = typeOf(field);
  if (type) return type;
  throw new Error(`${field.place} feeds the ETag, so it must be one primitive or enum value. Give its type.`);
}

export function storedAsOf({ known }: Draft, { storedAs, field, place }: KnownField): string[] | undefined {
  if (storedAs === undefined) return undefined;
  if (known.kind === 'entity' && !known.storedClass && !known.isAbstract) {
    throw new Error(
      `${place} has 'storedAs', but ${known.class.name} stands in front of no entity. Add @StoredAs(Entity) to the class.`,
    );
  }
  return storedAs === field ? undefined : storedAs.split('.');
}

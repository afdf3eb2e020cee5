import { isOfType, type NavigationProperty, propertyByField, type ScalarProperty } from '../model/model.js';
import type { TypedField } from './field-type.js';
import { fieldOf, fieldStoredAs } from './known-class.js';
import type { Draft, Drafts } from './structured-types.js';

type Unfinished = { -readonly [K in keyof NavigationProperty]: NavigationProperty[K] };

/** Adds partners and referential constraints. One whose other end is not in this model is dropped. */
export function linkNavigations(drafts: Drafts): void {
  for (const draft of drafts.all) {
    for (const field of draft.fields) {
      const navigation = propertyByField(draft.type, field.field);
      if (navigation?.kind !== 'navigation' || navigation.declaringType !== draft.type) continue;
      linkPartner(navigation, field, drafts.of(navigation.type.class));
      addConstraints(navigation, field, draft);
    }
  }
}

/** CSDL, section 8.3. */
function linkPartner(navigation: Unfinished, field: TypedField, target: Draft): void {
  const { storedPartner } = field;
  const name = field.partner ?? (storedPartner && fieldStoredAs(target.known, storedPartner)?.field);
  if (name === undefined) return;
  const subject = `The partner of ${field.place}`;
  if (field.declared?.partner) fieldOf(target.known, name, subject);
  const partner = propertyByField(target.type, name);
  if (!partner) return;

  const owner = navigation.declaringType;
  if (partner.kind !== 'navigation' || !isOfType(owner, partner.type)) {
    // A class may inherit the field from one whose type it does not derive from.
    const isCopy = partner.kind === 'navigation' && owner.class.prototype instanceof partner.type.class;
    if (isCopy || !field.declared?.partner) return;
    throw new Error(
      `${subject} is '${name}', which does not lead back to ${owner.class.name}. Name a navigation property that does.`,
    );
  }

  const ends: [Unfinished, NavigationProperty][] = [[navigation, partner]];
  if (partner.type === owner && partner.declaringType === navigation.type) ends.push([partner, navigation]);
  for (const [end, other] of ends) {
    if (end.partner && end.partner !== other) {
      throw new Error(
        `${end.declaringType.class.name}.${end.field} has two partners, '${end.partner.field}' and '${other.field}'. Keep one of them.`,
      );
    }
    end.partner = other;
  }
}

/** CSDL, section 8.5. */
function addConstraints(navigation: Unfinished, field: TypedField, owner: Draft): void {
  const constraints = [];
  for (const part of owner.foreignKeys) {
    if (part.navigation.field !== field.field) continue;
    const property = propertyByField(owner.type, part.field);
    const referenced = propertyByField(navigation.type, part.referenced.field);
    if (!property || !referenced) return;
    if (property.type !== referenced.type || property.isCollection) {
      if (!field.declared?.foreignKey) return;
      throw new Error(
        `${owner.known.class.name}.${part.field}, the foreignKey of ${field.place}, must have the type of ${part.referenced.place}. Add @Property({ type: '${referenced.type.qualifiedName}' }).`,
      );
    }
    constraints.push({ property: property as ScalarProperty, referenced: referenced as ScalarProperty });
  }
  navigation.constraints = constraints;
  if (constraints.length > 0)
    navigation.nullable = field.nullable ?? constraints.some(({ property }) => property.nullable);
}

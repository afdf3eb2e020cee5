import type { TypeReference } from '../description/class-description.js';
import type { Link } from '../model/model.js';
import type { ClassCatalog } from './class-catalog.js';
import type { Shape } from './discovery.js';
import { holdsCollection, statedType } from './field-type.js';
import { fieldOf, fieldStoredAs, type KnownClass, type KnownField } from './known-class.js';

export interface ForeignKeyPart {
  readonly navigation: KnownField;
  readonly field: string;
  readonly referenced: KnownField;
}

/** Those of absent navigation properties too, so that the type of a field does not vary with them. */
export function foreignKeysOf(owner: KnownClass, catalog: ClassCatalog): ForeignKeyPart[] {
  const navigations = [...owner.fields.values()].flatMap((field) => {
    const type = field.role ? undefined : statedType(field, false);
    return type?.kind === 'class' && !holdsCollection(field)
      ? { field, target: catalog.get(type.class) }
      : [];
  });

  return navigations.flatMap(({ field: navigation, target }) => {
    const referenced = referencedBy(navigation, target);
    const isOnlyWay = navigations.filter((other) => other.target === target).length === 1;
    const fields =
      navigation.foreignKey ?? byName(owner, navigation, isOnlyWay ? target : undefined, referenced);
    if (navigation.declared?.foreignKey) checkDeclared(owner, navigation, fields, target);
    if (fields.length !== referenced.length) return [];
    return referenced.map((key, index) => ({ navigation, field: fields[index] ?? '', referenced: key }));
  });
}

export function linksOf({ known, foreignKeys }: Pick<Shape, 'known' | 'foreignKeys'>): Map<string, Link> {
  const stored = ({ field, storedAs }: KnownField): string => storedAs ?? field;
  const links = new Map<string, Link>();
  for (const field of known.fields.values()) {
    const type = field.role ? undefined : statedType(field, false);
    if (type?.kind !== 'class') continue;
    const parts = foreignKeys.filter(({ navigation }) => navigation.field === field.field);
    links.set(field.field, {
      target: type.class,
      isCollection: holdsCollection(field),
      storedAs: stored(field),
      partner: field.partner,
      foreignKey: parts.map((part) => [
        known.fields.get(part.field)?.storedAs ?? part.field,
        stored(part.referenced),
      ]),
      isDeclared: field.declared?.foreignKey !== undefined && parts.length > 0,
    });
  }
  return links;
}

function referencedBy(
  { declared, references, storedReferences }: KnownField,
  target: KnownClass,
): KnownField[] {
  const named = (fields: readonly string[]): KnownField[] =>
    fields.flatMap((field) => target.fields.get(field) ?? []);
  if (declared?.foreignKey) return named(target.key);
  return (
    storedReferences?.flatMap((field) => fieldStoredAs(target, field) ?? []) ??
    named(references ?? target.key)
  );
}

/** A foreign key takes from its other end what only reflection, or nothing, says of it. */
export function asForeignKey(field: KnownField, { navigation, referenced }: ForeignKeyPart): KnownField {
  return { ...field, type: typeAgainst(field, referenced), nullable: field.nullable ?? navigation.nullable };
}

function typeAgainst(field: KnownField, referenced: KnownField): TypeReference | undefined {
  const isBare = !field.type && field.reflectedType === referenced.reflectedType;
  return isBare ? statedType(referenced, true) : statedType(field, false);
}

/** For the key `id` of a `Customer` reached as `buyer`: `buyerId`, or `customerId` if nothing else leads there. */
function byName(
  owner: KnownClass,
  navigation: KnownField,
  target: KnownClass | undefined,
  referenced: readonly KnownField[],
): string[] {
  const candidates = [...owner.fields.values()].filter(({ field }) => owner.key.join() !== field);
  return referenced.flatMap((key) => {
    const names = [navigation.field + key.field];
    if (target) {
      const typeName = target.class.name.toLowerCase();
      names.push(key.field.toLowerCase().startsWith(typeName) ? key.field : typeName + key.field);
    }
    const matches = names.flatMap((name) =>
      candidates.filter(({ field }) => field.toLowerCase() === name.toLowerCase()),
    );
    return matches.find((field) => typeAgainst(field, key) === statedType(key, true))?.field ?? [];
  });
}

function checkDeclared(
  owner: KnownClass,
  navigation: KnownField,
  fields: readonly string[],
  target: KnownClass,
): void {
  for (const field of fields) fieldOf(owner, field, `The foreignKey of ${navigation.place}`);
  if (target.key.length > 0 && fields.length !== target.key.length) {
    throw new Error(
      `The foreignKey of ${navigation.place} must name one field for each part of the key of ${target.class.name}: ${target.key.join(', ')}.`,
    );
  }
}

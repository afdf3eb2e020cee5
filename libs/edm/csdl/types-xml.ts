import {
  type EnumType,
  isScalarType,
  type NavigationProperty,
  type Property,
  type StructuralProperty,
  type StructuredType,
} from '../model/model.js';
import { MAX_TEMPORAL_PRECISION, TEMPORAL_FAMILIES } from '../primitives/temporal.js';
import { annotationElements } from './annotations-xml.js';
import { propertyAnnotations } from './annotations.js';
import { element, type XmlElement } from './xml.js';

export function typeElement(type: StructuredType | EnumType): XmlElement {
  if (type.kind === 'enum') {
    const members = type.members.map(({ name, value }) => element('Member', { Name: name, Value: value }));
    return element('EnumType', { Name: type.name, IsFlags: type.isFlags || undefined }, members);
  }
  const key = type.kind === 'entity' && !type.baseType?.key.length ? type.key : [];
  const references = key.map(({ name }) => element('PropertyRef', { Name: name }));
  const declared = [...type.properties.values()].filter(({ declaringType }) => declaringType === type);
  return element(
    type.kind === 'entity' ? 'EntityType' : 'ComplexType',
    { Name: type.name, BaseType: type.baseType?.qualifiedName, Abstract: type.isAbstract || undefined },
    [
      ...(key.length > 0 ? [element('Key', {}, references)] : []),
      ...declared.map((property) =>
        property.kind === 'navigation' ? navigationElement(property) : structuralElement(property),
      ),
    ],
  );
}

function structuralElement(property: StructuralProperty): XmlElement {
  const family = isScalarType(property.type) ? property.type.family : undefined;
  const isTemporal = family !== undefined && TEMPORAL_FAMILIES.includes(family);
  const attributes = {
    Name: property.name,
    Type: typeName(property),
    // A collection has no default to rely on.
    Nullable: property.isCollection || !property.nullable ? property.nullable : undefined,
    MaxLength: property.maxLength,
    // Left out, these two would mean whole seconds and whole numbers.
    Precision: property.precision ?? (isTemporal ? MAX_TEMPORAL_PRECISION : undefined),
    Scale: property.scale ?? (family === 'decimal' ? 'variable' : undefined),
  };
  return element('Property', attributes, annotationElements(propertyAnnotations(property)));
}

function navigationElement(navigation: NavigationProperty): XmlElement {
  const attributes = {
    Name: navigation.name,
    Type: typeName(navigation),
    Nullable: navigation.isCollection || navigation.nullable ? undefined : false,
    Partner: navigation.partner?.name,
  };
  const constraints = navigation.constraints.map(({ property, referenced }) =>
    element('ReferentialConstraint', { Property: property.name, ReferencedProperty: referenced.name }),
  );
  return element('NavigationProperty', attributes, constraints);
}

function typeName({ type, isCollection }: Property): string {
  return isCollection ? `Collection(${type.qualifiedName})` : type.qualifiedName;
}

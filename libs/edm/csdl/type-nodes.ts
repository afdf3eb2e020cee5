import type { Term } from '../model/annotations.js';
import {
  type EnumType,
  type Facets,
  isScalarType,
  type NavigationProperty,
  type StreamProperty,
  type StructuralProperty,
  type StructuredType,
  type TypeDefinition,
  type TypeUse,
} from '../model/model.js';
import { MAX_TEMPORAL_PRECISION, TEMPORAL_FAMILIES } from '../primitives/temporal.js';
import { merged } from './annotations.js';
import { entityTypeAnnotations, propertyAnnotations, streamAnnotations } from './core-annotations.js';
import type { CsdlNode } from './csdl-node.js';

export function typeNode(type: StructuredType | EnumType): CsdlNode {
  return type.kind === 'enum' ? enumNode(type) : structuredNode(type);
}

function enumNode({ name, isFlags, members, annotations }: EnumType): CsdlNode {
  return {
    kind: 'EnumType',
    attributes: { Name: name, IsFlags: isFlags || undefined },
    children: members.map((member) => ({
      kind: 'Member',
      attributes: { Name: member.name, Value: member.value },
    })),
    annotations,
  };
}

function structuredNode(type: StructuredType): CsdlNode {
  const isEntity = type.kind === 'entity';
  const key = isEntity && !type.baseType?.key.length ? type.key : [];
  const references = key.map(({ name }) => ({ kind: 'PropertyRef', attributes: { Name: name } }));
  const isOwn = ({ declaringType }: { declaringType: StructuredType }): boolean => declaringType === type;
  return {
    kind: isEntity ? 'EntityType' : 'ComplexType',
    attributes: {
      Name: type.name,
      BaseType: type.baseType?.qualifiedName,
      Abstract: type.isAbstract || undefined,
      OpenType: type.dynamic && true,
      HasStream: isEntity ? type.media && true : undefined,
    },
    children: [
      ...(key.length > 0 ? [{ kind: 'Key', attributes: {}, children: references }] : []),
      ...[...type.properties.values()]
        .filter(isOwn)
        .map((property) =>
          property.kind === 'navigation' ? navigationNode(property) : propertyNode(property),
        ),
      ...[...type.streams.values()].filter(isOwn).map(streamNode),
    ],
    annotations: isEntity ? entityTypeAnnotations(type) : type.annotations,
  };
}

function propertyNode(property: StructuralProperty): CsdlNode {
  const { name, type, defaultValue: value } = property;
  return {
    ...typedNode('Property', name, property),
    defaultValue: value !== undefined && isScalarType(type) ? { type, value } : undefined,
    annotations: propertyAnnotations(property),
  };
}

function streamNode(stream: StreamProperty): CsdlNode {
  return {
    kind: 'Property',
    attributes: { Name: stream.name },
    typing: { name: 'Edm.Stream', isCollection: false, nullable: stream.nullable },
    annotations: merged(streamAnnotations(stream), stream.annotations),
  };
}

function navigationNode(navigation: NavigationProperty): CsdlNode {
  const { name, partner, containsTarget, constraints, onDelete, annotations } = navigation;
  const node = typedNode('NavigationProperty', name, navigation);
  return {
    ...node,
    attributes: { Name: name, Partner: partner?.name, ContainsTarget: containsTarget === true || undefined },
    children: [
      ...constraints.map(({ property, referenced }) => ({
        kind: 'ReferentialConstraint',
        attributes: { Property: property.name, ReferencedProperty: referenced.name },
      })),
      ...(onDelete ? [{ kind: 'OnDelete', attributes: { Action: onDelete } }] : []),
    ],
    annotations,
  };
}

export function definitionNode(definition: TypeDefinition): CsdlNode {
  const { name, type, annotations } = definition;
  const attributes = { Name: name, UnderlyingType: type.qualifiedName, ...facetsOf(definition) };
  return { kind: 'TypeDefinition', attributes, annotations };
}

export function termNode(term: Term): CsdlNode {
  const node = typedNode('Term', term.name, term);
  const attributes = { ...node.attributes, AppliesTo: term.appliesTo?.join(' ') };
  return { ...node, attributes, annotations: term.annotations };
}

export function typedNode(kind: string, name: string | undefined, use: TypeUse): CsdlNode {
  const { type, typeDefinition, isCollection, nullable, maxLength } = use;
  // The facets of a type definition may not be repeated.
  const facets = typeDefinition
    ? { MaxLength: typeDefinition.maxLength === undefined ? maxLength : undefined }
    : facetsOf(use);
  return {
    kind,
    attributes: { Name: name, ...facets },
    typing: {
      name: (typeDefinition ?? type).qualifiedName,
      isCollection,
      nullable: isCollection && type.kind === 'entity' ? undefined : nullable,
    },
  };
}

function facetsOf({
  type,
  maxLength,
  precision,
  scale,
}: Facets & Pick<TypeUse, 'type'>): CsdlNode['attributes'] {
  if (type.kind !== 'primitive') return {};
  return {
    MaxLength: maxLength,
    // Left out, these two would mean whole seconds and whole numbers.
    Precision: precision ?? (TEMPORAL_FAMILIES.includes(type.family) ? MAX_TEMPORAL_PRECISION : undefined),
    Scale: scale ?? (type.family === 'decimal' ? 'variable' : undefined),
    SRID: type.srid?.toString(),
  };
}

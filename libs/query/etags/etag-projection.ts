import {
  type EntityType,
  isScalarType,
  type ScalarType,
  type StructuralProperty,
  type StructuredType,
} from '../../edm/index.js';
import type { BoundMember, BoundProjection, BoundQuery } from '../binder/bound-query.js';
import type { Expression, Range } from '../tree/expression.js';
import { downcast, propertyOf, typeNameOf, variable } from '../tree/nodes.js';

type ObjectProjection = BoundProjection & { readonly kind: 'object' };
type ETagProjection = NonNullable<ObjectProjection['etag']>;
type Hides = (property: StructuralProperty) => boolean;

const structuralOf = ({ properties, dynamic }: StructuredType): StructuralProperty[] => [
  ...[...properties.values()].filter((property) => property.kind === 'structural'),
  ...(dynamic ? [dynamic] : []),
];

/** What the ETag of an entity of exactly this type is made from. Dynamic properties count where all others do. */
function etagPropertiesOf(type: EntityType, hides?: Hides): readonly StructuralProperty[] | undefined {
  const marked = type.etag?.properties;
  // A hidden value could be guessed from its hash, so all that the caller does see stands in for it.
  if (hides && marked && [...marked, ...(type.dynamic ? [type.dynamic] : [])].some(hides))
    return structuralOf(type).filter((property) => !hides(property));
  if (!marked || !type.dynamic) return marked;
  const all = structuralOf(type);
  return all.every((property) => property === type.dynamic || marked.includes(property)) ? all : marked;
}

/** Reads all that an entity's ETag may be made from, whichever type it turns out to have. */
export function etagProjection(entity: Expression, hides?: Hides): ETagProjection | undefined {
  const { type } = entity;
  if (type.kind !== 'entity') return undefined;
  const counted = new Map<StructuredType, readonly StructuralProperty[]>();
  for (const each of [type, ...type.derivedTypes]) {
    const properties = etagPropertiesOf(each, hides);
    if (properties) counted.set(each, properties);
  }
  return counted.size > 0 ? { ...objectOf(entity, [...counted.values()].flat(), []), counted } : undefined;
}

/** `around` ends a complex type that holds itself. */
function objectOf(
  owner: Expression,
  properties: readonly StructuralProperty[],
  around: readonly StructuralProperty[],
): ObjectProjection {
  const type = owner.type as StructuredType;
  const members = [...new Set(properties)]
    .filter((property) => !around.includes(property))
    .map((property): BoundMember => {
      const holder = downcast(owner, property.declaringType);
      return {
        name: property.field,
        path: property.field,
        property,
        content: contentOf(holder, property, [...around, property]),
      };
    });
  const typeName = type.derivedTypes.length > 0 ? typeNameOf(owner) : undefined;
  return { kind: 'object', type, typeName, members, links: [] };
}

function contentOf(
  owner: Expression,
  property: StructuralProperty,
  around: readonly StructuralProperty[],
): BoundMember['content'] {
  const { type, name, nullable } = property;
  const whole = (value: Expression): BoundProjection =>
    isScalarType(type)
      ? { kind: 'value', source: value, type: value.type as ScalarType }
      : objectOf(value, [type, ...type.derivedTypes].flatMap(structuralOf), around);
  if (!property.isCollection) return whole(propertyOf(owner, property));
  const item = variable(name, type, nullable);
  return {
    kind: 'nested',
    nested: everyItem({ origin: { kind: 'property', owner, property }, variable: item }, whole(item)),
  };
}

/** A query without options. */
function everyItem(range: Range, projection: BoundProjection): BoundQuery {
  return {
    type: range.variable.type,
    via: undefined,
    range,
    projection,
    extent: 'collection',
    steps: [],
    order: [],
    tieBreak: [],
    allowsKeyset: false,
    count: false,
    selected: [],
    syntax: { aliases: new Map() },
  };
}

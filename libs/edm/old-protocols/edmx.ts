import { element, writeXmlDocument, type XmlElement } from '../csdl/xml.js';
import { type Annotated, descriptionOf } from '../model/annotations.js';
import {
  type EntityType,
  isScalarType,
  type Model,
  type StructuralProperty,
  type StructuredType,
} from '../model/model.js';
import { Associations } from './associations.js';
import { functionImports, oldFacetsOf } from './function-imports.js';
import { oldText, oldTypeName } from './old-types.js';

export const METADATA_NAMESPACE = 'http://schemas.microsoft.com/ado/2007/08/dataservices/metadata';

const SCHEMA_NAMESPACES = {
  '2.0': 'http://schemas.microsoft.com/ado/2008/09/edm',
  '3.0': 'http://schemas.microsoft.com/ado/2009/11/edm',
};

/** `$metadata` for OData 2 or 3. */
export function writeEdmx(model: Model, version: keyof typeof SCHEMA_NAMESPACES): string {
  const associations = new Associations(model);
  const types = [...model.types.values()].flatMap((type) =>
    type.kind === 'enum' ? [] : typeElement(type, associations),
  );
  const container = element(
    'EntityContainer',
    { Name: model.containerName, 'm:IsDefaultEntityContainer': true },
    [
      ...[...model.entitySets.values()].map(({ name, type }) =>
        element('EntitySet', { Name: name, EntityType: type.qualifiedName }),
      ),
      ...associations.setElements(),
      ...functionImports(model, version),
    ],
  );
  const schema = element(
    'Schema',
    {
      Namespace: model.namespace,
      xmlns: SCHEMA_NAMESPACES[version],
      'xmlns:annotation': 'http://schemas.microsoft.com/ado/2009/02/edm/annotation',
    },
    [...types, ...associations.elements(), container],
  );
  return writeXmlDocument(
    element('edmx:Edmx', { Version: '1.0', 'xmlns:edmx': 'http://schemas.microsoft.com/ado/2007/06/edmx' }, [
      element('edmx:DataServices', { 'xmlns:m': METADATA_NAMESPACE, 'm:DataServiceVersion': version }, [
        schema,
      ]),
    ]),
  );
}

function typeElement(type: StructuredType, associations: Associations): XmlElement {
  const entity = type.kind === 'entity' ? type : undefined;
  const key = entity && !entity.baseType?.key.length ? entity.key : [];
  const own = [...type.properties.values()].filter(({ declaringType }) => declaringType === type);
  const attributes = {
    Name: type.name,
    BaseType: type.baseType?.qualifiedName,
    Abstract: type.isAbstract || undefined,
    OpenType: entity?.dynamic && true,
    'm:HasStream': entity?.media && true,
  };
  return element(entity ? 'EntityType' : 'ComplexType', attributes, [
    ...documentationOf(type),
    ...(key.length > 0
      ? [
          element(
            'Key',
            {},
            key.map(({ name }) => element('PropertyRef', { Name: name })),
          ),
        ]
      : []),
    ...own.flatMap((one) => (one.kind === 'structural' ? propertyElement(one, entity) : [])),
    ...[...type.streams.values()].flatMap(({ name, declaringType }) =>
      declaringType === type ? element('Property', { Name: name, Type: 'Edm.Stream', Nullable: false }) : [],
    ),
    ...own.flatMap((one) =>
      one.kind === 'navigation' ? element('NavigationProperty', associations.attributesOf(one)) : [],
    ),
  ]);
}

function propertyElement(property: StructuralProperty, entity: EntityType | undefined): XmlElement {
  const { name, type, isCollection, nullable, defaultValue, computed } = property;
  const isKey = entity?.key.some((part) => part === property);
  const isToken =
    !isKey && !isCollection && isScalarType(type) && entity?.etag?.properties.includes(property);
  const attributes = {
    Name: name,
    Type: oldTypeName(property),
    Nullable: nullable && !isCollection ? undefined : false,
    ...oldFacetsOf(property),
    DefaultValue: defaultValue !== undefined && isScalarType(type) ? oldText(type, defaultValue) : undefined,
    ConcurrencyMode: isToken ? 'Fixed' : undefined,
    'annotation:StoreGeneratedPattern': computed ? (isKey ? 'Identity' : 'Computed') : undefined,
  };
  return element('Property', attributes, documentationOf(property));
}

function documentationOf(subject: Annotated): XmlElement[] {
  const text = descriptionOf(subject);
  return text ? [element('Documentation', {}, [element('Summary', {}, text)])] : [];
}

import type { Model } from '../model/model.js';
import { annotationElements } from './annotations-xml.js';
import { type CsdlNode, includesByUri, type Typing } from './csdl-node.js';
import { type CsdlOptions, describeModel } from './schema.js';
import { element, writeXmlDocument, type XmlElement } from './xml.js';

const NAMESPACES = 'http://docs.oasis-open.org/odata/ns';

/** The `$metadata` document. */
export function writeCsdlXml(model: Model, options: CsdlOptions): string {
  const { version, references, schema } = describeModel(model, options);
  // With no aliases, which could clash with the model's own namespace.
  const included = [...includesByUri(references)].map(([Uri, namespaces]) =>
    element(
      'edmx:Reference',
      { Uri },
      namespaces.map((Namespace) => element('edmx:Include', { Namespace })),
    ),
  );
  const attributes = { xmlns: `${NAMESPACES}/edm`, ...schema.attributes };
  return writeXmlDocument(
    element('edmx:Edmx', { 'xmlns:edmx': `${NAMESPACES}/edmx`, Version: version }, [
      ...included,
      element('edmx:DataServices', {}, [elementOf({ ...schema, attributes })]),
    ]),
  );
}

function elementOf({
  kind,
  attributes,
  typing,
  defaultValue,
  children = [],
  annotations,
}: CsdlNode): XmlElement {
  const { Name, ...rest } = attributes;
  const DefaultValue = defaultValue?.type.format(defaultValue.value);
  const [inner, remarks] = [children.map(elementOf), annotationElements(annotations)];
  return element(
    kind,
    { Name, ...(typing && typingAttributes(typing)), ...rest, DefaultValue },
    // The XML schema wants those of an enum type before its members.
    kind === 'EnumType' ? [...remarks, ...inner] : [...inner, ...remarks],
  );
}

function typingAttributes({ name, isCollection, nullable }: Typing): XmlElement['attributes'] {
  return {
    Type: isCollection ? `Collection(${name})` : name,
    // A collection has no default to rely on.
    Nullable: isCollection || !nullable ? nullable : undefined,
  };
}

import type { EntitySet, Model } from '../model/model.js';
import { navigationPaths } from '../model/property-paths.js';
import { annotationElements } from './annotations-xml.js';
import { CAPABILITIES, CONTAINER_ANNOTATIONS, CORE } from './annotations.js';
import { capabilitiesOf, type SetRestrictions } from './capabilities.js';
import { typeElement } from './types-xml.js';
import { element, writeXmlDocument, type XmlElement } from './xml.js';

export interface CsdlOptions {
  readonly odataVersion: '4.0' | '4.01';
  /** Where this gives nothing, the model's own settings count. */
  readonly restrictions?: (set: EntitySet) => SetRestrictions | undefined;
}

const VOCABULARIES = 'https://oasis-tcs.github.io/odata-vocabularies/vocabularies';

/** The `$metadata` document. */
export function writeCsdlXml(model: Model, { odataVersion, restrictions }: CsdlOptions): string {
  const sets = [...model.entitySets.values()].map((set) => setElement(set, restrictions?.(set)));
  const container = element('EntityContainer', { Name: model.containerName }, [
    ...sets,
    ...annotationElements(CONTAINER_ANNOTATIONS),
  ]);
  const schema = element(
    'Schema',
    { xmlns: 'http://docs.oasis-open.org/odata/ns/edm', Namespace: model.namespace },
    [
      ...[...model.types.values()].map(typeElement),
      // A container may not be empty.
      ...(sets.length > 0 ? [container] : []),
    ],
  );
  return writeXmlDocument(
    element(
      'edmx:Edmx',
      { 'xmlns:edmx': 'http://docs.oasis-open.org/odata/ns/edmx', Version: odataVersion },
      [...[CORE, CAPABILITIES].map(referenceElement), element('edmx:DataServices', {}, [schema])],
    ),
  );
}

/** With no alias, which could clash with the model's own namespace. */
function referenceElement(vocabulary: string): XmlElement {
  return element('edmx:Reference', { Uri: `${VOCABULARIES}/${vocabulary}.xml` }, [
    element('edmx:Include', { Namespace: vocabulary }),
  ]);
}

function setElement(set: EntitySet, restrictions: SetRestrictions | undefined): XmlElement {
  const bindings = navigationPaths(set.type).flatMap(({ path, property }) => {
    const target = set.bindings.get(property);
    return target ? element('NavigationPropertyBinding', { Path: path, Target: target.name }) : [];
  });
  return element('EntitySet', { Name: set.name, EntityType: set.type.qualifiedName }, [
    ...bindings,
    ...annotationElements(capabilitiesOf(set, restrictions)),
  ]);
}

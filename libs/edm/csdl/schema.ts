import { CAPABILITIES, CORE, standardUri } from '../annotations/vocabularies.js';
import type { EntitySet, Model } from '../model/model.js';
import { navigationPaths } from '../model/property-paths.js';
import { merged } from './annotations.js';
import { capabilitiesOf, type SetRestrictions } from './capabilities.js';
import { concurrencyOf, CONTAINER_ANNOTATIONS, schemaAnnotations } from './core-annotations.js';
import type { CsdlDocument, CsdlNode } from './csdl-node.js';
import { importNodes, operationNode } from './operation-nodes.js';
import { serviceCapabilities, type ServiceAbilities } from './service-capabilities.js';
import { definitionNode, termNode, typeNode } from './type-nodes.js';

export interface CsdlOptions {
  readonly odataVersion: '4.0' | '4.01';
  /** Where this gives nothing, the model's own settings count. */
  readonly restrictions?: (set: EntitySet) => SetRestrictions | undefined;
  readonly service?: ServiceAbilities;
}

/** All that `$metadata` says, in neither of its forms. */
export function describeModel(model: Model, options: CsdlOptions): CsdlDocument {
  const roots = [...model.entitySets.values(), ...model.singletons.values()];
  const members = [...roots.map((set) => setNode(set, options)), ...importNodes(model)];
  const container = {
    kind: 'EntityContainer',
    attributes: { Name: model.containerName },
    children: members,
    annotations: merged(
      CONTAINER_ANNOTATIONS,
      options.service && serviceCapabilities(options.service),
      model.containerAnnotations,
    ),
  };
  const standard = [CORE, CAPABILITIES].map((namespace) => [namespace, standardUri(namespace)] as const);
  return {
    version: options.odataVersion,
    references: new Map([...standard, ...model.references]),
    schema: {
      kind: 'Schema',
      attributes: { Namespace: model.namespace },
      children: [
        ...[...model.types.values()].map(typeNode),
        ...[...model.typeDefinitions.values()].map(definitionNode),
        ...[...model.terms.values()].map(termNode),
        ...model.operations.map(operationNode),
        // A container may not be empty.
        ...(members.length > 0 ? [container] : []),
      ],
      annotations: schemaAnnotations(model),
    },
  };
}

function setNode(set: EntitySet, { restrictions }: CsdlOptions): CsdlNode {
  const isSet = set.kind === 'set';
  return {
    kind: isSet ? 'EntitySet' : 'Singleton',
    attributes: { Name: set.name, [isSet ? 'EntityType' : 'Type']: set.type.qualifiedName },
    children: bindingNodes(set, ''),
    annotations: merged(isSet ? concurrencyOf(set) : {}, capabilitiesOf(set, restrictions), set.annotations),
  };
}

/** A root states the bindings of all that it contains. Containment, and the way back from it, need none. */
function bindingNodes(set: EntitySet, prefix: string): CsdlNode[] {
  return navigationPaths(set.type).flatMap(({ path, property }) => {
    const target = set.bindings.get(property);
    if (target?.container?.set === set && property.containsTarget)
      return bindingNodes(target, `${prefix}${path}/`);
    const leadsOut =
      set.container?.property.partner === property ||
      (set.container && property.partner === set.container.property);
    if (!target || property.containsTarget || leadsOut) return [];
    return { kind: 'NavigationPropertyBinding', attributes: { Path: prefix + path, Target: target.name } };
  });
}

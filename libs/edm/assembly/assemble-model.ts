import type { Declarations } from '../builder/declarations.js';
import type { Class, Model } from '../model/model.js';
import { checkNamespace } from '../model/names.js';
import { ClassCatalog } from './class-catalog.js';
import { discover } from './discovery.js';
import { createEntitySets } from './entity-sets.js';
import { EnumTypes } from './enum-types.js';
import { addProperties } from './properties.js';
import { linkNavigations } from './relationships.js';
import { SchemaNames } from './schema-names.js';
import { createStructuredTypes } from './structured-types.js';

/** From what was declared to the model of one version, step by step. */
export function assembleModel(model: Declarations, adHocClasses: readonly Class[] | undefined): Model {
  const isAdHoc = adHocClasses !== undefined;
  const names = new SchemaNames(isAdHoc);
  const namespace = checkNamespace(model.namespace);
  const containerName = names.claim(
    model.containerName,
    'the entity container',
    'Set builder.containerName.',
  );

  const catalog = new ClassCatalog(model);
  const discovery = discover(model, catalog, adHocClasses);
  const enums = new EnumTypes(model, names, discovery.shapes.values());
  const assembly = { model, catalog, names, enums, shapes: discovery.shapes, isAdHoc };
  const drafts = createStructuredTypes(assembly);
  for (const draft of drafts.all) addProperties(draft, drafts, assembly);
  linkNavigations(drafts);

  const types = [...drafts.all.map(({ type }) => type), ...enums.all()];
  return {
    namespace,
    containerName,
    entitySets: createEntitySets(discovery, drafts, catalog),
    singletons: new Map(),
    typeDefinitions: new Map(),
    terms: new Map(),
    operations: [],
    schemaVersion: undefined,
    isDefaultNamespace: false,
    schemaAnnotations: {},
    containerAnnotations: {},
    references: new Map(),
    types: new Map(types.map((type) => [type.qualifiedName, type])),
  };
}

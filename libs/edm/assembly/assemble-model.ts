import type { Declarations } from '../builder/declarations.js';
import type { Annotated } from '../model/annotations.js';
import type { Class, EntitySet, Model } from '../model/model.js';
import { checkNamespace } from '../model/names.js';
import { Annotator } from '../annotations/annotator.js';
import { bindSets } from './bindings.js';
import { ClassCatalog } from './class-catalog.js';
import { discover } from './discovery.js';
import { createSets } from './entity-sets.js';
import { EnumTypes } from './enum-types.js';
import { addKeys } from './keys.js';
import { createOperations } from './overloads.js';
import { addProperties } from './properties.js';
import { linkNavigations } from './relationships.js';
import { SchemaNames } from './schema-names.js';
import { addStreamsAndDynamics } from './streams.js';
import { createStructuredTypes } from './structured-types.js';
import { annotationScopeOf, createTerms } from './terms.js';
import { createTypeDefinitions } from './type-uses.js';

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

  const annotator = new Annotator();
  const definitions = createTypeDefinitions(model, names, annotator);
  const catalog = new ClassCatalog(model);
  const discovery = discover(model, catalog, adHocClasses);
  const enums = new EnumTypes(model, names, discovery, annotator);
  const assembly = {
    model,
    catalog,
    names,
    enums,
    definitions,
    annotator,
    shapes: discovery.shapes,
    isAdHoc,
  };
  const drafts = createStructuredTypes(assembly);
  for (const draft of drafts.all) {
    addProperties(draft, drafts, assembly);
    addStreamsAndDynamics(draft, assembly);
    addKeys(draft);
  }
  linkNavigations(drafts);
  const sets = createSets(discovery, drafts, assembly);
  bindSets(sets, discovery, drafts, catalog);
  const operations = createOperations(discovery.operations, sets, drafts, assembly);
  const terms = createTerms(discovery.terms, drafts, assembly);
  const schema = annotator.add<Annotated>({}, 'the schema', model.schemaAnnotations);
  const container = annotator.add<Annotated>({}, 'the entity container', model.containerAnnotations);
  const scope = annotationScopeOf(terms, assembly);
  annotator.finish(scope);

  const ofKind = (kind: EntitySet['kind']): Map<string, EntitySet> =>
    new Map([...sets].filter(([, set]) => set.kind === kind));
  return {
    protocol: model.options.protocol ?? 'v4',
    namespace,
    containerName,
    entitySets: ofKind('set'),
    singletons: ofKind('singleton'),
    types: byQualifiedName([...drafts.all.map(({ type }) => type), ...enums.all()]),
    typeDefinitions: byQualifiedName([...definitions.values()]),
    terms: byQualifiedName(terms),
    operations,
    schemaVersion: model.schemaVersion,
    isDefaultNamespace: model.isDefaultNamespace ?? false,
    schemaAnnotations: schema.annotations ?? {},
    containerAnnotations: container.annotations ?? {},
    references: scope.vocabularies.references,
  };
}

function byQualifiedName<T extends { readonly qualifiedName: string }>(items: readonly T[]): Map<string, T> {
  return new Map(items.map((item) => [item.qualifiedName, item]));
}

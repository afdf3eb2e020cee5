import { assembleModel } from '../assembly/assemble-model.js';
import type { Class, EntitySet, Model, StructuredType } from '../model/model.js';
import type { Declarations, ModelBuilderOptions } from './declarations.js';
import { ModelBuilder } from './model-builder.js';

/** The model behind plain controllers that take query options. */
export interface AdHocModel {
  readonly model: Model;
  /** Throws for a class that is not in this version. */
  readonly typeOf: (target: Class) => StructuredType;
  /** The set whose bindings lead on from a class; `undefined` for a complex type. */
  readonly setOf: (target: Class) => EntitySet | undefined;
}

// Kept outside the builder, so that it shows users only what they call.
const DECLARATIONS = new WeakMap<ModelBuilder, Declarations>();

export function createModelBuilder(options: ModelBuilderOptions): ModelBuilder {
  const declarations: Declarations = {
    options,
    namespace: options.namespace ?? 'Default',
    containerName: 'Container',
    sets: new Map(),
    types: new Map(),
    enums: new Map(),
    ignored: new Set(),
    operations: [],
    terms: new Map(),
    vocabularies: [],
    schemaAnnotations: [],
    containerAnnotations: [],
    typeDefinitions: new Map(),
  };
  const builder = new ModelBuilder(declarations);
  DECLARATIONS.set(builder, declarations);
  return builder;
}

export function buildModel(builder: ModelBuilder): Model {
  return assembleModel(declarationsOf(builder), undefined);
}

/** `classes` need no entity set: they, and the entities they lead to, get sets named after their types. */
export function buildAdHocModel(builder: ModelBuilder, classes: readonly Class[]): AdHocModel {
  const model = assembleModel(declarationsOf(builder), classes);
  const types = new Map<Class, StructuredType>();
  for (const type of model.types.values()) if (type.kind !== 'enum') types.set(type.class, type);
  const sets = [...model.entitySets.values()];

  function typeOf(target: Class): StructuredType {
    const type = types.get(target);
    if (type) return type;
    throw new Error(
      `${target.name} is ignored or does not exist in this API version, yet a handler returns it. Give the handler the same @AddedIn() or @RemovedIn().`,
    );
  }
  const setFor = (type: StructuredType | undefined): EntitySet | undefined =>
    type && (sets.find((set) => set.type === type) ?? setFor(type.baseType));
  return { model, typeOf, setOf: (target) => setFor(typeOf(target)) };
}

function declarationsOf(builder: ModelBuilder): Declarations {
  const declarations = DECLARATIONS.get(builder);
  if (!declarations) throw new Error('This builder was not made by createModelBuilder().');
  return declarations;
}

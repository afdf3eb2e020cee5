import type { Annotator } from '../annotations/annotator.js';
import type { Declarations } from '../builder/declarations.js';
import type {
  Class,
  Property,
  ScalarProperty,
  StreamProperty,
  StructuredType,
  TypeDefinition,
} from '../model/model.js';
import { typeSettings } from './bound-settings.js';
import type { ClassCatalog } from './class-catalog.js';
import type { Shape } from './discovery.js';
import type { EnumTypes } from './enum-types.js';
import { linksOf } from './foreign-keys.js';
import { unpublishedProperty } from './hidden-properties.js';
import type { SchemaNames } from './schema-names.js';

/** A type under construction. Types refer to each other, so all are made before any has properties. */
export interface Draft extends Shape {
  readonly type: StructuredType;
  readonly base: Draft | undefined;
  readonly properties: Map<string, Property>;
  readonly streams: Map<string, StreamProperty>;
  /** By field. */
  readonly hidden: Map<string, ScalarProperty>;
  readonly derivedTypes: StructuredType[];
}

export interface Drafts {
  /** Base types come before those that derive from them. */
  readonly all: readonly Draft[];
  readonly of: (target: Class) => Draft;
}

export interface Assembly {
  readonly model: Declarations;
  readonly catalog: ClassCatalog;
  readonly names: SchemaNames;
  readonly enums: EnumTypes;
  /** By simple name. */
  readonly definitions: ReadonlyMap<string, TypeDefinition>;
  readonly annotator: Annotator;
  readonly shapes: ReadonlyMap<Class, Shape>;
  readonly isAdHoc: boolean;
}

export function createStructuredTypes({
  model,
  catalog,
  names,
  shapes,
  annotator,
  isAdHoc,
}: Assembly): Drafts {
  const drafts = new Map<Class, Draft>();

  function of(target: Class): Draft {
    const draft = drafts.get(target) ?? create(target);
    drafts.set(target, draft);
    return draft;
  }

  function baseOf({ known }: Shape): Draft | undefined {
    // That one handler returns a subclass must not add its properties to the answers of another.
    if (isAdHoc && !model.types.has(known.class) && known.storage !== 'inherited') return undefined;
    const base = catalog
      .possibleBases(known.class)
      .find((owner) => shapes.get(owner)?.known.kind === known.kind);
    return base && of(base);
  }

  function create(target: Class): Draft {
    const shape = shapes.get(target);
    if (!shape) throw new Error(`${target.name} is not in the model.`);
    const { kind, isAbstract, storedClass, annotations } = shape.known;
    const base = baseOf(shape);
    const remedy = `Name it with builder.${kind}Type(${target.name}).hasName().`;
    const name = names.claim(shape.known.name, `the class ${target.name}`, remedy);
    const parts = {
      properties: new Map<string, Property>(),
      streams: new Map<string, StreamProperty>(),
      derivedTypes: [],
    };
    const type = {
      kind,
      name,
      qualifiedName: `${model.namespace}.${name}`,
      class: target,
      storedClass,
      isAbstract,
      baseType: base?.type,
      settings: typeSettings(shape.known, catalog),
      properties: parts.properties,
      derivedTypes: parts.derivedTypes,
      streams: parts.streams,
      fields: new Set(shape.known.fields.keys()),
      unpublished: (field: string) => unpublishedProperty(of(target), field),
      ...(kind === 'entity' && { key: [], alternateKeys: [], links: linksOf(shape) }),
    } as StructuredType;
    annotator.add(type, `the type ${target.name}`, annotations, type);
    for (let above = base; above; above = above.base) above.derivedTypes.push(type);
    return { ...shape, ...parts, type, base, hidden: new Map() };
  }

  for (const target of shapes.keys()) of(target);
  return { all: [...drafts.values()], of };
}

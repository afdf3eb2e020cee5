import type { ReferenceObject, SchemaObject } from '@nestjs/swagger';
import {
  type Annotated,
  type Class,
  descriptionOf,
  type EnumType,
  type Parameter,
  Property,
  type StructuredType,
  typeNameOf,
  type TypeUse,
} from '../../edm/index.js';
import { requiredIn, type ServiceView, type View } from '../../odata/index.js';
import { refTo, type Schema } from './references.js';
import { enumSchema, primitiveSchema } from './scalar-schemas.js';
import { SchemaRegistry } from './schema-registry.js';

/** What a value is for. `nested` is an entity inside a body, which may be new or say which one it is. */
export type Variant = 'read' | 'create' | 'replace' | 'update' | 'nested';

const SUFFIXES: Record<Variant, string> = {
  read: '',
  create: 'Create',
  replace: 'Replace',
  update: 'Update',
  nested: 'Nested',
};

/** The schemas of one version's model. */
export class ModelSchemas {
  /** `service` is absent for a plain controller, whose JSON has no annotations. */
  constructor(
    private readonly registry: SchemaRegistry,
    private readonly id: number,
    private readonly view: View,
    private readonly service: string | undefined,
  ) {}

  use(use: TypeUse, variant: Variant): Schema {
    const { type, isCollection, nullable } = use;
    const item = type.kind === 'primitive' ? primitiveSchema(type, use) : this.anyOfKind(type, variant);
    const one =
      nullable && !(isCollection && type.kind === 'entity')
        ? this.registry.orNull(item, type.kind === 'enum' ? 'string' : 'object')
        : item;
    return isCollection ? { type: 'array', items: one } : one;
  }

  /** The body of an action. */
  parameters(action: string, parameters: readonly Parameter[]): ReferenceObject {
    const needed = parameters.filter(
      (one) => !one.optional && (one.isCollection || !one.nullable) && one.defaultValue === undefined,
    );
    const signature = parameters.map(
      (one) => `${one.name} ${typeNameOf(one)} ${String(needed.includes(one))}`,
    );
    return this.define(`${action}Parameters`, signature.join(), () =>
      objectOf(
        parameters.map((one) => [
          one.name,
          described(this.use(one, one.type.kind === 'entity' ? 'nested' : 'create'), one),
        ]),
        needed,
      ),
    );
  }

  /** Puts the model's schema where the app's decorators have named one of its classes, or a list of one. */
  substitute(schema: Schema): Schema {
    if (!('$ref' in schema))
      return schema.items ? { ...schema, items: this.substitute(schema.items) } : schema;
    const type = [...this.view.model.types.values()].find(
      (one) => one.kind !== 'enum' && refTo(swaggerNameOf(one.class)) === schema.$ref,
    );
    return type ? this.anyOfKind(type, 'read') : schema;
  }

  private anyOfKind(type: StructuredType | EnumType, variant: Variant): Schema {
    if (type.kind === 'enum') return this.define(type.name, '', () => enumSchema(type));
    // A complex value has no identity, so it is whole or a change.
    const own =
      type.kind === 'complex' && variant === 'replace'
        ? 'create'
        : type.kind === 'complex' && variant === 'nested'
          ? 'update'
          : variant;
    const kinds = [type, ...type.derivedTypes].filter((one) => !one.isAbstract || own !== 'create');
    const [first = type, second] = kinds;
    return second ? { anyOf: kinds.map((one) => this.structured(one, own)) } : this.structured(first, own);
  }

  private structured(type: StructuredType, variant: Variant): ReferenceObject {
    return this.define(type.name + SUFFIXES[variant], variant, () => {
      const members = [
        ...this.annotations(type, variant),
        ...[...type.properties.values()].flatMap((one) =>
          one.declaringType === type ? this.members(type, one, variant) : [],
        ),
      ];
      const required =
        variant === 'create' || variant === 'replace'
          ? requiredIn(this.view as ServiceView, type, variant)
          : [];
      const own = objectOf(
        members,
        required.filter(({ declaringType }) => declaringType === type),
      );
      if (type.dynamic) own.additionalProperties = true;
      const description = descriptionOf(type);
      return type.baseType
        ? { description, allOf: [this.structured(type.baseType, variant), own] }
        : { description, ...own };
    });
  }

  private annotations(type: StructuredType, variant: Variant): [string, Schema][] {
    if (this.service === undefined) return [];
    const names = [type, ...type.derivedTypes].map(({ qualifiedName }) => `#${qualifiedName}`);
    const isEntity = type.kind === 'entity' && !type.baseType;
    const all: [string, Schema | false][] = [
      ['@odata.type', (type.baseType !== undefined || names.length > 1) && { type: 'string', enum: names }],
      [
        '@odata.id',
        isEntity &&
          variant === 'nested' && { type: 'string', description: 'The URL of an entity that exists.' },
      ],
      ['@odata.etag', isEntity && variant === 'read' && type.etag !== undefined && { type: 'string' }],
    ];
    return all.filter((entry): entry is [string, Schema] => entry[1] !== false);
  }

  private members(owner: StructuredType, property: Property, variant: Variant): [string, Schema][] {
    const { name, isCollection } = property;
    if (variant === 'read') {
      // A related entity that the caller may not see is null, even where one is required.
      const use = property.kind === 'navigation' ? { ...property, nullable: true } : property;
      return [[name, described(this.use(use, variant), property)]];
    }
    if (property.kind === 'navigation') {
      const url = { type: 'string', description: "An entity's URL." };
      const inline: [string, Schema] = [name, described(this.use(property, 'nested'), property)];
      return property.containsTarget
        ? [inline]
        : [inline, [`${name}@odata.bind`, isCollection ? { type: 'array', items: url } : url]];
    }
    const isKey = owner.kind === 'entity' && owner.key.some((part) => part === property);
    const isChange = variant === 'update' || variant === 'replace';
    if (
      (property.computed && !(isKey && variant === 'nested')) ||
      (isChange && (isKey || property.immutable))
    )
      return [];
    return [[name, described(this.use(property, isCollection ? 'create' : variant), property)]];
  }

  private define(name: string, detail: string, build: () => SchemaObject): ReferenceObject {
    const qualified = `${this.view.model.namespace}.${name}`;
    const names = [name, qualified, `${this.service ?? 'plain'}.${qualified}`];
    return this.registry.define(`${this.id} ${name} ${detail}`, names, build);
  }
}

function objectOf(
  members: readonly (readonly [string, Schema])[],
  required: readonly { name: string }[],
): SchemaObject {
  return {
    type: 'object',
    properties: Object.fromEntries(members),
    required: required.length > 0 ? required.map(({ name }) => name) : undefined,
  };
}

/** What stands beside a `$ref` would be ignored. */
function described(schema: Schema, subject: Annotated): Schema {
  const description = descriptionOf(subject);
  if (description === undefined) return schema;
  return '$ref' in schema ? { description, allOf: [schema] } : { ...schema, description };
}

/** The name under which @nestjs/swagger lists a class. */
export function swaggerNameOf(type: Class): string {
  const given = Reflect.getOwnMetadata('swagger/apiSchema', type) as { name?: string }[] | undefined;
  return given?.at(-1)?.name ?? type.name;
}

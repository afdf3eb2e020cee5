import type { ClassConvention, FieldDescription } from '../description/class-description.js';
import { enumOrPlainType } from '../description/enum-members.js';
import { Edm } from '../primitives/primitive-types.js';
import type { PrimitiveType } from '../primitives/scalar-type.js';

/** What `@ApiProperty()` stores. */
interface Schema {
  readonly name?: string;
  readonly type?: unknown;
  readonly format?: string;
  readonly description?: string;
  readonly enum?: readonly unknown[];
  readonly enumName?: string;
  readonly isArray?: boolean;
  readonly items?: Schema;
  readonly maxLength?: number;
  readonly required?: unknown;
  readonly nullable?: boolean;
  readonly readOnly?: boolean;
  readonly writeOnly?: boolean;
}

const BY_FORMAT = new Map<unknown, PrimitiveType>([
  ['int32', Edm.Int32],
  ['int64', Edm.Int64],
  ['float', Edm.Single],
  ['double', Edm.Double],
  ['decimal', Edm.Decimal],
  ['date', Edm.Date],
  ['date-time', Edm.DateTimeOffset],
  ['uuid', Edm.Guid],
]);

const JS_TYPES = new Map<unknown, unknown>([
  ['string', String],
  ['number', Number],
  ['boolean', Boolean],
]);

export const swaggerConvention: ClassConvention = {
  describe(target) {
    const prototype = target.prototype as object;
    const keys = Reflect.getMetadata('swagger/apiModelPropertiesArray', prototype) as string[] | undefined;
    const fields = keys?.map((key) => {
      const field = key.slice(':'.length);
      const schema = Reflect.getMetadata('swagger/apiModelProperties', prototype, field) as Schema;
      return [field, describeSchema(schema)] as const;
    });
    return fields && { fields: new Map(fields) };
  },
};

function describeSchema(schema: Schema): FieldDescription {
  const item = { ...schema, ...schema.items };
  // A thunk written in place is named after the option, which is how Swagger tells it from a class.
  const isThunk = typeof item.type === 'function' && (item.type.name === 'type' || !item.type.prototype);
  const given = isThunk ? (item.type as () => unknown)() : item.type;
  const type: unknown = Array.isArray(given) ? given[0] : given;
  return {
    name: schema.name,
    type: item.enum
      ? enumOrPlainType(item.enum)
      : (BY_FORMAT.get(item.format) ?? (type === 'integer' ? Edm.Int32 : undefined)),
    jsType: JS_TYPES.get(type) ?? type,
    isCollection: schema.isArray === true || schema.type === 'array' || Array.isArray(given) || undefined,
    description: schema.description,
    enumName: schema.enumName,
    maxLength: item.maxLength,
    nullable: schema.nullable === true || schema.required === false,
    computed: schema.readOnly,
    excludedBy: schema.writeOnly ? '@ApiProperty({ writeOnly: true })' : undefined,
  };
}

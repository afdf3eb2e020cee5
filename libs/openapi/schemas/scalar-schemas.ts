import type { SchemaObject } from '@nestjs/swagger';
import {
  descriptionOf,
  Edm,
  type EnumType,
  type Facets,
  type Family,
  type PrimitiveType,
} from '../../edm/index.js';

const BY_FAMILY: Record<Exclude<Family, 'enum' | 'integer'>, SchemaObject> = {
  string: { type: 'string' },
  boolean: { type: 'boolean' },
  decimal: { type: 'number', format: 'decimal' },
  float: { type: 'number', format: 'double' },
  date: { type: 'string', format: 'date' },
  dateTimeOffset: { type: 'string', format: 'date-time' },
  // The format `time` demands a zone.
  timeOfDay: { type: 'string', pattern: String.raw`^\d\d:\d\d(:\d\d(\.\d+)?)?$`, example: '09:30:00' },
  duration: { type: 'string', format: 'duration', example: 'PT1H30M' },
  guid: { type: 'string', format: 'uuid' },
  binary: { type: 'string', format: 'base64url' },
  json: { type: 'object', additionalProperties: true },
};

export function primitiveSchema(type: PrimitiveType, { maxLength }: Facets): SchemaObject {
  if (type.family === 'string') return { type: 'string', maxLength };
  if (type === Edm.Single) return { type: 'number', format: 'float' };
  if (!type.range) return { ...BY_FAMILY[type.family as keyof typeof BY_FAMILY] };
  if (type === Edm.Int64 || type === Edm.Int32)
    return { type: 'integer', format: type === Edm.Int64 ? 'int64' : 'int32' };
  return { type: 'integer', format: 'int32', minimum: Number(type.range[0]), maximum: Number(type.range[1]) };
}

export function enumSchema(type: EnumType): SchemaObject {
  const names = type.members.map(({ name }) => name);
  const description = descriptionOf(type);
  if (!type.isFlags) return { type: 'string', enum: names, description };
  const flags = `Any of ${names.join(', ')}, separated by commas.`;
  return { type: 'string', description: description ? `${description} ${flags}` : flags, example: names[0] };
}

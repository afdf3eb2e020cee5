import type { AnnotationValue, TextExpression } from '../model/annotations.js';
import type { ScalarType } from '../model/model.js';
import { Edm } from '../primitives/primitive-types.js';
import type { Scalar } from '../primitives/scalar-type.js';

/** The constant expressions that have a type of their own, and that type. */
export const CONSTANTS = new Map<TextExpression, ScalarType>([
  ['Binary', Edm.Binary],
  ['Date', Edm.Date],
  ['DateTimeOffset', Edm.DateTimeOffset],
  ['Decimal', Edm.Decimal],
  ['Duration', Edm.Duration],
  ['Float', Edm.Double],
  ['Guid', Edm.Guid],
  ['Int', Edm.Int64],
  ['TimeOfDay', Edm.TimeOfDay],
]);

export function constantOf(type: ScalarType, value: Scalar): AnnotationValue {
  const text = type.format(value);
  if (type.kind === 'enum') {
    const members = text.split(',').map((member) => `${type.qualifiedName}/${member}`);
    return { kind: 'EnumMember', text: members.join(' ') };
  }
  const [kind] = [...CONSTANTS].find(([, { family }]) => family === type.family) ?? [];
  return kind ? { kind, text } : typeof value === 'boolean' ? value : text;
}

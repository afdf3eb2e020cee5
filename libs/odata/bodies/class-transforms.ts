import {
  inputTransformOf,
  isScalarType,
  quote,
  type Scalar,
  type StructuralProperty,
} from '../../edm/index.js';
import {
  type BodyFaults,
  fieldsOf,
  type PayloadValue,
  placeOf,
  type StructuredPayload,
  toAppValue,
} from '../../formats/index.js';

/** The values of a payload after the class's `@Transform()` rules for input, so that every kind of handler gets them. */
export function transformedValues(
  payload: StructuredPayload,
  groups: readonly string[],
  faults: BodyFaults,
): Map<StructuralProperty, PayloadValue> {
  const values = new Map(payload.values);
  let whole: object | undefined;
  for (const [property, sent] of payload.values) {
    const rule = inputTransformOf(payload.type.class, property.field);
    if (!rule) continue;
    const { type } = property;
    if (!isScalarType(type)) {
      const where = `${payload.type.class.name}.${property.field}`;
      throw new Error(
        `@Transform() cannot be applied to ${where}. Put it on the fields of ${type.class.name}.`,
      );
    }
    // As under a ValidationPipe, a timestamp is text unless `@Type()` makes it a Date.
    const isText = type.family === 'dateTimeOffset' && !rule.isTyped && typeof sent === 'string';
    const given = isText ? type.format(sent) : toAppValue(sent, property);
    const result = rule.apply(given, (whole ??= fieldsOf(payload)), groups);
    const value = payloadValueOf(result, property);
    if (value !== undefined) values.set(property, value);
    else values.delete(property);
    if (value !== undefined || result === undefined) continue;
    const place = placeOf(payload.place ?? '', property.name);
    faults.add(
      'RuleFailed',
      place,
      `${quote(place)} is no valid ${type.qualifiedName} once the service has converted it.`,
    );
  }
  return values;
}

/** What the app's own value is in a payload; undefined if it is none of the property's. */
export function payloadValueOf(
  value: unknown,
  { type, isCollection, nullable }: StructuralProperty,
): PayloadValue | undefined {
  if (!isScalarType(type)) return undefined;
  const one = (item: unknown): Scalar | null | undefined =>
    item === null ? (nullable ? null : undefined) : type.fromJs(item);
  if (!isCollection) return one(value);
  const items = Array.isArray(value) ? value.map(one) : undefined;
  return items?.every((item) => item !== undefined) ? items : undefined;
}

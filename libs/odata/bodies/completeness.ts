import { isDeepStrictEqual } from 'node:util';
import {
  isOfType,
  isRequired,
  type NavigationProperty,
  type Property,
  quote,
  type StructuredType,
} from '../../edm/index.js';
import { type BodyFaults, foreignKeysIn, placeOf, type StructuredPayload } from '../../formats/index.js';

/** What a payload is for: POST, PUT or PATCH, at the top of a body. */
export type Intent = 'create' | 'replace' | 'merge';

export function keyOf(type: StructuredType): readonly Property[] {
  return type.kind === 'entity' ? type.key : [];
}

function navigationsOf(type: StructuredType): NavigationProperty[] {
  return [...type.properties.values()].filter((property) => property.kind === 'navigation');
}

function withForeignKeys(navigation: NavigationProperty): Property[] {
  return [navigation, ...navigation.constraints.map(({ property }) => property)];
}

/** What an entity gets from the one that it is reached through. */
export function suppliedThrough(via: NavigationProperty): Property[] {
  if (via.partner) return withForeignKeys(via.partner);
  // With no partner declared, any way back may be it.
  return navigationsOf(via.type)
    .filter((back) => !back.partner && !back.isCollection && isOfType(via.declaringType, back.type))
    .flatMap(withForeignKeys);
}

/** The properties that a payload leaves out, and for which nothing else speaks. */
export function leftOut(
  payload: StructuredPayload,
  intent: Intent,
  supplied: readonly Property[],
): Property[] {
  if (intent === 'merge') return [];
  const { type, values, relations, spared = [] } = payload;
  // Protocol 11.4.3: a replacement leaves relations, their foreign keys, the key and what is immutable alone.
  const isReplaced = intent === 'replace';
  const settled = new Set([...supplied, ...spared, ...values.keys(), ...(isReplaced ? keyOf(type) : [])]);
  for (const navigation of navigationsOf(type)) {
    const { constraints } = navigation;
    const isGivenByKey = constraints.length > 0 && constraints.every(({ property }) => values.has(property));
    if (isReplaced || isGivenByKey || relations.has(navigation))
      for (const property of withForeignKeys(navigation)) settled.add(property);
  }
  return [...type.properties.values()].filter(
    (one) =>
      !settled.has(one) && !(one.kind === 'structural' && (one.computed || (isReplaced && one.immutable))),
  );
}

export function checkRequired(
  payload: StructuredPayload,
  absent: readonly Property[],
  faults: BodyFaults,
): void {
  for (const property of absent) {
    const isNeeded =
      property.kind === 'structural'
        ? isRequired(property)
        : !property.nullable && !property.isCollection && property.constraints.length === 0;
    const place = placeOf(payload.place ?? '', property.name);
    const relation = navigationsOf(payload.type).find((one) => withForeignKeys(one).includes(property));
    // A bind that failed has been reported, and would have given this.
    if (!isNeeded || (relation && faults.has(placeOf(payload.place ?? '', relation.name)))) continue;
    const advice = relation ? ` Send it, or ${relation.name}@odata.bind.` : '';
    faults.add('Required', place, `${quote(place)} is required.${advice}`);
  }
}

/** A foreign key and its navigation property must not name two entities. Null beside an entity names none. */
export function checkAgreement(
  { values, relations, place = '' }: StructuredPayload,
  faults: BodyFaults,
): void {
  for (const [navigation, relation] of relations) {
    for (const [foreignKey, implied] of foreignKeysIn(navigation, relation)) {
      if (isDeepStrictEqual(values.get(foreignKey) ?? implied, implied)) continue;
      const at = placeOf(place, foreignKey.name);
      faults.add(
        'Contradiction',
        at,
        `${quote(at)} does not agree with ${quote(navigation.name)}. Send one of them.`,
      );
    }
  }
}

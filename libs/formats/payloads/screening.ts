import type { NavigationProperty, Property, StructuralProperty, StructuredType } from '../../edm/index.js';
import type { Screen } from './expected-body.js';
import type { PayloadValue, StructuredPayload } from './payload.js';

export type Members = Pick<StructuredType, 'properties' | 'streams' | 'dynamic'>;

/** What a type has, for all that the sender of a body knows. */
export function membersOf(type: StructuredType, screen: Screen | undefined): Members {
  if (!screen) return type;
  screen.meet(type);
  return {
    properties: new Map([...type.properties].filter(([, property]) => !screen.hides(property))),
    streams: new Map([...type.streams].filter(([, { bytes }]) => !screen.hides(bytes))),
    dynamic: type.dynamic && screen.hides(type.dynamic) ? undefined : type.dynamic,
  };
}

export function requireLinkable(property: NavigationProperty, screen: Screen | undefined): void {
  screen?.meet(property.type);
  if (screen?.isReadOnly(property)) screen.refuse(property.name);
}

/** Takes out of a payload all that its sender may not set. */
export function screened(payload: StructuredPayload, screen: Screen | undefined): StructuredPayload {
  const { type, dynamic, relations } = payload;
  if (!screen) return payload;
  for (const property of relations.keys()) requireLinkable(property, screen);
  if (type.kind !== 'entity') return payload;
  const isKey = (property: Property): boolean => type.key.some((part) => part === property);
  const members = [
    ...type.properties.values(),
    ...[...type.streams.values()].map(({ bytes }) => bytes),
    ...(type.dynamic ? [type.dynamic] : []),
  ];
  const spared = new Set<Property>(
    members.filter((one) => !isKey(one) && (screen.hides(one) || screen.isReadOnly(one))),
  );
  if (spared.size === 0) return payload;
  const [name] = dynamic.keys();
  if (name !== undefined && spared.has(type.dynamic as Property)) screen.refuse(name);

  const values = new Map<StructuralProperty, PayloadValue>();
  const echoed = new Map<StructuralProperty, PayloadValue>();
  for (const [property, value] of payload.values)
    (spared.has(property) ? echoed : values).set(property, value);
  return { ...payload, values, echoed, spared };
}

import {
  type EntityType,
  type ETagRule,
  isScalarType,
  propertyByField,
  type ScalarProperty,
  type StructuralProperty,
} from '../model/model.js';
import { neededProperty } from './hidden-properties.js';
import { fieldOf } from './known-class.js';
import type { Draft } from './structured-types.js';

type Unfinished = { -readonly [K in keyof EntityType]: EntityType[K] };

/** Adds what tells entities, and their states, apart: the key, alternate keys and the ETag. */
export function addKeys(draft: Draft): void {
  if (draft.type.kind !== 'entity') return;
  const type: Unfinished = draft.type;
  type.key = draft.known.key.map((field) => keyProperty(draft, field));
  type.alternateKeys = alternateKeysOf(draft);
  const etag = etagRuleOf(draft);
  if (etag) type.etag = etag;
}

/** CSDL, section 6.5, lists the types that a key may have. */
function keyProperty({ type, known }: Draft, field: string): ScalarProperty {
  const property = propertyByField(type, field);
  const isFit =
    property &&
    !property.isCollection &&
    isScalarType(property.type) &&
    !['float', 'binary', 'json'].includes(property.type.family);
  if (isFit) return property as ScalarProperty;
  throw new Error(
    `${known.class.name}.${field} cannot be part of a key, which takes single primitive or enum values other than Edm.Double, Edm.Single, Edm.Binary and shapes. Give it another type, as in @Key({ type: 'Edm.Int32' }), or choose another key.`,
  );
}

/** One that has a part which this version lacks is dropped. */
function alternateKeysOf(draft: Draft): ScalarProperty[][] {
  const { known } = draft;
  const subject = `An alternate key of ${known.class.name}`;
  const identity = (fields: readonly string[]): string => fields.toSorted().join();
  const keys = new Map<string, ScalarProperty[]>();
  for (const fields of known.alternateKeys) {
    if (new Set(fields).size < fields.length || identity(fields) === identity(known.key)) {
      throw new Error(`${subject}, (${fields.join(', ')}), repeats a field or the key itself. Remove it.`);
    }
    const parts = fields.map((field) => fieldOf(known, field, subject));
    if (parts.some(({ absence }) => absence) || keys.has(identity(fields))) continue;
    keys.set(
      identity(fields),
      fields.map((field) => keyProperty(draft, field)),
    );
  }
  return [...keys.values()];
}

/** A marked field counts in the versions that lack it too, so that a change is noticed in all of them. */
function etagRuleOf(draft: Draft): ETagRule | undefined {
  const { known, properties } = draft;
  const marked = [...known.fields.values()].filter(({ etag, role }) => etag && !role);
  if (marked.length === 0 && !known.etag) return undefined;
  return {
    properties:
      marked.length > 0
        ? marked.map((field) => neededProperty(draft, field))
        : [...properties.values()].filter((one): one is StructuralProperty => one.kind === 'structural'),
    required: known.etag?.required ?? false,
  };
}

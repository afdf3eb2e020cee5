import { CORE } from '../annotations/vocabularies.js';
import type { Annotations, AnnotationValue } from '../model/annotations.js';
import {
  type EntitySet,
  type EntityType,
  isScalarType,
  type Model,
  type ScalarProperty,
  type Stream,
  type StructuralProperty,
} from '../model/model.js';
import type { Parameter } from '../model/operation.js';
import { collection, inVocabulary, merged } from './annotations.js';

// What follows from the model, in the terms of the Core vocabulary. What the app says itself overrides it.

export function schemaAnnotations(model: Model): Annotations {
  const { isDefaultNamespace, schemaVersion: SchemaVersion } = model;
  const derived = { DefaultNamespace: isDefaultNamespace || undefined, SchemaVersion };
  return merged(inVocabulary(CORE, derived), model.schemaAnnotations);
}

export const CONTAINER_ANNOTATIONS = inVocabulary(CORE, { ODataVersions: '4.0 4.01' });

export function propertyAnnotations(property: StructuralProperty): Annotations {
  const { computed, immutable, computedDefault, mediaType, declaringType: owner } = property;
  const streams = [...owner.streams.values(), owner.kind === 'entity' ? owner.media : undefined];
  const derived = {
    Computed: computed || undefined,
    Immutable: (!computed && immutable) || undefined,
    ComputedDefaultValue: (!computed && computedDefault) || undefined,
    MediaType: mediaType,
    IsMediaType: streams.some((stream) => stream?.contentType === property) || undefined,
  };
  return merged(inVocabulary(CORE, derived), property.annotations);
}

export function streamAnnotations({ accepts, contentType, mediaType }: Stream): Annotations {
  return inVocabulary(CORE, {
    AcceptableMediaTypes: collection(accepts),
    MediaType: contentType ? undefined : mediaType,
  });
}

export function entityTypeAnnotations(type: EntityType): Annotations {
  const { baseType, media, alternateKeys } = type;
  // An annotation on a derived type replaces that of its base type, so it lists the inherited keys too.
  const addsKeys = alternateKeys.length > (baseType?.alternateKeys.length ?? 0);
  return merged(
    media && !baseType?.media ? streamAnnotations(media) : undefined,
    inVocabulary(CORE, { AlternateKeys: collection(addsKeys ? alternateKeys.map(alternateKey) : []) }),
    type.annotations,
  );
}

function alternateKey(parts: readonly ScalarProperty[]): AnnotationValue {
  const references = parts.map(({ name }): AnnotationValue => ({
    kind: 'Record',
    members: { Name: { kind: 'PropertyPath', text: name }, Alias: name },
  }));
  return { kind: 'Record', members: { Key: collection(references) } };
}

/** The term means that `If-Match` is demanded. An empty list says that the service does not tell what it covers. */
export function concurrencyOf({ type: { etag, properties } }: EntitySet): Annotations {
  if (!etag?.required) return {};
  const isVisible = etag.properties.every((property) => properties.get(property.name) === property);
  const items = isVisible
    ? etag.properties.map(({ name }) => ({ kind: 'PropertyPath' as const, text: name }))
    : [];
  return inVocabulary(CORE, { OptimisticConcurrency: { kind: 'Collection', items } });
}

export function parameterAnnotations({ optional, defaultValue, type, annotations }: Parameter): Annotations {
  const DefaultValue =
    defaultValue !== undefined && isScalarType(type) ? type.format(defaultValue) : undefined;
  const derived: Annotations = optional
    ? { OptionalParameter: { kind: 'Record', members: { DefaultValue } } }
    : {};
  return merged(inVocabulary(CORE, derived), annotations);
}

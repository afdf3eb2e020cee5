import type { ScalarProperty, Stream, StreamProperty } from '../model/model.js';
import { DICTIONARY } from '../primitives/json-values.js';
import { Edm } from '../primitives/primitive-types.js';
import { statedType } from './field-type.js';
import { neededProperty } from './hidden-properties.js';
import { fieldOf, type KnownField } from './known-class.js';
import { claimMemberName } from './properties.js';
import type { Assembly, Draft } from './structured-types.js';

interface Unfinished {
  media?: Stream;
  dynamic?: ScalarProperty;
}

/** Adds stream properties, the media stream and the dynamic properties. The base type must have its own already. */
export function addStreamsAndDynamics(draft: Draft, { annotator }: Assembly): void {
  const { base, known, streams } = draft;
  const type: Unfinished = draft.type;
  const inherited: Unfinished = base?.type ?? {};
  if (inherited.media) type.media = inherited.media;
  if (inherited.dynamic) type.dynamic = inherited.dynamic;

  for (const field of known.fields.values()) {
    if (!field.role || field.absence || base?.known.fields.has(field.field)) continue;
    if (field.role === 'dynamic') {
      checkOnlyOne(field, type.dynamic, 'its dynamic properties');
      type.dynamic = neededProperty(draft, field, DICTIONARY);
    } else if (field.role === 'media') {
      if (known.kind !== 'entity') {
        throw new Error(
          `${field.place} is a media stream, which only an entity can have. Use @StreamProperty().`,
        );
      }
      checkOnlyOne(field, type.media?.bytes, 'its media stream');
      type.media = streamOf(draft, field);
    } else {
      const stream: StreamProperty = {
        ...streamOf(draft, field),
        name: claimMemberName(draft, field),
        declaringType: draft.type,
        nullable: field.nullable ?? true,
      };
      streams.set(stream.name, annotator.add(stream, field.place, [field], draft.type));
    }
  }
}

function checkOnlyOne({ place }: KnownField, other: ScalarProperty | undefined, job: string): void {
  if (!other) return;
  const { name } = other.declaringType.class;
  throw new Error(`${name} keeps ${job} in '${other.field}', so ${place} cannot hold them too. Keep one.`);
}

function streamOf(draft: Draft, field: KnownField): Stream {
  const { contentType, mediaType = 'application/octet-stream', accepts } = field;
  if ((statedType(field, false) ?? Edm.Binary) !== Edm.Binary) {
    throw new Error(
      `${field.place} is a stream, so it must hold bytes. Make it a Buffer, in a binary column.`,
    );
  }
  return {
    bytes: neededProperty(draft, field, Edm.Binary),
    contentType: contentType === undefined ? undefined : contentTypeOf(draft, field, contentType),
    mediaType,
    accepts,
  };
}

function contentTypeOf(draft: Draft, { place }: KnownField, name: string): ScalarProperty {
  const subject = `The contentType of ${place}`;
  const field = fieldOf(draft.known, name, subject);
  if (!field.role && (statedType(field, false) ?? Edm.String) === Edm.String && !field.isCollection) {
    return neededProperty(draft, field, Edm.String);
  }
  throw new Error(`${subject} names '${name}', which holds no text. Name a field of the type Edm.String.`);
}

import { DICTIONARY, Edm, isScalarType, type Stream, type StreamProperty } from '../../edm/index.js';
import type { Located } from '../../uri/index.js';
import { isDynamicName } from '../binder/paths/dynamic-properties.js';
import type { Segment } from './resource-path.js';

/** A stream property, or the `$value` of a media entity. `byField` is for templates. */
export function streamSegment(
  name: string,
  at: Located,
  { target }: Segment,
  byField: boolean,
): Segment | undefined {
  const { type, isCollection, set } = target;
  if (isScalarType(type) || isCollection) return undefined;
  const property: StreamProperty | undefined =
    [...type.streams.values()].find(({ bytes }) => byField && bytes.field === name) ?? type.streams.get(name);
  const stream: Stream | undefined = name === '$value' && type.kind === 'entity' ? type.media : property;
  if (!stream) return undefined;
  const bytes = { type: Edm.Binary, isCollection: false, set, via: stream.bytes };
  return { kind: 'stream', stream, property, position: at.position, target: bytes };
}

/** On an open type, and inside one of its dynamic properties, any name may be there. */
export function dynamicSegment(name: string, { position }: Located, last: Segment): Segment | undefined {
  const { type, isCollection, set } = last.target;
  const holder =
    last.kind === 'dynamic' ? last.holder : isScalarType(type) || isCollection ? undefined : type.dynamic;
  if (!holder || !isDynamicName(name)) return undefined;
  return {
    kind: 'dynamic',
    name,
    holder,
    position,
    target: { type: DICTIONARY, isCollection: false, set, via: holder },
  };
}

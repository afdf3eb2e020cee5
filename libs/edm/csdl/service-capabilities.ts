import { CAPABILITIES } from '../annotations/vocabularies.js';
import type { Annotations } from '../model/annotations.js';
import { collection, inVocabulary, record } from './annotations.js';

/** What a service does whatever its model is. */
export interface ServiceAbilities {
  readonly keyAsSegment: boolean;
}

export function serviceCapabilities({ keyAsSegment }: ServiceAbilities): Annotations {
  return inVocabulary(CAPABILITIES, {
    ConformanceLevel: { kind: 'EnumMember', text: `${CAPABILITIES}.ConformanceLevelType/Advanced` },
    SupportedFormats: collection(['application/json']),
    SupportedMetadataFormats: collection(['application/xml', 'application/json']),
    KeyAsSegmentSupported: keyAsSegment || undefined,
    BatchSupported: true,
    BatchContinueOnErrorSupported: true,
    BatchSupport: record({
      Supported: true,
      ContinueOnErrorSupported: true,
      ReferencesInRequestBodiesSupported: true,
      ReferencesAcrossChangeSetsSupported: true,
      EtagReferencesSupported: true,
      SupportedFormats: collection(['multipart/mixed', 'application/json']),
    }),
  });
}

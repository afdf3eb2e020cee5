export * from './batch/index.js';
export {
  contentTypeOf,
  type Format,
  isOld,
  JSON_TYPE,
  negotiate,
  negotiateCsdl,
  XML_TYPE,
} from './http/negotiation.js';
export {
  type Preference,
  preferredContinuation,
  preferredPageSize,
  preferredReturn,
  preferredTracking,
} from './http/preferences.js';
export { type ProtocolVersion, protocolVersionFor, sentProtocolVersion } from './http/protocol-version.js';
export { writeServiceDocument } from './json/service-document.js';
export { type Change, writeJsonDelta } from './json/json-delta.js';
export { brokenFacet, checkFacets } from './payloads/checks.js';
export { appValue } from './objects/app-values.js';
export { fromObjects } from './objects/from-objects.js';
export { AS_INSTANCES, AS_JSON, pagingOf, toObjects } from './objects/to-objects.js';
export { canonicalPath, encodePart, keyPredicate } from './urls/encoding.js';
export { escapeUrl, type LinkBase, linkTo, nextLink, urlsOf } from './urls/links.js';
export { type Payload, writeAnswer } from './write-answer.js';
export * from './payloads/payload.js';
export { BodyFaults, placeOf } from './payloads/body-faults.js';
export type { ExpectedBody, Reading, Screen } from './payloads/expected-body.js';
export { readContent } from './payloads/read-content.js';
export { readValue } from './json-input/read-structured.js';
export * from './objects/from-payload.js';
export { type Content, decodeText, isJsonType, mediaTypeIn } from './http/content.js';
export * from './json-input/json-value.js';
export { parseJson } from './json-input/parse-json.js';
export { shownAsPreferred } from './http/shown-as-preferred.js';
export { chooseFormat, type Representation, representationOf } from './choose-format.js';
export { ATOM_SERVICE_TYPE, oldVersionFor } from './old-protocols/negotiation.js';
export { oldErrorFormat, writeOldServiceDocument } from './old-protocols/old-documents.js';
export { readJsonBody } from './json-input/read-json-body.js';

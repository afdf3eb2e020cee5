export { checkAnswerLength, MAX_ANSWER_LENGTH } from './answer-length.js';
export * from './batch/index.js';
export { chooseFormat, representationOf, type Representation } from './choose-format.js';
export { decodeText, isJsonType, mediaTypeIn, type Content } from './http/content.js';
export {
  JSON_TYPE,
  XML_TYPE,
  contentTypeOf,
  isOld,
  negotiate,
  negotiateCsdl,
  type Format,
} from './http/negotiation.js';
export {
  preferredContinuation,
  preferredPageSize,
  preferredReturn,
  preferredTracking,
  type Preference,
} from './http/preferences.js';
export { protocolVersionFor, sentProtocolVersion, type ProtocolVersion } from './http/protocol-version.js';
export { shownAsPreferred } from './http/shown-as-preferred.js';
export * from './json-input/json-value.js';
export { parseJson } from './json-input/parse-json.js';
export { readJsonBody } from './json-input/read-json-body.js';
export { readValue } from './json-input/read-structured.js';
export { writeJsonDelta, type Change } from './json/json-delta.js';
export { valuesInJson, wantedJson } from './json/json-shape.js';
export type { JsonNested, JsonShape, JsonValue, WantedJson } from './json/json-shape.js';
export { scalarWriter } from './json/scalars.js';
export { writeServiceDocument } from './json/service-document.js';
export { appValue } from './objects/app-values.js';
export { fromObjects } from './objects/from-objects.js';
export * from './objects/from-payload.js';
export { AS_INSTANCES, AS_JSON, pagingOf, toObjects } from './objects/to-objects.js';
export { ATOM_SERVICE_TYPE, oldVersionFor } from './old-protocols/negotiation.js';
export { oldErrorFormat, writeOldServiceDocument } from './old-protocols/old-documents.js';
export { BodyFaults, placeOf } from './payloads/body-faults.js';
export { brokenFacet, checkFacets } from './payloads/checks.js';
export type { ExpectedBody, Reading, Screen } from './payloads/expected-body.js';
export * from './payloads/payload.js';
export { readContent } from './payloads/read-content.js';
export { canonicalPath, encodePart, keyPredicate } from './urls/encoding.js';
export { escapeUrl, linkTo, nextLink, urlsOf, type LinkBase } from './urls/links.js';
export { writeAnswer, type Payload } from './write-answer.js';

export { batchFormatsOf } from './batch-formats.js';
export {
  type Answered,
  type BatchItem,
  type BatchRequest,
  type BatchResponse,
  headerIn,
  type ItemOutcome,
} from './batch.js';
export { inheritedAccept, inheritedPreferences } from './inherited-headers.js';

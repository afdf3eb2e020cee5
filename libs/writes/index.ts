export { Delta } from './delta/delta.js';
export { DeltaSet, type DeltaSetItem } from './delta/delta-set.js';

export { Delta } from './delta/delta.js';
export { DeltaSet, type DeltaSetItem } from './delta/delta-set.js';
export { addressesEntity, addressOf, operationAt } from './address.js';
export { opaque } from './plan/etags.js';
export { applyWrite } from './apply-write.js';
export type * from './sets.js';
export type * from './store.js';

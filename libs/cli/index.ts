export { checkContract, type ContractFinding, type ContractReport } from './contracts/check.js';
export { diffVersions } from './contracts/diff.js';
export { type ContractOptions, snapshotContract } from './contracts/snapshots.js';
export { run } from './run.js';
export type { AppSource } from './contracts/app-contracts.js';

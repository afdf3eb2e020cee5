export { writeChangelog } from './changelog.js';
export { compareContracts } from './compare.js';
export * from './contract.js';
export { readContract, writeContract } from './contract-text.js';

export {
  checkContract,
  diffVersions,
  snapshotContract,
  type AppSource,
  type ContractFinding,
  type ContractOptions,
  type ContractReport,
} from '../cli/index.js';

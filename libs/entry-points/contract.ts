export {
  checkContract,
  type ContractFinding,
  type ContractOptions,
  type ContractReport,
  diffVersions,
  snapshotContract,
} from '../cli/index.js';

export { contractsOf, CONTRACTS } from './contracts.js';
export { type DescribedRoute, describedRoutes } from './described-routes.js';
export { type PathTemplate, type Slot, spellingOf, templateOf } from './path-template.js';
export { Probe, probeOf } from './probe.js';
export * from './query-abilities.js';
export { requiredIn } from './required-properties.js';

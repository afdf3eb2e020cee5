export { convertValue } from './operations/conversion.js';
export { DIVISION_SCALE } from './operations/number-operations.js';
export { type OperationId, OPERATIONS } from './operations/operations.js';
export { WHITE_SPACE } from './operations/string-operations.js';
export type * from './plan/read.js';
export type * from './tree/expression.js';
export type * from './tree/step.js';
export { bindRequest, type BoundRequest, requireShownKeys, type Resource } from './binder/bind-request.js';
export type { BoundQuery } from './binder/bound-query.js';
export type { BindSettings } from './binder/context/findings.js';
export type { KeyPart } from './binder/paths/keys.js';
export type { PropertyUse, Purpose, Use } from './binder/context/use.js';
export { actualType, fieldIn, type MemorySources, TYPE_MEMBER } from './memory/objects.js';
export { passesRule, runInMemory } from './memory/run-in-memory.js';
export { bindResourcePath, bindRouteTemplate } from './path/bind-path.js';
export { operationsAt } from './path/overloads.js';
export { operationSegment, type PathQuery } from './path/path-operations.js';
export { containerAt, type EntityId, idAt } from './path/entity-id.js';
export { type IdBase, parseEntityId, resolveEntityId } from './path/parse-entity-id.js';
export { etagIn, etagOfAnswer, typeIn } from './etags/etag.js';
export { isDynamicName } from './binder/paths/dynamic-properties.js';
export { dynamicValueAt } from './memory/dynamic-values.js';
export {
  isAlternateKey,
  type OperationSegment,
  PATH,
  type ResourcePath,
  type Segment,
  signatureOf,
  type Target,
  valuesOf,
} from './path/resource-path.js';
export type * from './plan/plan.js';
export { planRequest } from './plan/planner.js';
export { bindRowRule, type RowCondition, type RowRule, type RowRules } from './binder/row-rule.js';
export { RowBudget } from './plan/row-budget.js';
export { filter, type FilterPredicate, parsedOf } from './predicates/filter.js';
export { type SearchHook, searchPathIn } from './predicates/search-settings.js';
export type * from './tree/projection.js';
export {
  type Check,
  checks,
  checkSettings,
  QUERY_SETTING_CHECKS,
  SERVICE_QUERY_CHECKS,
} from './validation/check-settings.js';
export { type HandlerGate, handlerGate, listPermits } from './validation/handler-rules.js';
export { type ModelGate, modelGatePermits, searchSettingsOf } from './validation/model-rules.js';
export { nodeOf, type QueryNode, type QueryValidator } from './validation/query-node.js';
export {
  ARITHMETIC_OPERATORS,
  DEFAULT_FUNCTIONS,
  DEFAULT_PAGE_SIZE,
  functionsIn,
  LOGICAL_OPERATORS,
  PATTERN_FUNCTION,
  QUERY_OPTIONS,
  PROPERTY_LISTS,
  type QueryOptionName,
  type QuerySettings,
  type ServiceQuerySettings,
} from './validation/query-settings.js';
export { validateByHandler, validateByModel } from './validation/validate.js';
export {
  type Answer,
  answerOf,
  entityNotFound,
  idOf,
  type NextPage,
  type PagedRows,
  pageOf,
} from './plan/answer.js';
export { streamSegment } from './path/undeclared-segments.js';
export { argumentOf, bareArgumentOf } from './path/path-arguments.js';

export { bindRequest, requireShownKeys, type BoundRequest, type Resource } from './binder/bind-request.js';
export type { BoundQuery } from './binder/bound-query.js';
export type { BindSettings } from './binder/context/findings.js';
export type { PropertyUse, Purpose, Use } from './binder/context/use.js';
export { isDynamicName } from './binder/paths/dynamic-properties.js';
export type { KeyPart } from './binder/paths/keys.js';
export { bindRowRule, type RowCondition, type RowRule, type RowRules } from './binder/row-rule.js';
export { etagIn, etagOfAnswer, typeIn } from './etags/etag.js';
export { dynamicValueAt } from './memory/dynamic-values.js';
export { TYPE_MEMBER, actualType, fieldIn, type MemorySources } from './memory/objects.js';
export { passesRule, runInMemory } from './memory/run-in-memory.js';
export { convertValue } from './operations/conversion.js';
export { DIVISION_SCALE } from './operations/number-operations.js';
export { OPERATIONS, type OperationId } from './operations/operations.js';
export { WHITE_SPACE } from './operations/string-operations.js';
export { bindResourcePath, bindRouteTemplate } from './path/bind-path.js';
export { containerAt, idAt, type EntityId } from './path/entity-id.js';
export { operationsAt } from './path/overloads.js';
export { parseEntityId, resolveEntityId, type IdBase } from './path/parse-entity-id.js';
export { argumentOf, bareArgumentOf } from './path/path-arguments.js';
export { operationSegment, type PathQuery } from './path/path-operations.js';
export {
  PATH,
  isAlternateKey,
  signatureOf,
  valuesOf,
  type OperationSegment,
  type ResourcePath,
  type Segment,
  type Target,
} from './path/resource-path.js';
export { streamSegment } from './path/undeclared-segments.js';
export {
  answerOf,
  entityNotFound,
  idOf,
  pageOf,
  type Answer,
  type NextPage,
  type PagedRows,
} from './plan/answer.js';
export type * from './plan/plan.js';
export { addressedRead } from './plan/plan.js';
export { planRequest } from './plan/planner.js';
export type * from './plan/read.js';
export { onlyPicks } from './plan/read.js';
export { RowBudget } from './plan/row-budget.js';
export { filter, parsedOf, type FilterPredicate } from './predicates/filter.js';
export { searchPathIn, type SearchHook } from './predicates/search-settings.js';
export type { QueryExpression, QueryOrder, QueryPath } from './translation/query-expression.js';
export { filterTree, orderTree, untranslatable } from './translation/translate.js';
export type * from './tree/expression.js';
export type * from './tree/projection.js';
export type * from './tree/step.js';
export {
  QUERY_SETTING_CHECKS,
  SERVICE_QUERY_CHECKS,
  checkSettings,
  checks,
  type Check,
} from './validation/check-settings.js';
export { handlerGate, listPermits, type HandlerGate } from './validation/handler-rules.js';
export { modelGatePermits, searchSettingsOf, type ModelGate } from './validation/model-rules.js';
export { nodeOf, type QueryNode, type QueryValidator } from './validation/query-node.js';
export {
  ARITHMETIC_OPERATORS,
  DEFAULT_FUNCTIONS,
  DEFAULT_PAGE_SIZE,
  LOGICAL_OPERATORS,
  PATTERN_FUNCTION,
  PROPERTY_LISTS,
  QUERY_OPTIONS,
  functionsIn,
  type QueryOptionName,
  type QuerySettings,
  type ServiceQuerySettings,
} from './validation/query-settings.js';
export { validateByHandler, validateByModel } from './validation/validate.js';

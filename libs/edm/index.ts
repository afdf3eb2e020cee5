export { buildAdHocModel, buildModel, createModelBuilder, type AdHocModel } from './builder/build-model.js';
export type { ModelBuilderOptions } from './builder/declarations.js';
export type { EntitySetBuilder } from './builder/entity-set-builder.js';
export { ModelBuilder, type ModelConfiguration } from './builder/model-builder.js';
export type { QuerySettingsBuilder } from './builder/settings-builder.js';
export type { EntityTypeBuilder, StructuredTypeBuilder } from './builder/type-builder.js';
export { inputTransformOf } from './conventions/input-transforms.js';
export type { SetRestrictions } from './csdl/capabilities.js';
export { writeCsdlJson } from './csdl/csdl-json.js';
export { writeCsdlXml } from './csdl/csdl-xml.js';
export type { CsdlOptions } from './csdl/schema.js';
export type { SetWrites } from './csdl/write-capabilities.js';
export { escapeXml } from './csdl/xml.js';
export {
  Count,
  DynamicProperties,
  Expand,
  Filter,
  Key,
  MediaStream,
  Navigation,
  OrderBy,
  Page,
  Select,
  StoredAs,
} from './decorators/index.js';
export { ComplexType, EntityType, Property, StreamProperty } from './decorators/namesakes.js';
export type { FieldIn, HavingFields, ItemOf } from './description/field-names.js';
export {
  lineageOf,
  type ClassConvention,
  type ClassDescription,
  type FieldDescription,
  type EnumSource,
} from './description/class-description.js';
export { enumOrPlainType } from './description/enum-members.js';
export type {
  FieldOf,
  KeyOptions,
  NavigationOptions,
  PropertyOptions,
  StoredOptions,
  MediaOptions,
  ClassThunk,
  StreamOptions,
} from './description/field-options.js';
export type {
  ActionOptions,
  FunctionOptions,
  ParameterOptions,
  TypeOption,
  TypeOptions,
} from './description/operation-options.js';
export { memoized } from './memoized.js';
export { descriptionOf, type Annotated } from './model/annotations.js';
export * from './model/model.js';
export { capitalised, isIdentifier, typeNameOf } from './model/names.js';
export * from './model/operation.js';
export { navigationPaths } from './model/property-paths.js';
export type { PropertyUse } from './model/query-settings.js';
export { ODataError, type ErrorDetail, type ODataErrorCode, type Place } from './odata-error.js';
export { METADATA_NAMESPACE, writeEdmx } from './old-protocols/edmx.js';
export { inexpressibleIn } from './old-protocols/expressible.js';
export { fromOldText, oldLiteral, oldText, oldTypeName } from './old-protocols/old-types.js';
export { serviceOperationsOf } from './old-protocols/service-operations.js';
export * from './primitives/exact.js';
export { DICTIONARY } from './primitives/json-values.js';
export { Edm, primitiveTypeNamed, type PrimitiveTypeName } from './primitives/primitive-types.js';
export type { Family, PrimitiveType, Scalar, Value } from './primitives/scalar-type.js';
export {
  MAX_TEMPORAL_PRECISION,
  SECONDS_PER_DAY,
  fromEpochSeconds,
  fromInstant,
  toEpochSeconds,
} from './primitives/temporal.js';
export {
  automaticProperties,
  collectionSettings,
  maxExpandDepth,
  modelPermits,
} from './settings/precedence.js';
export type {
  CountOptions,
  ExpandOptions,
  FilterOptions,
  PageOptions,
  SelectOptions,
  RuleArguments,
} from './settings/setting-options.js';
export { didYouMean, quote } from './spelling.js';
export type {
  ComplexTypeOptions,
  EntityTypeOptions,
  TypeDefinitionOptions,
  ETagOptions,
} from './description/type-options.js';
export type { AnnotationOptions } from './description/annotation-options.js';
export type { TermOptions } from './description/describe-term.js';
export type { Vocabulary } from './annotations/vocabularies.js';
export { areSame, detached, isLasting, lasting, RecentTexts, Reuse, sizeOf } from './reuse.js';

import { didYouMean, isScalarType } from '../../edm/index.js';
import {
  handlerGate,
  PROPERTY_LISTS,
  searchPathIn,
  type ServiceQuerySettings,
  type Target,
} from '../../query/index.js';
import { nameOf, type QueryHandler } from '../service/view.js';
import type { DeclaredHandler } from './handlers.js';

export function queryHandlerOf(
  declared: DeclaredHandler,
  result: Target,
  service: ServiceQuerySettings,
): QueryHandler {
  const { controller, methodName, settings, takesOptions } = declared;
  return {
    controller,
    methodName,
    result,
    // These two of the service's settings are the model's fall-backs, so a type's own setting beats them.
    gate: handlerGate(result.type, { ...service, maxTop: undefined, pageSize: undefined }, settings),
    validators: [settings?.validator, service.validator].filter((validator) => validator !== undefined),
    enablesQuery: settings !== undefined,
    takesOptions,
  };
}

/** A field may be missing from some versions, but one that no version has is a mistake. */
export function checkAgainstResults(declared: DeclaredHandler, results: readonly Target[]): void {
  const types = results.flatMap(({ type }) => (isScalarType(type) ? [] : [type]));
  const other = types.find((type) => declared.type && type.class !== declared.type);
  if (other && declared.type) {
    throw new Error(
      `${nameOf(declared)} names the class ${declared.type.name}, but its route gives ${other.class.name}.`,
    );
  }
  const all = types.flatMap((type) => [type, ...type.derivedTypes]);
  const fields = new Set(
    all
      .flatMap(({ properties, streams, dynamic }) => [
        ...properties.values(),
        ...[...streams.values()].map(({ bytes }) => bytes),
        ...(dynamic ? [dynamic] : []),
      ])
      .map(({ field }) => field),
  );
  const stray = declared.settings?.searchProperties?.find(
    (path) => !types.some((type) => searchPathIn(type, path)),
  );
  if (stray !== undefined && results.length > 0) {
    throw new Error(
      `${nameOf(declared)}: '${stray}' in searchProperties leads to no string. Name class fields, as in 'address/city'.`,
    );
  }
  for (const list of Object.values(PROPERTY_LISTS)) {
    const unknown = declared.settings?.[list]?.find((field) => !fields.has(field));
    if (unknown === undefined || results.length === 0) continue;
    const advice = didYouMean(unknown, fields) ?? 'Settings name class fields.';
    throw new Error(
      `${nameOf(declared)}: '${unknown}' in ${list} is no property of ${types[0]?.class.name ?? 'its result'}. ${advice}`,
    );
  }
}

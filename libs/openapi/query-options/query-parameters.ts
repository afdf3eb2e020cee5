import type { ParameterObject, SchemaObject } from '@nestjs/swagger';
import { type EdmType, isScalarType } from '../../edm/index.js';
import {
  abilitiesOf,
  LISTED_OPTIONS,
  type ListedOption,
  Probe,
  type QueryLimits,
} from '../../odata/index.js';
import type { Draft } from '../operations/draft.js';
import type { VersionedDocumentOptions } from '../options.js';
import { describeOption } from './descriptions.js';
import type { DocumentedQuery } from './documented-query.js';

const NAMES = new Set<string>(LISTED_OPTIONS.map((option) => option.slice(1)));

/** The option that a parameter stands for, in any spelling. */
export function optionOf(parameter: ParameterObject): string | undefined {
  const name = parameter.name.toLowerCase().replace(/^\$/, '');
  return parameter.in === 'query' && NAMES.has(name) ? `$${name}` : undefined;
}

/** The app's own decorators cannot list what validation refuses. A name without `$` may be the app's own. */
export function dropRefusedOptions(draft: Draft, probe: Probe): void {
  draft.parameters = draft.parameters.filter((parameter) => {
    const option = parameter.name.startsWith('$') ? optionOf(parameter) : undefined;
    return !option || abilitiesOf(probe).options.includes(option as ListedOption);
  });
}

/** Lists the options once each. What the app's own decorators say of one is kept. */
export function addQueryOptions(
  draft: Draft,
  { options, limits, allowed }: DocumentedQuery,
  type: EdmType | undefined,
  { noDollarQueryOptions, descriptionProvider }: VersionedDocumentOptions,
): void {
  const { apiVersion, method, path, controller, methodName } = draft;
  const resultType = type && { class: isScalarType(type) ? undefined : type.class, name: type.qualifiedName };
  for (const option of options) {
    const allowedProperties = allowed[option];
    const defaultDescription = describeOption(option, limits, allowedProperties);
    const context = {
      apiVersion,
      method,
      path,
      controller,
      methodName,
      resultType,
      limits,
      allowedProperties,
      defaultDescription,
    };
    const own = draft.parameters.find((parameter) => optionOf(parameter) === option);
    draft.parameters = draft.parameters.filter((parameter) => optionOf(parameter) !== option);
    draft.parameters.push({
      ...own,
      name: noDollarQueryOptions ? option.slice(1) : option,
      in: 'query',
      required: false,
      description: own?.description || (descriptionProvider?.describe(option, context) ?? defaultDescription),
      schema: schemaOf(option, limits),
    });
  }
}

function schemaOf(option: ListedOption, { maxTop, maxSkip }: QueryLimits): SchemaObject {
  if (option === '$count') return { type: 'boolean', default: false };
  if (option !== '$top' && option !== '$skip') return { type: 'string' };
  return { type: 'integer', minimum: 0, maximum: option === '$top' ? maxTop : maxSkip };
}

import type { OperationObject, ParameterObject } from '@nestjs/swagger';
import { ApiVersionId } from '../../api-version/index.js';
import { JSON_TYPE } from '../../formats/index.js';
import type { Standing } from '../../versioning/index.js';
import { type Draft, type Drafting, placeholdersIn } from './draft.js';

const DESCRIPTION = 'The API version.';

/** Documents how a request names its version, and where that version stands. */
export function addVersion(draft: Draft, drafting: Drafting): void {
  const {
    routes: { router },
    version,
    options,
  } = drafting;
  const { endpoint } = draft;
  if (!version || !endpoint) return;
  const text = router.describer.textOf(version);
  const description = options.apiVersionParameterDescription ?? DESCRIPTION;
  const add = (name: string, place: ParameterObject['in'], required: boolean): void => {
    const isSame = (one: ParameterObject): boolean =>
      one.in === place && one.name.toLowerCase() === name.toLowerCase();
    const own = draft.parameters.find(isSame);
    draft.parameters = draft.parameters.filter((one) => !isSame(one));
    draft.parameters.push({
      description,
      ...own,
      name,
      in: place,
      required,
      schema: { type: 'string', default: text },
    });
  };

  const isNeutral = endpoint.mapping === 'neutral';
  if (placeholdersIn(draft.path).includes(router.routeParameterName)) {
    if (options.substituteApiVersionInUrl) substitute(draft, version, drafting);
    else add(router.routeParameterName, 'path', true);
  } else if (!isNeutral || options.addApiVersionParametersWhenVersionNeutral) {
    const isOptional = isNeutral || router.describer.assumes(version, endpoint.versions);
    router.versionLocations
      .filter((location) => location.in !== 'urlSegment')
      .forEach((location, i) => {
        if (location.in === 'query' || location.in === 'header')
          add(location.name, location.in, i === 0 && !isOptional);
      });
    const parameter = router.versionLocations.find((location) => location.in === 'mediaTypeParameter');
    if (parameter && 'name' in parameter) addToMediaTypes(draft.operation, `${parameter.name}=${text}`);
  }
  if (!isNeutral) addStanding(draft.operation, router.describer.standing(version, endpoint));
}

function substitute(
  draft: Draft,
  version: ApiVersionId,
  { routes: { router }, options, warn }: Drafting,
): void {
  const { substitutionFormat = 'VVV' } = options;
  const text = version.format(substitutionFormat);
  if (!router.describer.readsAs(text, version))
    warn(
      `The substitutionFormat '${substitutionFormat}' writes ${version.toString()} as '${text}', which is not that version. Choose one that keeps all its parts.`,
    );
  draft.path = draft.path.replaceAll(`{${router.routeParameterName}}`, () => text);
}

function addToMediaTypes({ requestBody, responses }: OperationObject, parameter: string): void {
  const successes = Object.entries(responses).flatMap(([status, one]) =>
    /^2(?!04)/.test(status) ? (one ?? []) : [],
  );
  for (const one of [requestBody ?? [], successes].flat()) {
    if ('$ref' in one) continue;
    // With no media type, a client would have nothing to name the version in.
    const entries = Object.entries(one.content ?? { [JSON_TYPE]: {} });
    one.content = Object.fromEntries(entries.map(([type, value]) => [`${type}; ${parameter}`, value]));
  }
}

function addStanding(operation: OperationObject, standing: Standing): void {
  if (standing.deprecated) operation.deprecated = true;
  Object.assign(operation, extensionsOf(standing));
}

export function extensionsOf({ deprecation, sunset }: Standing): object {
  return { 'x-deprecation': deprecation?.date?.toISOString(), 'x-sunset': sunset?.date?.toISOString() };
}

/** For the top of a document, in Markdown. */
export function noticeOf({ deprecated, deprecation, sunset }: Standing): string {
  const day = (date: Date): string => date.toISOString().slice(0, 10);
  const links = [...(deprecation?.links ?? []), ...(sunset?.links ?? [])].map(
    ({ url, title = url }) =>
      `[${title.replace(/[\\[\]<>*_`]/g, '\\$&')}](<${url.replace(/[<>\s\\]/g, encodeURIComponent)}>)`,
  );
  return [
    deprecated ? '**This version is deprecated.**' : [],
    deprecation?.date ? `Its deprecation date is ${day(deprecation.date)}.` : [],
    sunset?.date ? `It ends on ${day(sunset.date)}.` : [],
    links.length > 0 ? `See ${links.join(', ')}.` : [],
  ]
    .flat()
    .join(' ');
}

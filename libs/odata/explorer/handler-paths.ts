import { isScalarType, type Model, rootNamed } from '../../edm/index.js';
import { checks, checkSettings, type Segment, type Target } from '../../query/index.js';
import { entityParameterOf } from '../decorators/metadata.js';
import type { ODataServiceOptions } from '../odata-options.js';
import { fitsOf } from '../operations/operation-templates.js';
import type { ConventionalRoute, RoutingContext } from '../routing-options.js';
import { nameOf, type Version } from '../service/view.js';
import { type ConventionalPath, conventionalPaths, type Takes } from './conventions.js';
import type { DeclaredHandler } from './handlers.js';
import { paramNamesOf, relatedKeyOf } from './nest-metadata.js';
import { type Fit, fitPath } from './templates.js';

/** A service in one version, as far as it decides where a handler goes. */
export interface RoutingScope {
  readonly options: ODataServiceOptions;
  readonly routePrefix: string;
  readonly version: Version;
  readonly model: Model;
}

/** What a convention says beside the template. */
export type HandlerPath = Fit & Omit<ConventionalPath & ConventionalRoute, 'template'>;

type Convention = () => readonly (ConventionalPath & ConventionalRoute)[];

const BUILT_IN_ORDER = 100;
const METHODS = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE'];

/** The paths of a handler: that of its template, or else those of the first convention that knows it. */
export function pathsOf(
  handler: DeclaredHandler,
  given: string | undefined,
  written: string,
  scope: RoutingScope,
): HandlerPath[] {
  const { model, options } = scope;
  const prefix = options.routing?.ignoreNameCase ? asInModel(written, model) : written;
  const fits = (template: string | undefined): Fit[] =>
    fitsOf(handler, template, (text) => fitPath(text, prefix, model), scope);
  if (given === undefined && handler.operations.length > 0) return fits(undefined);
  if (given !== undefined)
    return fits(given).flatMap((fit) => [fit, ...withRelatedKey(handler, given, fit, fits)]);

  const base = fitPath('', prefix, model);
  for (const convention of conventionsFor(
    handler,
    prefix,
    'result' in base ? base.result : undefined,
    scope,
  )) {
    const paths = convention();
    if (paths.length > 0)
      return paths.flatMap(({ template, ...rest }) => fits(template).map((fit) => ({ ...fit, ...rest })));
  }
  return fits(undefined);
}

function conventionsFor(
  handler: DeclaredHandler,
  prefix: string,
  served: Target | undefined,
  { options: { conventions = [], routing }, version, routePrefix }: RoutingScope,
): Convention[] {
  const { controller, methodName, isBuiltIn } = handler;
  const context: RoutingContext = {
    controller: controller.type,
    methodName,
    apiVersion: version,
    routePrefix,
    resource: served && resourceOf(prefix, served),
  };
  const builtIn: Convention = () =>
    served ? conventionalPaths(methodName, served, takenBy(handler), routing?.ignoreNameCase) : [];
  const own = (isBuiltIn ? [] : conventions).map((convention) => ({
    order: convention.order ?? 0,
    ask: () => checked(convention.apply(context), handler),
  }));
  return [{ order: BUILT_IN_ORDER, ask: builtIn }, ...own]
    .sort((a, b) => a.order - b.order)
    .map(({ ask }) => ask);
}

function resourceOf(path: string, { type, isCollection }: Target): RoutingContext['resource'] {
  if (isScalarType(type)) return undefined;
  return {
    path,
    type: type.class,
    isCollection,
    fields: [...type.properties.values()].map(({ field }) => field),
  };
}

function checked(route: ConventionalRoute | undefined, handler: DeclaredHandler): ConventionalRoute[] {
  if (!route) return [];
  const where = `A routing convention's answer for ${nameOf(handler)}`;
  if (typeof route.template !== 'string')
    throw new Error(`${where} must be { template, method? } or undefined.`);
  const method = (value: unknown): string | undefined =>
    METHODS.includes(value as string) ? undefined : `one of ${METHODS.join(', ')}`;
  checkSettings(route, { template: checks.text, method }, where);
  return [route];
}

function takenBy({ controller: { type }, methodName }: DeclaredHandler): Takes {
  const takesKey = paramNamesOf(type, methodName).some((name) => /^key(?![a-z])/.test(name));
  return {
    key: takesKey || entityParameterOf(type, methodName) !== undefined,
    relatedKey: relatedKeyOf(type, methodName),
  };
}

/** `DELETE …/Orders/$ref?$id=…` is routed as `…/Orders(key)/$ref`, so a handler for the one has the other too. */
function withRelatedKey(
  { controller, methodName, httpMethod }: DeclaredHandler,
  given: string,
  fit: Fit,
  fits: (template: string) => Fit[],
): Fit[] {
  const relatedKey = relatedKeyOf(controller.type, methodName);
  const last: Segment | undefined = 'template' in fit ? fit.template.at(-1) : undefined;
  if (httpMethod !== 'DELETE' || !relatedKey || last?.kind !== '$ref' || !last.target.isCollection) return [];
  return fits(given.replace(/\/?\$ref\/?$/, () => `({${relatedKey}})/$ref`));
}

function asInModel(prefix: string, model: Model): string {
  const roots = [...model.entitySets.keys(), ...model.singletons.keys()];
  return prefix.replace(/^[^/(]+/, (name) =>
    rootNamed(model, name) ? name : (roots.find((root) => root.toLowerCase() === name.toLowerCase()) ?? name),
  );
}

import type { ApiVersionId } from '../../api-version/index.js';
import type { Settings } from '../options/settings.js';
import type { Endpoint } from '../routing/route-source.js';
import type { DeclaredController } from './controller-reader.js';
import type { Declaration } from './declaration.js';

export interface ReportedVersion {
  readonly id: ApiVersionId;
  readonly deprecated: boolean;
}

/** What a handler serves, and what it adds to the report of its API. */
export interface HandlerVersions extends Pick<Endpoint, 'versions' | 'mapping' | 'consumes' | 'produces'> {
  readonly apiName: string;
  readonly implemented: readonly ReportedVersion[];
  readonly advertised: readonly ReportedVersion[];
  readonly mapped: readonly ApiVersionId[];
  readonly reports: boolean;
}

export function handlerVersions(
  controller: DeclaredController,
  methodName: string,
  appVersions: readonly ApiVersionId[],
  settings: Settings,
): HandlerVersions {
  const { type, apiName, declaration } = controller;
  const own = controller.handlers.get(methodName) ?? {};
  const place = `${type.name}.${methodName}`;
  const common = {
    apiName,
    consumes: own.consumes ?? declaration.consumes,
    produces: own.produces ?? declaration.produces,
  };
  if (appVersions.length === 0 || controller.exempt || declaration.neutral || own.neutral) {
    const mapping = appVersions.length === 0 ? 'implicit' : 'neutral';
    const silent = { implemented: [], advertised: [], mapped: [], reports: false };
    return { ...common, ...silent, versions: appVersions, mapping };
  }

  const inController = lifespan(declaration, type.name, settings);
  const inHandler = lifespan(own, place, settings);
  const named = own.versions?.map((entry) => settings.declareServed(entry, place));
  const mapped = own.mapTo?.map((text) => settings.parse(text, place));
  const advertised = [
    ...(declaration.advertises ?? []).map((entry) => settings.declare(entry, type.name)),
    ...(own.advertises ?? []).map((entry) => settings.declare(entry, place)),
  ];
  const isServedHere = ({ id }: ReportedVersion): boolean => !advertised.some((one) => one.id.equals(id));
  const inherited =
    declaration.versions?.map((entry) => settings.declareServed(entry, type.name)) ??
    (named ? [] : undeclaredVersions(controller, appVersions, settings).filter(isServedHere));
  const chosen = (named ?? mapped) ? [...idsOf(named ?? []), ...(mapped ?? [])] : idsOf(inherited);
  return {
    ...common,
    versions: appVersions.filter(
      (version) => inController(version) && inHandler(version) && chosen.some((id) => id.equals(version)),
    ),
    mapping: (named ?? mapped ?? own.addedIn ?? own.removedIn) ? 'explicit' : 'implicit',
    implemented: [...inherited, ...(named ?? [])].filter(({ id }) => inController(id)),
    advertised,
    mapped: mapped ?? [],
    reports: own.report ?? declaration.report ?? settings.options.reportApiVersions ?? false,
  };
}

/** A controller that names no versions is carried forward if the app lists them, or if it uses lifetimes. */
function undeclaredVersions(
  { declaration, handlers }: DeclaredController,
  appVersions: readonly ApiVersionId[],
  settings: Settings,
): ReportedVersion[] {
  const hasLifetimes = [declaration, ...handlers.values()].some((one) => one.addedIn ?? one.removedIn);
  const ids = settings.listedVersions || hasLifetimes ? appVersions : [settings.defaultVersion.id];
  return ids.map((id) => ({ id, deprecated: false }));
}

function lifespan(
  declaration: Declaration,
  place: string,
  settings: Settings,
): (id: ApiVersionId) => boolean {
  const [start, end] = [declaration.addedIn, declaration.removedIn].map((text) =>
    text === undefined ? undefined : settings.parse(text, place),
  );
  if (start && end && start.atLeast(end)) {
    throw new Error(`${place} is removed no later than it is added. Correct @AddedIn() or @RemovedIn().`);
  }
  return (id) => (!start || id.atLeast(start)) && (!end || id.before(end));
}

function idsOf(versions: readonly ReportedVersion[]): ApiVersionId[] {
  return versions.map(({ id }) => id);
}

import { type EntitySet, typeNameOf } from '../../edm/index.js';
import { JSON_TYPE } from '../../formats/index.js';
import { type Endpoint, VersionedRouter } from '../../versioning/index.js';
import { describedRoutes } from '../describing/described-routes.js';
import { spellingOf, templateOf } from '../describing/path-template.js';
import { ODataService } from '../service/odata-service.js';
import type { ServiceView } from '../service/view.js';
import type { Overview, RouteEntry, SetEntry, VersionEntry } from './protocol.js';

/** What the explorer shows of an app that has been initialized. */
export function overviewOf(
  services: readonly ODataService[],
  router: VersionedRouter,
): Pick<Overview, 'routes' | 'services'> {
  const plain = router.describer.plainRoutes.map(
    ({ httpMethod, path, controller, methodName, endpoint }) => ({
      service: null,
      versions: endpoint && endpoint.mapping !== 'neutral' ? endpoint.versions.map(String) : [],
      method: httpMethod,
      template: withBraces(path),
      controller: controller.name,
      handler: methodName,
      convention: false,
    }),
  );
  return {
    routes: [...services.flatMap((service) => routesOf(service, rootOf(service, router))), ...plain],
    services: services.map((service) => ({
      name: service.name,
      versions: [...service.views.values()].map((view) =>
        versionEntry(view, rootOf(service, router), router),
      ),
    })),
  };
}

function withBraces(path: string): string {
  return path.replace(/(?<!\\):"?(\w+)"?/g, '{$1}');
}

function rootOf({ own }: ODataService, router: VersionedRouter): string {
  return withBraces(router.mountedPaths(own.metadata)[0] ?? '').replace(/\/[^/]*$/, '');
}

/** A route that several versions have under one handler is listed once. */
function routesOf(service: ODataService, root: string): RouteEntry[] {
  const entries = new Map<string, RouteEntry>();
  for (const view of service.views.values()) {
    const add = (
      method: string,
      path: string,
      { controller, methodName }: Endpoint,
      convention: boolean,
    ): void => {
      const entry = {
        method,
        template: `${root}/${path}`,
        controller: controller.name,
        handler: methodName,
        convention,
      };
      const key = JSON.stringify(entry);
      const versions = [
        ...(entries.get(key)?.versions ?? []),
        ...(view.version ? [view.version.toString()] : []),
      ];
      entries.set(key, { service: service.name, versions, ...entry });
    };
    add('GET', '', service.own.serviceDocument, true);
    add('GET', '$metadata', service.own.metadata, true);
    add('POST', '$batch', service.own.batch, true);
    for (const described of describedRoutes(view)) {
      const { text } = templateOf(described, spellingOf(view));
      for (const { endpoint, template, hasTemplate, serves } of described.routes)
        add(
          described.method,
          text,
          endpoint,
          !hasTemplate || serves !== undefined || template.length !== described.path.length,
        );
    }
  }
  return [...entries.values()];
}

function versionEntry({ version, model }: ServiceView, root: string, router: VersionedRouter): VersionEntry {
  const standing = version && router.describer.standing(version);
  const sets = [...model.entitySets.values(), ...model.singletons.values()];
  return {
    version: version?.toString() ?? null,
    deprecated: standing?.deprecated ?? false,
    sunset: standing?.sunset?.date?.toISOString() ?? null,
    ...addressOf(version && router.describer.textOf(version), root, router),
    sets: sets.map(setEntry),
  };
}

function addressOf(
  text: string | undefined,
  root: string,
  router: VersionedRouter,
): Pick<VersionEntry, 'root' | 'query' | 'headers'> {
  const plain = { root, query: '', headers: {} };
  const inPath = `{${router.routeParameterName}}`;
  if (text === undefined) return plain;
  if (root.includes(inPath)) return { ...plain, root: root.replace(inPath, () => encodeURIComponent(text)) };
  const location = router.versionLocations.find((one) => 'name' in one);
  if (!location) return plain;
  if (location.in === 'query')
    return { ...plain, query: new URLSearchParams({ [location.name]: text }).toString() };
  const headers =
    location.in === 'header'
      ? { [location.name]: text }
      : { Accept: `${JSON_TYPE};${location.name}=${text}` };
  return { ...plain, headers };
}

function setEntry({ name, kind, type, bindings }: EntitySet): SetEntry {
  const all = [...type.properties.values()];
  return {
    name,
    type: type.qualifiedName,
    isSingleton: kind === 'singleton',
    properties: all.flatMap((one) =>
      one.kind === 'structural'
        ? {
            name: one.name,
            type: typeNameOf(one),
            nullable: one.nullable,
            isKey: type.key.some((part) => part === one),
          }
        : [],
    ),
    relations: all.flatMap((one) =>
      one.kind === 'navigation'
        ? {
            name: one.name,
            type: one.type.name,
            isCollection: one.isCollection,
            target: bindings.get(one)?.name ?? null,
          }
        : [],
    ),
  };
}

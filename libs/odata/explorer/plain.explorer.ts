import { buildAdHocModel, type Class, type EntitySet } from '../../edm/index.js';
import type { VersionedRouter } from '../../versioning/index.js';
import type { DataOptions, ODataServiceOptions } from '../odata-options.js';
import type { PolicyExplorer } from '../policies/policy.explorer.js';
import type { PlainQuery } from '../service/catalog.js';
import type { ODataService } from '../service/odata-service.js';
import { type Door, nameOf, type Version, viewOf } from '../service/view.js';
import { NOT_SERVED } from './find-door.js';
import type { DeclaredHandler } from './handlers.js';
import type { ModelFactory } from './model-factory.js';
import { checkAgainstResults, queryHandlerOf } from './query-handlers.js';

export interface ExploredService {
  readonly options: ODataServiceOptions;
  readonly service: ODataService;
}

/** Builds the ad hoc models of plain controllers' handlers that take query options. */
export class PlainExplorer {
  constructor(
    private readonly adHoc: DataOptions,
    private readonly services: readonly ExploredService[],
    private readonly router: VersionedRouter,
    private readonly factory: ModelFactory,
    private readonly policies: PolicyExplorer,
  ) {}

  async explore(handler: DeclaredHandler): Promise<Map<Version, PlainQuery>> {
    const { controller, methodName, type } = handler;
    if (!type)
      throw new Error(
        `${nameOf(handler)} is on a plain controller, so it must name its class: @EnableQuery({ type }) or @ODataQuery(Type).`,
      );
    const versions = this.router.versionsOf(controller.type, methodName);
    const queries = new Map<Version, PlainQuery>();
    for (const version of versions) queries.set(version, await this.queryIn(version, handler, type));
    // A request has no version where the handler is neutral, or left out of versioning.
    const { defaultVersion, versions: all } = this.router;
    const assumed = versions.find((one) => one === defaultVersion) ?? versions[0] ?? all.at(-1);
    queries.set(undefined, queries.get(assumed) ?? (await this.queryIn(assumed, handler, type)));
    checkAgainstResults(
      handler,
      [...queries.values()].map((query) => query.handler.result),
    );
    return queries;
  }

  private async queryIn(version: Version, handler: DeclaredHandler, type: Class): Promise<PlainQuery> {
    const home = this.services.find(({ service }) => knows(service, type)) ?? this.services[0];
    const options = { model: home?.options.model, data: home?.options.data, ...this.adHoc };
    const built = buildAdHocModel(await this.factory.configure(options, version, undefined), [type]);
    const doors = new Map([...built.model.entitySets.values()].flatMap((set) => this.doorTo(set, version)));
    const result = { type: built.typeOf(type), isCollection: true, set: built.setOf(type), via: undefined };
    const view = viewOf(
      version,
      built.model,
      { doors, policies: this.policies.tableFor(built.model, undefined) },
      options,
    );
    return {
      view: { ...view, doorOf: (set) => (set === result.set ? undefined : view.doorOf(set)) },
      handler: queryHandlerOf(handler, result, view.service),
    };
  }

  /** A class that a service guards is entered through that service's door from a plain controller too. */
  private doorTo(set: EntitySet, version: Version): [EntitySet, Door][] {
    const all = this.services.flatMap(({ service }) =>
      [...service.views.values()].flatMap((view) =>
        [...view.doors].flatMap(([{ type }, door]) =>
          type.class === set.type.class ? [{ service, view, door }] : [],
        ),
      ),
    );
    if (all.length === 0) return [];
    const shut = (whyShut: string): [EntitySet, Door][] => [
      [set, { handler: undefined, whyShut, givesSource: false, gate: undefined }],
    ];
    const current = all.filter(({ view }) => view.version === version);
    if (current.length === 0) return shut(NOT_SERVED);
    if (new Set(current.map(({ door }) => door.handler && nameOf(door.handler))).size > 1) {
      return shut('has different handlers in different services');
    }
    const { door } =
      current.find(({ service }) =>
        service.prefix.parameters.every((name) => name === this.router.routeParameterName),
      ) ?? {};
    if (!door) return shut("is served only under a prefix's parameters");
    return [[set, { ...door, gate: door.gate && { ...door.gate, type: set.type } }]];
  }
}

function knows({ views }: ODataService, type: Class): boolean {
  return [...views.values()].some(({ model }) =>
    [...model.types.values()].some((one) => 'class' in one && one.class === type),
  );
}

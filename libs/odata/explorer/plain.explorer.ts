import type { ApiVersionId } from '../../api-version/index.js';
import { buildAdHocModel, type Class, type EntitySet } from '../../edm/index.js';
import type { VersionedRouter } from '../../versioning/index.js';
import { type AdHocOptions, DEFAULT_LIMITS, type ODataServiceOptions } from '../odata-options.js';
import type { PlainQuery } from '../service/catalog.js';
import type { ODataService } from '../service/odata-service.js';
import { type Door, nameOf } from '../service/view.js';
import type { DeclaredHandler } from './handlers.js';
import type { ModelFactory } from './model-factory.js';
import { checkAgainstResults, queryHandlerOf } from './query-handlers.js';

type Version = ApiVersionId | undefined;

export interface ExploredService {
  readonly options: ODataServiceOptions;
  readonly service: ODataService;
}

/** Builds the ad hoc models of plain controllers' handlers that take query options. */
export class PlainExplorer {
  constructor(
    private readonly adHoc: AdHocOptions,
    private readonly services: readonly ExploredService[],
    private readonly router: VersionedRouter,
    private readonly factory: ModelFactory,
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
    const {
      model = home?.options.model,
      data = home?.options.data,
      query: service = {},
      limits,
    } = this.adHoc;
    const built = buildAdHocModel(await this.factory.configure({ model, data }, version, undefined), [type]);
    const doors = new Map([...built.model.entitySets.values()].flatMap((set) => this.doorTo(set, version)));
    const result = { type: built.typeOf(type), isCollection: true, set: built.setOf(type), via: undefined };
    return {
      view: {
        version,
        model: built.model,
        service,
        limits: { ...DEFAULT_LIMITS, ...limits },
        data,
        doors,
        doorOf: (set) => (set === result.set ? undefined : doors.get(set)?.gate),
      },
      handler: queryHandlerOf(handler, result, service),
    };
  }

  /** A class that a service guards is entered through that service's door from a plain controller too. */
  private doorTo(set: EntitySet, version: Version): [EntitySet, Door][] {
    const doorsIn = (only?: Version): Door[] =>
      this.services.flatMap(({ service }) =>
        [...service.views.values()]
          .filter((view) => !only || view.version === only)
          .flatMap(({ doors }) =>
            [...doors].flatMap(([{ type }, door]) => (type.class === set.type.class ? [door] : [])),
          ),
      );
    const [door] = doorsIn(version);
    if (door) return [[set, { ...door, gate: door.gate && { ...door.gate, type: set.type } }]];
    return doorsIn().length > 0 ? [[set, { keeper: undefined, givesSource: false, gate: undefined }]] : [];
  }
}

function knows({ views }: ODataService, type: Class): boolean {
  return [...views.values()].some(({ model }) =>
    [...model.types.values()].some((one) => 'class' in one && one.class === type),
  );
}

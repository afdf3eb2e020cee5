import type { INestApplication, Type } from '@nestjs/common';
import { MetadataScanner, ModulesContainer } from '@nestjs/core';
import type { SwaggerDocumentOptions } from '@nestjs/swagger';
import { ApiVersionId } from '../api-version/index.js';
import { Catalog, isODataController, ODataService } from '../odata/index.js';
import { type Endpoint, isExcludedByApp, VersionedRouter } from '../versioning/index.js';
import { declaredPaths, functionOf, type Handler, Scanner, withMetadata } from './scan.js';

/** The routes of one app, as far as they can be known before it is initialized. */
export class AppRoutes {
  readonly router: VersionedRouter;
  /** Absent in an app that has no OData. */
  readonly catalog: Catalog | undefined;
  readonly scanner: Scanner;
  private readonly plain: readonly (Handler & { readonly endpoint?: Endpoint })[];

  constructor(app: INestApplication) {
    const providers = [...app.get(ModulesContainer).values()].map((module) => module.providers);
    const find = <T>(type: Type<T>): T | undefined =>
      providers.find((one) => one.has(type))?.get(type)?.instance as T | undefined;
    const router = find(VersionedRouter);
    if (!router)
      throw new Error(
        'The app has no API versioning. Import ODataModule or ApiVersioningModule, from the same build as this entry point.',
      );
    this.router = router;
    this.catalog = find(Catalog);

    const handlers = [...new Set(router.controllers.map(({ type }) => type))].flatMap((controller) =>
      new MetadataScanner()
        .getAllMethodNames(controller.prototype as object)
        .map((methodName) => ({ controller, methodName }))
        .filter((handler) => declaredPaths(handler).length > 0),
    );
    this.scanner = new Scanner(app, handlers);
    const own = new Set(router.controllers.flatMap(({ type, builtIn }) => (builtIn ? type : [])));
    const endpoints = new Map(
      router.describer.plainEndpoints.map((endpoint) => [functionOf(endpoint), endpoint]),
    );
    this.plain = handlers
      .filter(({ controller }) => !own.has(controller) && !isODataController(controller))
      .map((handler) => ({ ...handler, endpoint: endpoints.get(functionOf(handler)) }));
  }

  /** The handlers of plain controllers that serve a version, with those that are outside versioning. */
  plainIn(version: ApiVersionId | undefined): (Handler & { readonly endpoint?: Endpoint })[] {
    const serving = this.plain.filter(
      ({ endpoint }) => !endpoint || !version || endpoint.versions.includes(version),
    );
    // A handler that is kept out of the documents still beats the one that it replaces.
    const placesOf = (handler: Handler & { endpoint?: Endpoint }): string[] =>
      declaredPaths(handler).map(
        (path) => `${handler.endpoint?.httpMethod ?? ''} ${path.replace(/:\w+/g, ':')}`,
      );
    const taken = new Set(
      serving
        .filter((one) => one.endpoint?.mapping !== 'implicit' && isExcludedByApp(functionOf(one)))
        .flatMap(placesOf),
    );
    return serving.filter(
      (one) => one.endpoint?.mapping !== 'implicit' || !placesOf(one).every((place) => taken.has(place)),
    );
  }

  /** Each service's root as a path of OpenAPI, with the global prefix and without a closing slash. */
  serviceRoots({ ignoreGlobalPrefix }: SwaggerDocumentOptions): Map<ODataService, string> {
    // The documents describe the payloads of OData 4.
    const services = this.catalog?.services.filter(({ protocol }) => protocol === 'v4') ?? [];
    const handler = services[0]?.own.metadata;
    if (!handler) return new Map();
    const paths = services.map(({ prefix }) => prefix.nestPath('$metadata'));
    const { found } = withMetadata([[functionOf(handler), 'path', paths]], () =>
      this.scanner.scan(
        [handler],
        { openapi: '3.0.0', info: { title: '', version: '' } },
        { ignoreGlobalPrefix },
      ),
    );
    const mounted = found.get(functionOf(handler)) ?? [];
    return new Map(services.map((service, i) => [service, mounted[i]?.path.replace(/\/[^/]*$/, '') ?? '']));
  }
}

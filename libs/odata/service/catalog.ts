import type { OnModuleInit, Type } from '@nestjs/common';
import type { ApiVersionId } from '../../api-version/index.js';
import { Explorer } from '../explorer-page/explorer.js';
import type { ODataService } from './odata-service.js';
import type { QueryHandler, View } from './view.js';

/** A plain controller's handler that takes query options, in one API version. */
export interface PlainQuery {
  readonly view: View;
  readonly handler: QueryHandler;
}

/** By controller, method name and version. */
export type PlainQueries = ReadonlyMap<
  object,
  ReadonlyMap<string, ReadonlyMap<ApiVersionId | undefined, PlainQuery>>
>;

/** All that start-up has found in one app. */
export class Catalog implements OnModuleInit {
  constructor(
    readonly services: readonly ODataService[],
    private readonly plainQueries: PlainQueries,
    readonly explorer: Explorer | undefined,
  ) {}

  /** Goes by the function and not its name, which a decorator that wraps it may have lost. */
  plainQueryOf(
    controller: Type,
    handler: unknown,
    version: ApiVersionId | undefined,
  ): PlainQuery | undefined {
    for (const [methodName, byVersion] of this.plainQueries.get(controller) ?? []) {
      if (Reflect.get(controller.prototype as object, methodName) === handler)
        return byVersion.get(version) ?? byVersion.get(undefined);
    }
    return undefined;
  }

  onModuleInit(): void {
    for (const service of this.services) service.mount();
    this.explorer?.mount();
  }
}

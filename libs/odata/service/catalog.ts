import type { OnModuleInit } from '@nestjs/common';
import type { ApiVersionId } from '../../api-version/index.js';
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

/** All that the explorer has found in one app. */
export class Catalog implements OnModuleInit {
  constructor(
    readonly services: readonly ODataService[],
    readonly plainQueries: PlainQueries,
  ) {}

  onModuleInit(): void {
    for (const service of this.services) service.mount();
  }
}

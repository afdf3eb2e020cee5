import type { ModuleMetadata, Type } from '@nestjs/common';
import {
  EnableQuery,
  ODataController,
  ODataModule,
  type ODataServiceOptions,
  type QuerySettings,
} from 'nestjs-versioned-odata';

/** A controller whose one `get()` serves an array, or the object of a singleton. */
export function arrayController(set: string, rows: object, settings?: QuerySettings): Type {
  @ODataController(set)
  class ArrayController {
    @EnableQuery(settings)
    get() {
      return rows;
    }
  }
  return ArrayController;
}

/** An app with one service at `/odata`. */
export function serviceWith(
  controllers: Type[],
  service: Omit<ODataServiceOptions, 'routePrefix'>,
  versions?: string[],
): ModuleMetadata {
  const services = [{ routePrefix: 'odata', ...service }];
  return { imports: [ODataModule.forRoot({ services, versioning: versions && { versions } })], controllers };
}

import { type DynamicModule, Module } from '@nestjs/common';
import { routerProviders, VersionedRouter } from '../versioning/index.js';
import { Entrances } from './access/entrances.js';
import { BatchController } from './batch/batch.controller.js';
import { MetadataController } from './controllers/metadata.controller.js';
import { CONTRACTS, contractsOf } from './describing/contracts.js';
import { ExplorerController } from './explorer-page/explorer.controller.js';
import { RouteExplorer } from './explorer/route.explorer.js';
import { checkOptions, type ODataModuleAsyncOptions, type ODataModuleOptions } from './odata-options.js';
import { Catalog } from './service/catalog.js';

const GIVEN_OPTIONS = 'odata:given-options';
const OPTIONS = 'odata:options';
const VERSIONING = 'odata:versioning';

/** Serves the app's OData controllers, and versions all its controllers. Import it once, in the root module. */
@Module({})
export class ODataModule {
  static forRoot(options: ODataModuleOptions): DynamicModule {
    return ODataModule.forRootAsync({ useFactory: () => options });
  }

  static forRootAsync({ imports = [], inject, useFactory }: ODataModuleAsyncOptions): DynamicModule {
    return {
      module: ODataModule,
      // The interceptor that our decorators add lives in each controller's own module.
      global: true,
      imports,
      controllers: [BatchController, ExplorerController, MetadataController],
      providers: [
        { provide: GIVEN_OPTIONS, inject, useFactory },
        { provide: OPTIONS, inject: [GIVEN_OPTIONS], useFactory: checkOptions },
        {
          provide: VERSIONING,
          inject: [OPTIONS],
          useFactory: ({ versioning }: ODataModuleOptions) => versioning,
        },
        ...routerProviders(VERSIONING),
        RouteExplorer,
        Entrances,
        {
          provide: Catalog,
          inject: [RouteExplorer, OPTIONS],
          useFactory: (explorer: RouteExplorer, options: ODataModuleOptions) => explorer.explore(options),
        },
        {
          provide: CONTRACTS,
          inject: [Catalog, VersionedRouter],
          useFactory: (catalog: Catalog, router: VersionedRouter) => () => contractsOf(catalog, router),
        },
      ],
      exports: [Catalog, Entrances],
    };
  }
}

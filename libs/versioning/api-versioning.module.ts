import { Module, type DynamicModule, type FactoryProvider, type ModuleMetadata } from '@nestjs/common';
import type { ApiVersioningOptions } from './options/api-versioning-options.js';
import { routerProviders } from './versioned-router.js';

/** Options that are made from injected providers. */
export interface ApiVersioningAsyncOptions
  extends
    Pick<ModuleMetadata, 'imports'>,
    Pick<FactoryProvider<ApiVersioningOptions>, 'inject' | 'useFactory'> {}

const OPTIONS = 'api-version:options';

/** Versions the controllers of an app that has no OData. Import it once, in the root module. */
@Module({})
export class ApiVersioningModule {
  static forRoot(options: ApiVersioningOptions = {}): DynamicModule {
    return ApiVersioningModule.forRootAsync({ useFactory: () => options });
  }

  static forRootAsync({ imports, inject, useFactory }: ApiVersioningAsyncOptions): DynamicModule {
    return {
      module: ApiVersioningModule,
      imports: imports ?? [],
      providers: [{ provide: OPTIONS, inject, useFactory }, ...routerProviders(OPTIONS)],
    };
  }
}

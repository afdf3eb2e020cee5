import type { Type } from '@nestjs/common';
import type { ModulesContainer } from '@nestjs/core';

export type NestModuleRef = NonNullable<ReturnType<ModulesContainer['get']>>;

export interface DiscoveredController {
  readonly type: Type;
  readonly module: NestModuleRef;
  readonly wrapper: NonNullable<ReturnType<NestModuleRef['controllers']['get']>>;
  /** It comes with the module that provides the router, so it says nothing about the app's versions. */
  readonly builtIn: boolean;
}

export function discoverControllers(modules: ModulesContainer, router: Type): DiscoveredController[] {
  const hosts = [...modules.values()].filter((module) => module.providers.has(router));
  if (hosts.length > 1) {
    throw new Error(
      `API versioning is set up more than once, by ${hosts.map(({ name }) => name).join(' and ')}. ` +
        "Import one module, once. With OData, pass the options as 'versioning' to ODataModule.",
    );
  }
  return [...modules.values()].flatMap((module) =>
    [...module.controllers.values()].map((wrapper) => ({
      type: wrapper.metatype as Type,
      module,
      wrapper,
      builtIn: hosts.includes(module),
    })),
  );
}

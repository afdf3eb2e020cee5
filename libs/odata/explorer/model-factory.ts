import type { DynamicModule, Type } from '@nestjs/common';
import { ModuleRef, type ModulesContainer } from '@nestjs/core';
import { ApiVersionId } from '../../api-version/index.js';
import { typeormConvention } from '../../bridges/typeorm/index.js';
import { createModelBuilder, type ModelBuilder, type ModelConfiguration } from '../../edm/index.js';
import type { VersionedRouter } from '../../versioning/index.js';
import type { DataOptions, ModelSource, ODataServiceOptions } from '../odata-options.js';

/** What a model configuration is told in an app that has no versions. */
const UNVERSIONED = ApiVersionId.parse('1.0');

/** Runs model configurations. Each class among them is made once, with the providers of its own module. */
export class ModelFactory {
  private readonly conventions = [typeormConvention()];
  private readonly instances = new Map<Type, Promise<ModelConfiguration>>();

  constructor(
    private readonly router: VersionedRouter,
    private readonly modules: ModulesContainer,
  ) {}

  async configure(
    {
      model = [],
      data,
      namespace,
      routing,
      protocol,
    }: DataOptions & Pick<ODataServiceOptions, 'namespace' | 'routing' | 'protocol'>,
    version: ApiVersionId | undefined,
    routePrefix: string | undefined,
  ): Promise<ModelBuilder> {
    const builder = createModelBuilder({
      namespace,
      protocol,
      keysAsSegments: routing?.keyInParentheses === false,
      version,
      parseVersion: (text) => this.router.parse(text),
      conventions: data?.conventions ?? this.conventions,
    });
    for (const source of [model].flat()) {
      const configuration = isClass(source) ? await this.instanceOf(source) : { apply: source };
      await configuration.apply(builder, version ?? UNVERSIONED, routePrefix);
    }
    return builder;
  }

  private instanceOf(type: Type<ModelConfiguration>): Promise<ModelConfiguration> {
    const instance = this.instances.get(type) ?? this.injectorFor(type).create(type);
    this.instances.set(type, instance);
    return instance;
  }

  /** The module that lists the class as a provider, or else the one that imports ours. */
  private injectorFor(type: Type): ModuleRef {
    const all = [...this.modules.values()];
    const ours = this.router.controllers.find(({ builtIn }) => builtIn)?.module;
    // Ours is global, so Nest has made it an import of every module.
    const namesOurs = (module: Type): boolean =>
      ((Reflect.getMetadata('imports', module) ?? []) as Partial<DynamicModule>[]).some(
        (one) => one.module === ours?.metatype,
      );
    const home =
      all.find(({ providers }) => providers.has(type)) ??
      all.find(({ metatype }) => namesOurs(metatype)) ??
      all.find(({ imports }) => ours && imports.has(ours));
    return (home ?? ours)?.getProviderByKey<ModuleRef>(ModuleRef).instance as ModuleRef;
  }
}

function isClass(source: ModelSource): source is Type<ModelConfiguration> {
  return typeof (source.prototype as Partial<ModelConfiguration> | undefined)?.apply === 'function';
}

import type { Type } from '@nestjs/common';
import { ModuleRef, ModulesContainer } from '@nestjs/core';

type NestModule = NonNullable<ReturnType<ModulesContainer['get']>>;
type Wrapper = NonNullable<ReturnType<NestModule['providers']['get']>>;

/** A parameter of a constructor or a factory. */
interface Dependency {
  readonly token: unknown;
  readonly optional?: boolean;
}

/** The token under which @nestjs/typeorm provides its options. */
const TYPEORM_OPTIONS = 'TypeOrmModuleOptions';

const GO_LIVE = 'Only Nest can make it: use --live, or give an app that has been created.';

/**
 * Makes only the providers that one token needs, in an app that Nest has created in preview mode and so left empty.
 * Whatever else would connect to something is never made.
 */
export class OfflineInjector {
  private readonly made = new Map<Wrapper, Promise<unknown>>();

  constructor(private readonly modules: ModulesContainer) {
    const refuse = (token: unknown): never => {
      throw new Error(`A provider that the models need asks ModuleRef for ${nameOf(token)}. ${GO_LIVE}`);
    };
    for (const module of modules.values()) {
      const create = (type: Type): Promise<unknown> => this.construct(type, module, []);
      module.getProviderByKey(ModuleRef).instance = {
        create,
        get: refuse,
        resolve: refuse,
      } as unknown as ModuleRef;
    }
  }

  async get(token: unknown, from?: NestModule, trail: readonly Wrapper[] = []): Promise<unknown> {
    const home = this.homeOf(token, from);
    const wrapper = home?.providers.get(token as string);
    if (!home || !wrapper) throw new Error(`No module provides ${nameOf(token)}.`);
    if (trail.includes(wrapper)) throw new Error(`${nameOf(token)} depends on itself. ${GO_LIVE}`);
    const made = this.made.get(wrapper) ?? this.make(wrapper, home, [...trail, wrapper]);
    this.made.set(wrapper, made);
    return made;
  }

  /** The module whose provider Nest would give to `from`. */
  private visibleIn(token: unknown, from: NestModule, seen = new Set<NestModule>()): NestModule | undefined {
    const isInner = seen.size > 0;
    seen.add(from);
    if (from.providers.has(token as string) && (!isInner || from.exports.has(token as string))) return from;
    for (const module of from.imports) {
      if (seen.has(module) || (isInner && !from.exports.has(module.metatype))) continue;
      const home = this.visibleIn(token, module, seen);
      if (home) return home;
    }
    return undefined;
  }

  private homeOf(token: unknown, from: NestModule | undefined): NestModule | undefined {
    const anywhere = (): NestModule | undefined =>
      [...this.modules.values()].find(({ providers }) => providers.has(token as string));
    return (from && this.visibleIn(token, from)) ?? anywhere();
  }

  private async make(wrapper: Wrapper, home: NestModule, trail: readonly Wrapper[]): Promise<unknown> {
    const { metatype, inject } = wrapper;
    if (!metatype || metatype === ModuleRef || home.initOnPreview) return wrapper.instance;
    if (!inject) return this.construct(metatype as Type, home, trail);
    const restore = await this.keepTypeormOffline(wrapper, home, trail);
    const dependencies = inject.map((one) =>
      typeof one === 'object' && 'token' in one ? one : { token: one },
    );
    try {
      return await (metatype as (...args: unknown[]) => unknown)(
        ...(await this.all(dependencies, home, trail)),
      );
    } finally {
      restore?.();
    }
  }

  /** A model needs the data source's entities, and no connection. Its factory holds the very object, so that is changed. */
  private async keepTypeormOffline(
    { token }: Wrapper,
    home: NestModule,
    trail: readonly Wrapper[],
  ): Promise<(() => void) | undefined> {
    if (!home.providers.has(TYPEORM_OPTIONS) || !nameOf(token).endsWith('DataSource')) return undefined;
    const options = (await this.get(TYPEORM_OPTIONS, home, trail)) as { manualInitialization?: boolean };
    const { manualInitialization } = options;
    options.manualInitialization = true;
    return () => void Object.assign(options, { manualInitialization });
  }

  private async construct(type: Type, home: NestModule, trail: readonly Wrapper[]): Promise<unknown> {
    // Nest's keys, which it exports only by a deep import.
    const list = <T>(key: string): T[] => (Reflect.getMetadata(key, type) ?? []) as T[];
    const tokens = [...list<unknown>('design:paramtypes')];
    for (const { index, param } of list<{ index: number; param: unknown }>('self:paramtypes'))
      tokens[index] = param;
    const parameters = tokens.map((token, i) => ({
      token,
      optional: list<number>('optional:paramtypes').includes(i),
    }));
    const instance = new type(...(await this.all(parameters, home, trail))) as object;
    for (const { key, type: token } of list<{ key: string; type: unknown }>('self:properties_metadata')) {
      const optional = list<string>('optional:properties_metadata').includes(key);
      Reflect.set(instance, key, (await this.all([{ token, optional }], home, trail))[0]);
    }
    return instance;
  }

  private async all(
    dependencies: readonly Dependency[],
    home: NestModule,
    trail: readonly Wrapper[],
  ): Promise<unknown[]> {
    const values: unknown[] = [];
    for (const { token: given, optional } of dependencies) {
      const token = (given as { forwardRef?: () => unknown } | undefined)?.forwardRef?.() ?? given;
      values.push(optional && !this.visibleIn(token, home) ? undefined : await this.get(token, home, trail));
    }
    return values;
  }
}

function nameOf(token: unknown): string {
  return typeof token === 'function' ? token.name : String(token);
}

import { isDeepStrictEqual } from 'node:util';
import type { Type } from '@nestjs/common';
import type { ApiVersionId } from '../../api-version/index.js';
import type { DiscoveredController } from '../nest/discovery.js';
import type { DeclaredVersion, Settings } from '../options/settings.js';
import { readController, type DeclaredController } from './controller-reader.js';
import { handlerVersions, type HandlerVersions } from './handler-versions.js';

/** Which versions an app has, and which of them each handler serves. */
export class VersionCatalog {
  /** Ascending, and empty in an unversioned app. */
  readonly versions: readonly ApiVersionId[];
  readonly controllers = new Map<Type, DeclaredController>();
  private readonly declared = new Map<string, DeclaredVersion>();
  private readonly handlers = new Map<Type, Map<string, HandlerVersions>>();

  constructor(
    found: readonly DiscoveredController[],
    private readonly settings: Settings,
  ) {
    for (const controller of found) this.read(controller);
    const ofTheApp = found.flatMap(({ type, builtIn }) =>
      builtIn ? [] : (this.controllers.get(type) ?? []),
    );
    for (const version of this.listVersions(ofTheApp)) {
      if (!this.declared.has(version.id.key)) this.declared.set(version.id.key, version);
    }
    this.versions = [...this.declared.values()].map(({ id }) => id).sort((a, b) => a.compare(b));

    for (const controller of this.controllers.values()) {
      const entries = [...controller.handlers.keys()].map(
        (name) => [name, handlerVersions(controller, name, this.versions, settings)] as const,
      );
      this.handlers.set(controller.type, new Map(entries));
    }
    for (const controller of this.controllers.values()) this.checkMappings(controller);
  }

  /** The app's own instance of an equal version. */
  find(version: ApiVersionId): DeclaredVersion | undefined {
    return this.declared.get(version.key);
  }

  handler(type: Type, methodName: string): HandlerVersions {
    const known = this.handlers.get(type)?.get(methodName);
    if (known) return known;
    const controller = this.controllers.get(type);
    if (!controller) throw new Error(`${type.name} is not a controller of this app. Add it to a module.`);
    return handlerVersions(controller, methodName, this.versions, this.settings);
  }

  private read(found: DiscoveredController): void {
    const controller = readController(found, this.settings);
    if (!controller) return;
    if (!isDeepStrictEqual(this.controllers.get(found.type) ?? controller, controller)) {
      throw new Error(
        `${found.type.name} is in several modules, whose conventions give it different versions. ` +
          'Give each module a subclass of its own.',
      );
    }
    this.controllers.set(found.type, controller);
  }

  private listVersions(controllers: readonly DeclaredController[]): readonly DeclaredVersion[] {
    const { given, listedVersions, defaultVersion } = this.settings;
    if (listedVersions) return listedVersions;
    if (!given && !controllers.some((controller) => controller.speaksOfVersions)) return [];
    const declared = controllers.flatMap((controller) => this.introducedBy(controller));
    return declared.length > 0 ? declared : [defaultVersion];
  }

  private introducedBy(controller: DeclaredController): DeclaredVersion[] {
    const { type, declaration, handlers, exempt } = controller;
    if (exempt || declaration.neutral) return [];
    const named = [['', declaration] as const, ...handlers].flatMap(([name, { versions = [], addedIn }]) =>
      [...versions, ...(addedIn === undefined ? [] : [addedIn])].map((entry) =>
        this.settings.declare(entry, name ? `${type.name}.${name}` : type.name),
      ),
    );
    const needsDefault =
      !(declaration.versions ?? declaration.addedIn) &&
      [...handlers.values()].some((own) => !(own.versions ?? own.neutral ?? own.addedIn));
    return needsDefault ? [...named, this.settings.defaultVersion] : named;
  }

  private checkMappings({ type, apiName }: DeclaredController): void {
    const ofTheApi = [...this.controllers.values()]
      .filter((other) => other.apiName.toLowerCase() === apiName.toLowerCase())
      .flatMap((other) => [...(this.handlers.get(other.type)?.values() ?? [])])
      .flatMap(({ implemented }) => implemented.map(({ id }) => id.key));
    for (const [name, { mapped }] of this.handlers.get(type) ?? []) {
      const missing = mapped.find(({ key }) => !ofTheApi.includes(key));
      if (!missing) continue;
      throw new Error(
        `${type.name}.${name} is mapped to version ${missing.toString()}, which the API '${apiName}' does not ` +
          `have. Declare it with @ApiVersion('${missing.toString()}'), or correct the mapping.`,
      );
    }
  }
}

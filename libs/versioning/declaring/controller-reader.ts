import type { Type } from '@nestjs/common';
import type { DiscoveredController } from '../nest/discovery.js';
import { methodsOf, nestRouteOf } from '../nest/handler-metadata.js';
import { aBoolean, aList, anObject, aText, checkOptions, type Check } from '../options/option-checks.js';
import type { Settings } from '../options/settings.js';
import { isMediaType } from '../reading/media-types.js';
import { controllerBaseName, sourceMarkOf } from './controller-name.js';
import {
  controllerDeclaration,
  handlerDeclaration,
  mergeDeclarations,
  speaksOfMediaTypes,
  speaksOfVersions,
  type ControllerVersioning,
  type Declaration,
  type HandlerVersioning,
} from './declaration.js';

/** What decorators and conventions together say about a controller. */
export interface DeclaredController {
  readonly type: Type;
  readonly apiName: string;
  readonly declaration: Declaration;
  /** By method name: all the methods of a source's controller, and those routes of a plain one that are ours. */
  readonly handlers: ReadonlyMap<string, Declaration>;
  readonly isSource: boolean;
  readonly speaksOfVersions: boolean;
  /** It is routed by us, for a source or for its media types, but the app does not version it. */
  readonly exempt: boolean;
}

const SHARED_CHECKS = {
  versions: aList,
  addedIn: aText,
  removedIn: aText,
  neutral: aBoolean,
  advertises: aList,
  report: aBoolean,
  consumes: aList,
  produces: aList,
};
const HANDLER_CHECKS: Record<keyof HandlerVersioning, Check> = { ...SHARED_CHECKS, mapTo: aList };
const CONTROLLER_CHECKS = { ...SHARED_CHECKS, name: aText, handlers: anObject };

/** Gives nothing for a controller that is wholly Nest's. */
export function readController(
  found: DiscoveredController,
  settings: Settings,
): DeclaredController | undefined {
  const { type, builtIn } = found;
  const { controllerFilter, controllerNaming } = settings.options;
  const source = sourceMarkOf(type);
  const included = builtIn || (controllerFilter?.(type) ?? true);
  const conventions = included && !builtIn ? applyConventions(found, settings) : [];
  const decorated = controllerDeclaration(type);
  // Each is checked alone: a rule for many controllers may well give versions to one that is neutral.
  for (const one of [decorated, ...conventions]) checkDeclaration(one, type.name);
  const declaration = conventions.reduce<Declaration>(mergeDeclarations, decorated);

  const handlers = new Map<string, Declaration>();
  for (const [name, method] of methodsOf(type)) {
    const stated = conventions.map((convention) => convention.handlers?.[name] ?? {});
    const written = handlerDeclaration(type, name, method);
    for (const one of [{ neutral: decorated.neutral, ...written }, ...stated]) {
      checkDeclaration(one, `${type.name}.${name}`);
    }
    const own = stated.reduce<Declaration>(mergeDeclarations, written);
    if (source || isOurRoute(type, name, own)) handlers.set(name, own);
  }

  const all = [declaration, ...handlers.values()];
  const speaks = included && all.some(speaksOfVersions);
  const exempt = !included || !(settings.given || speaks || source);
  if (!source && (handlers.size === 0 || (exempt && !all.some(speaksOfMediaTypes)))) return undefined;
  const apiName =
    declaration.name ?? source?.apiName ?? controllerBaseName(type, controllerNaming === 'keepDigits');
  return { type, apiName, declaration, handlers, isSource: !!source, speaksOfVersions: speaks, exempt };
}

function applyConventions(
  { type, module }: DiscoveredController,
  settings: Settings,
): ControllerVersioning[] {
  const results = (settings.options.conventions ?? []).flatMap((rule) => rule(type, module.metatype) ?? []);
  for (const result of results) {
    checkOptions(result, CONTROLLER_CHECKS, `the convention for ${type.name}`);
    for (const [name, handler] of Object.entries(result.handlers ?? {})) {
      const place = `the convention for ${type.name}.${name}`;
      if (!methodsOf(type).has(name)) throw new Error(`There is no method for ${place}. Correct its name.`);
      checkOptions(handler ?? {}, HANDLER_CHECKS, place);
    }
  }
  return results;
}

function isOurRoute(type: Type, name: string, own: Declaration): boolean {
  const route = nestRouteOf(type, name);
  if (!route?.nestVersion) return route !== undefined;
  const decorated = [controllerDeclaration(type), own].some(
    (declaration) => speaksOfVersions(declaration) || speaksOfMediaTypes(declaration),
  );
  if (decorated && route.nestVersion === 'some') {
    throw new Error(
      `${type.name}.${name} has a version of Nest's own as well as API versioning decorators. ` +
        "Remove either, as in replacing @Version('1') with @ApiVersion('1').",
    );
  }
  return decorated;
}

function checkDeclaration(declaration: Declaration, place: string): void {
  const { neutral, versions, mapTo, addedIn, removedIn, consumes = [], produces = [] } = declaration;
  if (neutral && (versions ?? mapTo ?? addedIn ?? removedIn)) {
    throw new Error(`${place} is version-neutral and also names versions. Keep one or the other.`);
  }
  const wrong =
    consumes.find((type) => !isMediaType(type)) ??
    produces.find((type) => !isMediaType(type) || type.includes('*'));
  if (wrong !== undefined) {
    throw new Error(`'${wrong}' on ${place} is not a media type. Write one like 'application/json'.`);
  }
}

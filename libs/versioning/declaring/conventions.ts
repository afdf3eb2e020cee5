import type { Type } from '@nestjs/common';
import { ApiVersionId } from '../../api-version/index.js';
import { controllerDeclaration, type ControllerVersioning } from './declaration.js';

/** A rule that is run on each controller at start-up. What it gives is added to the decorators. */
export type ApiVersionConvention = (controller: Type, module: Type) => ControllerVersioning | undefined;

const VERSION_IN_NAME = new RegExp(
  [
    String.raw`(?:^[v_]|_v|(?<![A-Z])V)(?=\d)`,
    String.raw`(?:(?<year>\d{4})_?(?<month>\d\d)_?(?<day>\d\d)(?!\d)(?:_(?=\d))?)?`,
    String.raw`(?:(?<major>\d+)(?:_(?<minor>\d+))?)?`,
    // Without the underscore only well-known words are a status, or V1OrdersModule would be 1-Orders.
    String.raw`(?:_(?![vV]\d)(?<status>[A-Za-z][A-Za-z\d]*)|(?<stage>(?:Alpha|Beta|RC|Preview)\d*)(?![a-z]))?`,
  ].join(''),
  'g',
);

/** The built-in conventions. */
export const ApiVersionConventions = {
  /** Declares the versions of a controller that cannot be decorated. */
  controller<T>(type: Type<T>, versioning: ControllerVersioning<T>): ApiVersionConvention {
    return (controller) => (controller === type ? versioning : undefined);
  },

  /**
   * Gives a controller the version in its module's class name: `OrdersV1_1Module` is 1.1. A controller that
   * names this version itself, so as to deprecate it, has the last word.
   */
  moduleName(): ApiVersionConvention {
    return (controller, module) => {
      const version = versionInName(module.name);
      return version === undefined || declares(controller, version) ? undefined : { versions: [version] };
    };
  },
};

function declares(controller: Type, text: string): boolean {
  const keyOf = (version: string): string => ApiVersionId.tryParse(version)?.key ?? version;
  const { versions = [] } = controllerDeclaration(controller);
  return versions.some((entry) => keyOf(typeof entry === 'string' ? entry : entry.version) === keyOf(text));
}

function versionInName(name: string): string | undefined {
  const [match, second] = name.replace(/_?Module$/, '').matchAll(VERSION_IN_NAME);
  if (second) throw new Error(`The name of ${name} holds two API versions. Keep one of them.`);
  if (!match?.groups) return undefined;
  const { year, month, day, major, minor, status, stage } = match.groups;
  const numbers = [year && [year, month, day].join('-'), major, minor].filter(Boolean).join('.');
  return [numbers, status ?? stage].filter(Boolean).join('-');
}

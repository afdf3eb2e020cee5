import type { Type } from '@nestjs/common';
import { MetadataScanner } from '@nestjs/core';
import {
  declarePathParameters,
  markAsSourceController,
  parametersIn,
  setLeftOutOfSwagger,
} from '../../versioning/index.js';
import { paramNamesOf } from './nest-metadata.js';

/**
 * Keeps the document of `SwaggerModule.createDocument` valid. Swagger gives all of a handler's paths the same
 * parameters, so a handler whose paths differ in them is left out.
 */
export function prepareForSwagger(controller: Type, methodName: string): void {
  const handler = Reflect.get(controller.prototype as object, methodName) as object;
  const paths = [(Reflect.getMetadata('path', handler) ?? []) as string[]].flat();
  const [names = [], ...others] = paths.map((path) => parametersIn(path).sort());
  const fits =
    others.every((other) => other.join() === names.join()) &&
    paramNamesOf(controller, methodName).every((name) => names.includes(name));
  setLeftOutOfSwagger(handler, !fits || paths.length === 0);
  declarePathParameters(handler, fits ? names : []);
}

/** For the library's own controllers, which only a source leads to and which Swagger could not describe. */
export function markAsOwnController(controller: Type): void {
  markAsSourceController(controller, undefined);
  const prototype = controller.prototype as object;
  for (const name of new MetadataScanner().getAllMethodNames(prototype))
    setLeftOutOfSwagger(Reflect.get(prototype, name) as object, true);
}

import type { Type } from '@nestjs/common';

const GROUP = 'api-version:group';

/** Puts a controller's operations in a document of this name, in place of their version's. */
export function ApiGroup(name: string): ClassDecorator {
  if (typeof name !== 'string' || name === '') throw new TypeError('@ApiGroup() needs a name.');
  return (target) => Reflect.defineMetadata(GROUP, name, target);
}

export function groupOf(controller: Type): string | undefined {
  return Reflect.getMetadata(GROUP, controller) as string | undefined;
}

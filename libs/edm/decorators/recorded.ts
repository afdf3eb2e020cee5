import 'reflect-metadata';
import type { FieldDeclaration } from '../description/field-options.js';
import type { TypeStatement } from '../description/type-options.js';
import type { Class } from '../model/model.js';
import type { SettingDeclaration } from '../settings/setting-options.js';

interface Records {
  'odata:fields': FieldDeclaration;
  'odata:type': TypeStatement;
  'odata:settings': SettingDeclaration;
}

/** What our decorators recorded on this very class, not on those it extends. */
export function recorded<K extends keyof Records>(key: K, owner: Class): readonly Records[K][] {
  return (Reflect.getOwnMetadata(key, owner) as Records[K][] | undefined) ?? [];
}

/** `target` is what a decorator is given: a class, or its prototype. */
export function record<K extends keyof Records>(key: K, target: object, entry: Records[K]): void {
  const owner = (typeof target === 'function' ? target : target.constructor) as Class;
  Reflect.defineMetadata(key, [...recorded(key, owner), entry], owner);
}

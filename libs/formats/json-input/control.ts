import type { Json, JsonObject } from './json-value.js';

/** Control information of an object or of one of its properties, with or without `odata.` (JSON Format 4.5). */
export function control(object: JsonObject, name: string, property = ''): Json | undefined {
  return object.get(`${property}@odata.${name}`) ?? object.get(`${property}@${name}`) ?? undefined;
}

/** Neither an annotation nor an advertised operation. */
export function isData(name: string): boolean {
  return !name.includes('@') && !name.startsWith('#');
}

/** `Name` for `#Name`, and for a URL that ends so. */
export function fragmentOf(url: string): string {
  return url.slice(url.indexOf('#') + 1);
}

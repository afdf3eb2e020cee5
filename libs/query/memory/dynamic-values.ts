import type { Value } from '../../edm/index.js';
import type { DynamicAccess } from '../tree/expression.js';

/** What the JSON text of a dictionary holds at a path, or null. */
export function dynamicValueAt(dictionary: string, path: readonly string[]): unknown {
  return path.reduce<unknown>((owner, name) => {
    const has =
      typeof owner === 'object' && owner !== null && !Array.isArray(owner) && Object.hasOwn(owner, name);
    return has ? (owner as Record<string, unknown>)[name] : null;
  }, JSON.parse(dictionary));
}

export function readDynamic(dictionary: string, { path, reads }: DynamicAccess): Value {
  const value = dynamicValueAt(dictionary, path);
  if (reads === 'presence') return value === null ? null : true;
  return typeof value === reads ? (value as Value) : null;
}

import { Edm } from '../../edm/index.js';
import type { Primitive } from './content.js';

/**
 * A dynamic property has the type that its value shows. An object or a list is its JSON text, so
 * that no name within it becomes an element's.
 */
export function dynamicValue(json: unknown): Primitive {
  if (typeof json === 'boolean') return { kind: 'primitive', type: Edm.Boolean, value: json };
  if (typeof json === 'number')
    return { kind: 'primitive', type: json === (json | 0) ? Edm.Int32 : Edm.Double, value: json };
  const value = typeof json === 'string' || json === null ? json : JSON.stringify(json);
  return { kind: 'primitive', type: Edm.String, value };
}

import type { EntityId } from '../../query/index.js';

const WRITTEN = Symbol.for('odata:written');

/** What a write handler has done. The library makes the status, the headers and the body from it. */
export class Written {
  /** @internal */
  constructor(
    /** @internal */
    readonly outcome: 'created' | 'updated',
    /** @internal */
    readonly subject: { readonly entity?: object; readonly id?: EntityId },
  ) {
    Object.defineProperty(this, WRITTEN, { value: true });
  }
}

/** By a symbol, since the app may hold both builds of this package. */
export function isWritten(value: unknown): value is Written {
  return typeof value === 'object' && value !== null && WRITTEN in value;
}

/** 201 with the entity and its `Location`, or 204 if the client prefers `return=minimal`. */
export function created(entity: object): Written {
  return new Written('created', { entity: settled('created', entity) });
}

/** 204, or 200 with the entity if the client prefers `return=representation`. */
export function updated(entity: object): Written {
  return new Written('updated', { entity: settled('updated', entity) });
}

/** A write that is still running would fail after the answer had said that it succeeded. */
function settled(name: string, entity: object): object {
  if (entity instanceof Promise) throw new TypeError(`${name}() was given a promise. Await it first.`);
  return entity;
}

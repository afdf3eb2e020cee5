import 'reflect-metadata';
import type { Lifetime, Rename } from './lifetime.js';

/** Fits a class, a method or a property. */
export type LifetimeDecorator = (target: object, member?: string | symbol) => void;

const KEYS = {
  AddedIn: 'api-version:added-in',
  RemovedIn: 'api-version:removed-in',
  RenamedIn: 'api-version:renames',
};

/** The controller, handler or property exists from this version on. */
export function AddedIn(version: string): LifetimeDecorator {
  return bound('AddedIn', version);
}

/** The controller, handler or property exists only before this version. */
export function RemovedIn(version: string): LifetimeDecorator {
  return bound('RemovedIn', version);
}

/** The property has another public name from this version on. Stack it for several renames. */
export function RenamedIn(version: string, { to }: { to: string }): PropertyDecorator {
  return (target, member) => {
    const owner = target.constructor;
    const renames = read(KEYS.RenamedIn, owner, member) as Rename[] | undefined;
    Reflect.defineMetadata(KEYS.RenamedIn, [...(renames ?? []), { version, to }], owner, member);
  };
}

/** The lifetime of a class or, given `member`, of that member alone. Both are inherited. */
export function lifetimeOf(target: object, member?: string): Lifetime {
  return {
    addedIn: read(KEYS.AddedIn, target, member) as string | undefined,
    removedIn: read(KEYS.RemovedIn, target, member) as string | undefined,
    renames: (read(KEYS.RenamedIn, target, member) as Rename[] | undefined) ?? [],
  };
}

/** The bounds that this very class gives itself or its member, or `undefined` if it gives neither. */
export function ownBoundsOf(target: object, member?: string): Omit<Lifetime, 'renames'> | undefined {
  const [addedIn, removedIn] = [KEYS.AddedIn, KEYS.RemovedIn].map(
    (key) => Reflect.getOwnMetadata(key, target, member as string) as string | undefined,
  );
  return addedIn === undefined && removedIn === undefined ? undefined : { addedIn, removedIn };
}

function bound(decorator: 'AddedIn' | 'RemovedIn', version: string): LifetimeDecorator {
  return (target, member) => {
    const owner = typeof target === 'function' ? target : target.constructor;
    // reflect-metadata takes an undefined member to mean the class, though its types do not say so.
    if (Reflect.hasOwnMetadata(KEYS[decorator], owner, member as string)) {
      const place = member === undefined ? owner.name : `${owner.name}.${String(member)}`;
      throw new Error(`${place} has @${decorator}() twice. Keep one of them.`);
    }
    Reflect.defineMetadata(KEYS[decorator], version, owner, member as string);
  };
}

function read(key: string, owner: object, member: string | symbol | undefined): unknown {
  return member === undefined ? Reflect.getMetadata(key, owner) : Reflect.getMetadata(key, owner, member);
}

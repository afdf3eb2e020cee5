import { lifetimeOf } from '../../api-version/index.js';

/** A version, which may be marked as deprecated. */
export type ApiVersionEntry = string | { readonly version: string; readonly deprecated?: boolean };

/** What the decorators say about a handler, for a convention to say in their place. */
export interface HandlerVersioning {
  readonly versions?: readonly ApiVersionEntry[];
  readonly mapTo?: readonly string[];
  readonly addedIn?: string;
  readonly removedIn?: string;
  readonly neutral?: boolean;
  readonly advertises?: readonly ApiVersionEntry[];
  readonly report?: boolean;
  readonly consumes?: readonly string[];
  readonly produces?: readonly string[];
}

/** What the decorators say about a controller, for a convention to say in their place. */
export interface ControllerVersioning<T = Record<string, unknown>> extends Omit<HandlerVersioning, 'mapTo'> {
  readonly name?: string;
  readonly handlers?: { readonly [Name in keyof T]?: HandlerVersioning };
}

export type Declaration = HandlerVersioning & { readonly name?: string };

const DECLARATION = 'api-version:declaration';

/** Lists add up, and otherwise the later value counts. */
export function mergeDeclarations(first: Declaration, second: Declaration): Declaration {
  const merged: Record<string, unknown> = { ...first };
  for (const [name, value] of Object.entries(second) as [string, unknown][]) {
    const earlier = merged[name];
    merged[name] = Array.isArray(earlier) ? earlier.concat(value ?? []) : (value ?? earlier);
  }
  return merged;
}

/** `target` is a class or, as with Nest's own decorators, a handler's function. */
export function addDeclaration(target: object, declaration: Declaration): void {
  Reflect.defineMetadata(DECLARATION, mergeDeclarations(ownDeclaration(target), declaration), target);
}

export function controllerDeclaration(controller: object): Declaration {
  const { addedIn, removedIn } = lifetimeOf(controller);
  return { ...inheritedDeclaration(controller), addedIn, removedIn };
}

export function handlerDeclaration(controller: object, methodName: string, handler: object): Declaration {
  const { addedIn, removedIn } = lifetimeOf(controller, methodName);
  return { ...ownDeclaration(handler), addedIn, removedIn };
}

export function speaksOfVersions(declaration: Declaration): boolean {
  const { versions, mapTo, addedIn, removedIn, neutral, advertises, report } = declaration;
  return [versions, mapTo, addedIn, removedIn, neutral, advertises, report].some(Boolean);
}

export function speaksOfMediaTypes({ consumes, produces }: Declaration): boolean {
  return consumes !== undefined || produces !== undefined;
}

/** A subclass that says which versions it serves replaces what its base said of that. */
function inheritedDeclaration(controller: object | null): Declaration {
  if (!controller) return {};
  const own = ownDeclaration(controller);
  const base = inheritedDeclaration(Reflect.getPrototypeOf(controller));
  const replaced = (own.versions ?? own.neutral) ? { versions: undefined, neutral: undefined } : {};
  return { ...base, ...replaced, ...own };
}

function ownDeclaration(target: object): Declaration {
  return (Reflect.getOwnMetadata(DECLARATION, target) as Declaration | undefined) ?? {};
}

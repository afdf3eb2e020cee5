import { ownBoundsOf } from '../../api-version/index.js';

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
const NO_VERSIONS = { versions: undefined, neutral: undefined, addedIn: undefined, removedIn: undefined };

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

/** A subclass that says in any way which versions it serves replaces all that its base said of that. */
export function controllerDeclaration(controller: object | null): Declaration {
  if (!controller) return {};
  const own: Declaration = { ...ownDeclaration(controller), ...ownBoundsOf(controller) };
  const base = controllerDeclaration(Reflect.getPrototypeOf(controller));
  const replaces = own.versions ?? own.neutral ?? own.addedIn ?? own.removedIn;
  return { ...base, ...(replaces && NO_VERSIONS), ...own };
}

/** The lifetime is that of the nearest class which gives the method one. */
export function handlerDeclaration(
  controller: object | null,
  methodName: string,
  handler: object,
): Declaration {
  if (!controller) return ownDeclaration(handler);
  const bounds = ownBoundsOf(controller, methodName);
  return bounds
    ? { ...ownDeclaration(handler), ...bounds }
    : handlerDeclaration(Reflect.getPrototypeOf(controller), methodName, handler);
}

export function speaksOfVersions(declaration: Declaration): boolean {
  const { versions, mapTo, addedIn, removedIn, neutral, advertises, report } = declaration;
  return [versions, mapTo, addedIn, removedIn, neutral, advertises, report].some(Boolean);
}

export function speaksOfMediaTypes({ consumes, produces }: Declaration): boolean {
  return consumes !== undefined || produces !== undefined;
}

function ownDeclaration(target: object): Declaration {
  return (Reflect.getOwnMetadata(DECLARATION, target) as Declaration | undefined) ?? {};
}

import type { TypeUse } from './model.js';

// CSDL, section 15.2.
const SIMPLE_IDENTIFIER = /^[\p{L}\p{Nl}_][\p{L}\p{Nl}\p{Nd}\p{Mn}\p{Mc}\p{Pc}\p{Cf}]{0,127}$/u;

// CSDL, section 5.
const RESERVED_NAMESPACES = ['Edm', 'odata', 'System', 'Transient'];

export function isIdentifier(name: unknown): boolean {
  return typeof name === 'string' && SIMPLE_IDENTIFIER.test(name);
}

export function checkIdentifier(name: string, what: string, remedy: string): string {
  if (isIdentifier(name)) return name;
  throw new Error(
    `'${name}', the name of ${what}, is no OData identifier: up to 128 letters, digits and underscores, with no digit first. ${remedy}`,
  );
}

export function checkNamespace(namespace: string): string {
  const isValid = namespace.length <= 511 && namespace.split('.').every(isIdentifier);
  if (isValid && !RESERVED_NAMESPACES.includes(namespace)) return namespace;
  throw new Error(
    `'${namespace}' cannot be a namespace. Use identifiers joined by dots, other than ${RESERVED_NAMESPACES.join(', ')}.`,
  );
}

/** Lowers the leading capitals, except one that starts the next word: `ID` to `id`, `URLValue` to `urlValue`. */
export function lowerCamelCase(name: string): string {
  return name.replace(/^\p{Lu}(?:\p{Lu}(?!\p{Ll}))*/u, (capitals) => capitals.toLowerCase());
}

/** As CSDL XML writes it: `Edm.String`, `Collection(Shop.Review)`. */
export function typeNameOf(use: Pick<TypeUse, 'type' | 'typeDefinition' | 'isCollection'>): string {
  const { qualifiedName } = use.typeDefinition ?? use.type;
  return use.isCollection ? `Collection(${qualifiedName})` : qualifiedName;
}

export function capitalised(name: string): string {
  return name.charAt(0).toUpperCase() + name.slice(1);
}

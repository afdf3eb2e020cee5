import type { EnumMember } from '../model/model.js';
import { isIdentifier } from '../model/names.js';
import { Edm } from '../primitives/primitive-types.js';
import type { EnumSource, TypeReference } from './class-description.js';

/** Members of a string enum are numbered in their order, since CSDL knows only numeric ones. */
export function enumMembers(source: EnumSource): EnumMember[] {
  const entries: (readonly [string, string | number])[] = Array.isArray(source)
    ? source.map((value: string) => [value, value] as const)
    : Object.entries(source).filter(([name, value]) => !isReverseMapping(source, name, value));
  const storedValues = entries.map(([, stored]) => stored);
  const isNumeric = storedValues.every((stored) => typeof stored === 'number');
  return entries.map(([name, stored]) => ({
    name,
    stored,
    value: isNumeric ? Number(stored) : storedValues.indexOf(stored),
  }));
}

/** TypeScript gives a numeric enum an entry from each value back to its name. */
function isReverseMapping(source: object, name: string, value: string | number): boolean {
  const forward: unknown = Reflect.get(source, value);
  return typeof forward === 'number' && String(forward) === name;
}

/** Why the members cannot be those of an enum type, if they cannot. */
export function enumFault(members: readonly EnumMember[], isFlags: boolean): string | undefined {
  if (members.length === 0) return 'it has no members';
  if (new Set(members.map(({ name }) => name)).size < members.length) return 'two members have one name';
  if (new Set(members.map(({ stored }) => typeof stored)).size > 1) return 'it mixes numbers and texts';
  for (const { name, value, stored } of members) {
    if (!isIdentifier(name)) return `'${name}' is no OData identifier`;
    if (Edm.Int32.fromJs(value) === undefined) return `the value of ${name} is no 32-bit integer`;
    if (isFlags && (stored !== value || value < 0)) return `the flag ${name} is no number from 0 up`;
  }
  return undefined;
}

/** For conventions: values that cannot be named in an enum type are served as plain text or numbers. */
export function enumOrPlainType(source: object): TypeReference | undefined {
  const members = enumMembers(source as EnumSource);
  if (enumFault(members, false) === undefined) return { kind: 'enum', source: source as EnumSource };
  return [Edm.String, Edm.Int32].find((type) =>
    members.every(({ stored }) => type.fromJs(stored) === stored),
  );
}

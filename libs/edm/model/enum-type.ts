import type { EnumMember, EnumType } from './model.js';

export function createEnumType(
  namespace: string,
  name: string,
  members: readonly EnumMember[],
  isFlags: boolean,
): EnumType {
  const qualifiedName = `${namespace}.${name}`;
  const byName = new Map(members.map((member) => [member.name, member.value]));
  const byStored = new Map<unknown, number>(members.map((member) => [member.stored, member.value]));
  // Of several members with one value, the first gives the name.
  const byValue = new Map(members.toReversed().map((member) => [member.value, member]));

  const membersIn = (value: number): EnumMember[] =>
    members.filter((member) => member.value !== 0 && (member.value & value) === member.value);

  function checked(value: number): number | undefined {
    const isValid = isFlags
      ? membersIn(value).reduce((all, member) => all | member.value, 0) === value
      : byValue.has(value);
    return isValid ? value + 0 : undefined;
  }

  function parseOne(text: string): number | undefined {
    return /^[+-]?\d{1,19}$/.test(text) ? checked(Number(text)) : byName.get(text);
  }

  function parse(text: string): number | undefined {
    if (!isFlags) return parseOne(text);
    const values = text.split(',').map((part) => parseOne(part.trim()));
    return values.every((value) => value !== undefined) ? values.reduce((all, one) => all | one) : undefined;
  }

  function format(value: number): string {
    const exact = byValue.get(value);
    if (exact || !isFlags) return exact?.name ?? String(value);
    const names: string[] = [];
    let covered = 0;
    for (const member of membersIn(value)) {
      if ((covered | member.value) !== covered) names.push(member.name);
      covered |= member.value;
    }
    return names.join(',') || String(value);
  }

  function fromJs(value: unknown): number | undefined {
    if (typeof value === 'string') return byStored.get(value) ?? parse(value);
    return typeof value === 'number' || typeof value === 'bigint' ? checked(Number(value)) : undefined;
  }

  return {
    kind: 'enum',
    name,
    qualifiedName,
    isFlags,
    members,
    family: 'enum',
    json: 'string',
    parse,
    format,
    literal: (value: number) => `${qualifiedName}'${format(value)}'`,
    fromJs,
    toJs: (value: number) => byValue.get(value)?.stored ?? value,
    compare: (a: number, b: number) => a - b,
  };
}

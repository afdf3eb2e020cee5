import type { Once, Storage } from './dialect.js';

/** Up to this length, repeating an operand is cheaper than a subquery. */
const SHORT = 300;

export function storageTable(names: Partial<Record<Storage, string>>): ReadonlyMap<string, Storage> {
  return new Map(
    Object.entries(names).flatMap(([storage, list]) =>
      list.split(', ').map((name) => [name, storage as Storage]),
    ),
  );
}

export function doubleQuoted(name: string): string {
  return `"${name.includes('"') ? name.replaceAll('"', '""') : name}"`;
}

type Body = (...operands: readonly string[]) => string;

export const repeating: Once = (operands, body) => (body as Body)(...operands);

/** Names long operands in a subquery. `fence` keeps the planner from putting them back in. */
export function naming(fence: string): Once {
  return (operands, body) => {
    if (operands.every((operand) => operand.length <= SHORT)) return repeating(operands, body);
    const items = operands.map((operand, index) => `${operand} AS a${index}`).join(', ');
    const names = operands.map((_, index) => `named.a${index}`);
    return `(SELECT ${(body as Body)(...names)} FROM (SELECT ${items}${fence}) named)`;
  };
}

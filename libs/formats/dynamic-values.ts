import { isDynamicName, type ObjectShape, type Row, typeIn } from '../query/index.js';

/** The dynamic properties that are shown of the object in a row. None can pose as a declared or computed one. */
export function dynamicEntries(shape: ObjectShape, row: Row): Map<string, unknown> {
  const entries = new Map<string, unknown>();
  const type = typeIn(shape, row);
  const isTaken = (name: string): boolean =>
    type?.properties.has(name) === true ||
    type?.streams.has(name) === true ||
    shape.members.some((member) => !member.property && member.name === name);
  for (const { source, names } of shape.dynamic ?? []) {
    const text = row.values[source];
    if (typeof text !== 'string') continue;
    for (const [name, value] of Object.entries(JSON.parse(text) as object)) {
      if (isDynamicName(name) && (names?.includes(name) ?? true) && !isTaken(name)) entries.set(name, value);
    }
  }
  return entries;
}

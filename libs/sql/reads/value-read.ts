import { type Read, type Rows, runInMemory, type Variable } from '../../query/index.js';
import { objectsIn } from '../documents/document-values.js';
import { placeOf } from '../documents/place.js';
import { embedded, structureOf } from '../expressions/structures.js';
import type { Scope } from '../scopes/scope.js';
import { selectDocument } from './documents.js';
import type { Fetched } from './output.js';

/** A child read over what its parent's own row holds, which therefore takes no statement. */
export type ValueRead = (parents: readonly Fetched[]) => Rows[];

/** Gives `undefined` if the read needs more than the one column. */
export function compileValueRead(read: Read, parent: Scope): ValueRead | undefined {
  const { origin } = read.range;
  if (origin.kind !== 'property' || origin.property.kind !== 'structural') return undefined;
  const { owner, property } = origin;
  const holder: Variable = { kind: 'variable', name: 'row', type: owner.type, nullable: false };
  const child: Read = { ...read, range: { ...read.range, origin: { ...origin, owner: holder } } };
  const place = reachesOut(child, parent)
    ? undefined
    : placeOf(embedded(structureOf(owner, parent), property));
  if (!place?.isDocument) return undefined;
  const held = selectDocument(place, parent);

  const range = { origin: { kind: 'result' }, variable: holder } as const;
  const all: Read = {
    range,
    steps: [],
    count: false,
    sourceOrder: true,
    order: [],
    skip: 0,
    columns: [],
    children: [child],
  };
  return (parents) => {
    const result = parents.map((fetched) => ({ [property.field]: objectsIn(held(fetched), property) }));
    return runInMemory(all, { result, of: () => [] }).rows.map(({ children }) => children[0] as Rows);
  };
}

/** The members of a plan's nodes that hold the model or a value, and no other nodes. */
const LEAVES = new Set(['type', 'property', 'value', 'values', 'after']);

/** Whether any part of a plan enters an entity set, or uses a variable of the reads around it. */
function reachesOut(node: unknown, parent: Scope, seen = new Set<object>()): boolean {
  if (typeof node !== 'object' || node === null || seen.has(node)) return false;
  seen.add(node);
  const { kind, set } = node as { kind?: string; set?: unknown };
  if (kind === 'variable') return parent.find(node as Variable) !== undefined;
  if (set !== undefined) return true;
  return Object.entries(node).some(([name, part]) => !LEAVES.has(name) && reachesOut(part, parent, seen));
}

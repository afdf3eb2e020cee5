import { isScalarType, type StructuralProperty } from '../../edm/index.js';
import { type Expression, type Read, type Rows, runInMemory, type Variable } from '../../query/index.js';
import { documentValue, objectsIn } from '../documents/document-values.js';
import { placeOf } from '../documents/place.js';
import { embedded, structureOf } from '../expressions/structures.js';
import type { Scope } from '../scopes/scope.js';
import { selectDocument } from './documents.js';
import { type Fetched, selectColumn } from './output.js';

/** A child read over what its parent's own row holds, which therefore takes no statement. */
export type ValueRead = (parents: readonly Fetched[]) => Rows[];

/** Gives `undefined` if the read needs more than the one column. */
export function compileValueRead(read: Read, parent: Scope): ValueRead | undefined {
  const { origin } = read.range;
  if (origin.kind !== 'property' || origin.property.kind !== 'structural') return undefined;
  const { owner, property } = origin;
  const holder: Variable = { kind: 'variable', name: 'row', type: owner.type, nullable: false };
  const child: Read = { ...read, range: { ...read.range, origin: { ...origin, owner: holder } } };
  const held = reachesOut(child, parent) ? undefined : selectHeld(owner, property, parent);
  if (!held) return undefined;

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
    const result = parents.map((fetched) => ({ [property.field]: held(fetched) }));
    return runInMemory(all, { result, of: () => [] }).rows.map(({ children }) => children[0] as Rows);
  };
}

function selectHeld(
  owner: Expression,
  property: StructuralProperty,
  scope: Scope,
): ((fetched: Fetched) => unknown) | undefined {
  const { type } = property;
  if (isScalarType(type) && !property.isCollection) {
    const read = selectColumn({ kind: 'property', owner, property, type, nullable: true }, scope);
    return (fetched) => {
      const value = read(fetched);
      return value === null ? null : documentValue(value, type);
    };
  }
  const place = placeOf(embedded(structureOf(owner, scope), property));
  const read = place && selectDocument(place, scope);
  return read && ((fetched) => objectsIn(read(fetched), property));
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

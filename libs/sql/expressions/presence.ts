import type { Property, StructuredType } from '../../edm/index.js';
import { documentAt } from '../documents/document-terms.js';
import { type Place, placeOf } from '../documents/place.js';
import { presenceOf, type Structure } from '../scopes/entity-row.js';
import type { Scope } from '../scopes/scope.js';
import { truthTerm } from '../terms/results.js';
import { anyOf, holds } from '../text/logic.js';
import { embedded } from './structures.js';

/** A condition that is never null: whether the structure has a value. `undefined` if it always has. */
export function hasValue(structure: Structure, scope: Scope): string | undefined {
  const { row, path } = structure;
  const { context, dialect } = scope;
  const place = placeOf(structure);
  if (place && !place.isWithheld && !place.column.transformer) {
    return holds(documentAt(place, scope, ({ sql }) => truthTerm(dialect, `(${sql} IS NOT NULL)`, true)).sql);
  }
  const property = path.at(-1);
  if (!property) return presenceOf(row);

  // Columns have no other way to say that an embedded value is null than by all being so.
  const places = place ? [place] : property.nullable ? placesWithin(structure) : [];
  if (places.length === 0 || places.some(({ column }) => !column.nullable)) {
    return hasValue({ row, path: path.slice(0, -1) }, scope);
  }
  const given = places.filter(({ isWithheld }) => !isWithheld);
  const some = (alias: string): string =>
    anyOf(given.map(({ column }) => `(${context.column(alias, column.name)} IS NOT NULL)`));
  return holds(row.project((alias) => truthTerm(dialect, some(alias), true)).sql);
}

/** Only those that the model has, so that nothing shows of the others. */
function placesWithin(structure: Structure): Place[] {
  const { properties, dynamic, streams } = structure.path.at(-1)?.type as StructuredType;
  const parts: (Property | undefined)[] = [
    ...properties.values(),
    dynamic,
    ...Array.from(streams.values(), ({ bytes }) => bytes),
  ];
  return parts.flatMap((part) => {
    if (part?.kind !== 'structural' || structure.path.includes(part)) return [];
    const inner = embedded(structure, part);
    return placeOf(inner) ?? (part.type.kind === 'complex' ? placesWithin(inner) : []);
  });
}

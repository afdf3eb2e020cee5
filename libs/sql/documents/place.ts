import { isScalarType, ODataError, type Property } from '../../edm/index.js';
import type { EntityRow, Structure } from '../scopes/entity-row.js';
import type { SqlColumn } from '../source.js';
import { storedClassOf, storedPathOf } from '../stored-path.js';

/** Where a row keeps a value. */
export interface Place {
  readonly row: EntityRow;
  readonly column: SqlColumn;
  /** The members that lead on from the column's document to the value. */
  readonly within: readonly string[];
  /** Whether the column holds a document, and not one plain value. */
  readonly isDocument: boolean;
  /** Whether the handler left the column out, so that it reads as null. */
  readonly isWithheld: boolean;
}

/** The one column of the rows that the items of a collection make. */
export const ITEM: SqlColumn = { name: 'item', nullable: true, document: 'json' };

/** Gives `undefined` for an entity, for a value that is spread over columns, and for one that is not stored. */
export function placeOf({ row, path }: Structure): Place | undefined {
  const { mapping, withheld, unloaded } = row.source;
  const fields = storedPathOf(path);
  if (mapping.key[0] === ITEM)
    return { row, column: ITEM, within: fields, isDocument: true, isWithheld: false };
  const [first, last] = [path[0], path.at(-1)];
  if (!first || !last) return undefined;
  for (let length = fields.length; length > 0; length--) {
    const name = length === 1 ? (fields[0] as string) : fields.slice(0, length).join('.');
    const column = mapping.column(storedClassOf(first.declaringType), name);
    if (!column) continue;
    const within = fields.slice(length);
    const isLeftOut = unloaded?.has(column.name) === true && !path.some(isHidden);
    return {
      row,
      column,
      within,
      isDocument: column.document !== undefined || within.length > 0 || !isPlain(last),
      isWithheld: isLeftOut || withheld?.has(column.name) === true,
    };
  }
  return undefined;
}

export function notGiven({ name }: Property): ODataError {
  return new ODataError('NotAllowed', `'${name}' is not given here, so it cannot be used in a query.`);
}

function isPlain({ isCollection, type }: Property): boolean {
  return !isCollection && isScalarType(type) && type.family !== 'json';
}

/** As the bytes of a stream are, which only the library can name. */
function isHidden(property: Property): boolean {
  return property.declaringType.properties.get(property.name) !== property;
}

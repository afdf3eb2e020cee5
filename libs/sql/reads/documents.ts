import { isScalarType, type StructuredType, type Value } from '../../edm/index.js';
import type { Expression } from '../../query/index.js';
import { documentAt } from '../documents/document-terms.js';
import { memberAt, placeOfField, scalarIn, typeIn } from '../documents/document-values.js';
import { parseDocument } from '../documents/parse-document.js';
import { ITEM, type Place, placeOf } from '../documents/place.js';
import { embedded, storedOf, structureOf, valueOf } from '../expressions/structures.js';
import { presenceOf } from '../scopes/entity-row.js';
import type { Scope } from '../scopes/scope.js';
import type { Select } from '../text/select.js';
import type { Fetched } from './output.js';

// A document that is only read comes whole, once for a row, and is taken apart here.

type DocumentReader = (fetched: Fetched) => unknown;

const readers = new WeakMap<Select, Map<string, DocumentReader>>();

/** The way to read an expression, if all that it needs is in a document. */
export function selectFromDocument(
  node: Expression,
  scope: Scope,
): ((fetched: Fetched) => Value) | undefined {
  const asked = node.kind === 'isNull' || node.kind === 'typeName' ? node.operand : node;
  const place = placeOfValue(asked, scope);
  if (!place?.isDocument) return undefined;
  const read = selectDocument(place, scope);
  if (node.kind === 'isNull') return (fetched) => read(fetched) === null;
  const { type } = asked;
  const name = asked.kind === 'property' ? placeOfField(asked.property) : 'an item';
  return (fetched) => {
    const value = read(fetched);
    if (value === null) return null;
    return isScalarType(type)
      ? scalarIn(value, type, name)
      : typeIn(value, type satisfies StructuredType).qualifiedName;
  };
}

function placeOfValue(node: Expression, scope: Scope): Place | undefined {
  if (node.kind === 'property') return placeOf(embedded(structureOf(node.owner, scope), node.property));
  return node.type.kind === 'complex' ? placeOf(structureOf(node, scope)) : undefined;
}

/** The way to read what a place holds, as JSON or as its column's transformer gives it. */
export function selectDocument(place: Place, scope: Scope): DocumentReader {
  if (place.isWithheld) return () => null;
  const known = readers.get(scope.select) ?? new Map<string, DocumentReader>();
  readers.set(scope.select, known);
  const name = scope.select.item(wholeColumn(place, scope));
  const read = known.get(name) ?? columnReader(name, place, scope);
  known.set(name, read);
  return (fetched) => memberAt(read(fetched), place.within);
}

function wholeColumn(place: Place, scope: Scope): string {
  const { row, column } = place;
  if (column.transformer && !column.document) return storedOf(row, column, scope).sql;
  const isText = column !== ITEM && column.document !== 'array' && column.document !== 'spatial';
  const { sql, form } = isText ? valueOf(row, column, scope) : documentAt({ ...place, within: [] }, scope);
  return form.select(sql);
}

function columnReader(name: string, { row, column }: Place, scope: Scope): DocumentReader {
  const { transformer, document } = column;
  // A transformer may make something of null, but not where there is no row.
  const presence = transformer && presenceOf(row);
  const present = presence === undefined ? undefined : scope.select.item(presence);

  function parse(stored: unknown): unknown {
    if (typeof stored !== 'string' || (transformer && !document)) return stored;
    if (document === 'list') return stored === '' ? [] : stored.split(',');
    return transformer ? JSON.parse(stored) : parseDocument(stored);
  }

  let last: readonly [Fetched, unknown] | undefined;
  return (fetched) => {
    if (present !== undefined && Number(fetched[present]) === 0) return null;
    if (last?.[0] !== fetched) {
      const value = parse(fetched[name]);
      last = [fetched, transformer ? transformer.from(value) : value];
    }
    return last[1];
  };
}

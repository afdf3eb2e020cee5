import type { Property, Value } from '../../edm/index.js';
import type { Expression, Read } from '../../query/index.js';
import { placeOfField } from '../documents/document-values.js';
import { plainColumn } from '../expressions/properties.js';
import { readable } from '../expressions/scalars.js';
import { Transformed } from '../expressions/transformed.js';
import { presenceOf } from '../scopes/entity-row.js';
import type { Scope } from '../scopes/scope.js';
import type { Term } from '../terms/term.js';
import type { Select } from '../text/select.js';
import { selectFromDocument } from './documents.js';
import { ReusedSelection } from './reused-selection.js';

/** A row as the driver gives it. */
export type Fetched = Readonly<Record<string, unknown>>;

export type Reader = (fetched: Fetched) => Value;

const READERS = new ReusedSelection<readonly Reader[]>();

export function selectColumns(read: Read, scope: Scope): readonly Reader[] {
  const { columns } = read;
  const select = (): Reader[] => columns.map((column) => selectColumn(column, scope));
  return READERS.run(columns, [], read, scope, select, () => columns.every((one) => plainColumn(one, scope)));
}

/** Selects an expression, and gives the way to read its value. */
function selectColumn(node: Expression, scope: Scope): Reader {
  if (node.kind === 'literal') return () => node.value;
  const property = node.kind === 'property' ? node.property : undefined;
  const plain = plainColumn(node, scope);
  if (plain) return selectTerm(plain, scope.select, property);
  const held = selectFromDocument(node, scope);
  if (held) return held;

  const transformed = Transformed.of(node, scope);
  if (!transformed) return selectTerm(readable(node, scope), scope.select, property);

  const name = scope.select.item(transformed.raw());
  const presence = presenceOf(transformed.row);
  const present = presence === undefined ? undefined : scope.select.item(presence);
  return (fetched) => {
    if (present !== undefined && Number(fetched[present]) === 0) return null;
    const value = transformed.read(fetched[name]);
    if (value !== undefined) return value;
    throw new TypeError(
      `The transformer of ${nameOf(property)} gives a value that is no ${node.type.qualifiedName}.`,
    );
  };
}

export function selectTerm(term: Term, select: Select, property?: Property): Reader {
  const { sql, form } = term.plain ?? term;
  const name = select.item(form.select(sql));
  return (fetched) => {
    const selected = fetched[name];
    const value = selected === null ? null : form.decode(selected);
    if (value !== undefined) return value;
    // The data is at fault and not the request, so this is no ODataError.
    throw new TypeError(
      `The database gives a value for ${nameOf(property)} that is no ${term.type.qualifiedName}.`,
    );
  };
}

function nameOf(property: Property | undefined): string {
  return property ? placeOfField(property) : 'an expression';
}

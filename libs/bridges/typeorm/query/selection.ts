import type { EntityMetadata } from 'typeorm';
import type { Builder } from '../recognition.js';
import { type ColumnMetadata, rootOf } from './mapping.js';

/** Each column of an entity's table once. */
export function tableColumns(metadata: EntityMetadata): ColumnMetadata[] {
  const root = rootOf(metadata);
  const all = [root, ...root.childEntityMetadatas].flatMap(({ columns }) => columns);
  return [...new Map(all.map((column) => [column.databaseName, column])).values()];
}

/** The columns that `getMany()` would not give; `undefined` if it would give no entities at all. */
export function withheldColumns(
  builder: Builder,
  alias: string,
  metadata: EntityMetadata,
): Set<string> | undefined {
  const selections = new Set(builder.expressionMap.selects.map(({ selection }) => selection));
  const isNamed = (column: ColumnMetadata): boolean => selections.has(`${alias}.${column.propertyPath}`);
  const columns = tableColumns(metadata);
  if (!selections.has(alias) && !columns.some(isNamed)) return undefined;
  const isGiven = (column: ColumnMetadata): boolean =>
    column.isPrimary || isNamed(column) || (column.isSelect && selections.has(alias));
  return new Set(columns.filter((column) => !isGiven(column)).map(({ databaseName }) => databaseName));
}

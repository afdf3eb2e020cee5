import type { EntityMetadata } from 'typeorm';
import type { SqlSource } from '../../../sql/index.js';
import type { Builder } from '../recognition.js';
import { rootOf } from './mapping.js';
import type { ColumnMetadata } from './sql-column.js';

/** Each column of an entity's table once. */
export function tableColumns(metadata: EntityMetadata): ColumnMetadata[] {
  const root = rootOf(metadata);
  const all = [root, ...root.childEntityMetadatas].flatMap(({ columns }) => columns);
  return [...new Map(all.map((column) => [column.databaseName, column])).values()];
}

/** The columns that `getMany()` would not give; `undefined` if it would give no entities at all. */
export function columnsLeftOut(
  builder: Builder,
  alias: string,
  metadata: EntityMetadata,
): Pick<SqlSource, 'withheld' | 'unloaded'> | undefined {
  const selections = new Set(builder.expressionMap.selects.map(({ selection }) => selection));
  const isNamed = (column: ColumnMetadata): boolean => selections.has(`${alias}.${column.propertyPath}`);
  const columns = tableColumns(metadata);
  const isWhole = selections.has(alias);
  if (!isWhole && !columns.some(isNamed)) return undefined;
  // An ETag would be wrong without the version.
  const isGiven = (column: ColumnMetadata): boolean =>
    column.isPrimary || column.isVersion || isNamed(column) || (column.isSelect && isWhole);
  const names = new Set(columns.filter((column) => !isGiven(column)).map(({ databaseName }) => databaseName));
  return isWhole ? { unloaded: names } : { withheld: names };
}

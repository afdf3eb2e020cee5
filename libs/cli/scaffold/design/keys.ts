import type { Catalog, Column, Table } from '../database/catalog.js';
import { wordsOf } from './names.js';

export interface Key {
  readonly columns: readonly string[];
  readonly isAssumed: boolean;
}

const SECRET =
  /(^| )(password|passwd|pwd|passphrase|secret|token|salt|(api|private|secret) ?key)( (hash|digest))?$/;

export function looksSecret({ name, type }: Column): boolean {
  const isText = 'loadedAs' in type && /char|text|blob|binary|bytea|uuid/.test(type.name);
  return isText && SECRET.test(wordsOf(name).join(' '));
}

/** The key of a table's entity set, or why it has none. */
export async function keyOf(table: Table, isNamed: boolean, catalog: Catalog): Promise<Key | string> {
  const faultOf = (names: readonly string[]): string | undefined => {
    const columns = table.columns.filter(({ name }) => names.includes(name));
    const unfit = columns.find((column) => !canBeKey(column));
    if (unfit) return `OData allows no key of the type that ${unfit.name} has`;
    const secret = isNamed ? undefined : columns.find(looksSecret);
    return secret && `its key, ${secret.name}, looks like a secret; --include can name it`;
  };
  // No column of a view is declared NOT NULL.
  const isRequired = (name: string): boolean =>
    table.isView || table.columns.some((column) => column.name === name && !column.isNullable);
  const declared = [table.primaryKey, ...table.uniqueKeys].filter(
    (names) => names.length > 0 && names.every(isRequired),
  );
  const columns = declared.find((names) => faultOf(names) === undefined);
  if (columns) return { columns, isAssumed: false };
  return (declared[0] && faultOf(declared[0])) ?? assumedKey(table, catalog);
}

/** CSDL, section 6.5. */
function canBeKey({ name, type }: Column): boolean {
  if ('fault' in type || type.isList || type.isJson || name === '') return false;
  return type.loadedAs !== 'Buffer' && !/real|float|double/.test(type.name);
}

/** With a key that repeats, pages would lose rows. So a guess needs both a name and the rows on its side. */
async function assumedKey(table: Table, catalog: Catalog): Promise<Key | string> {
  const id = table.columns.find(({ name }) => name.toLowerCase() === 'id');
  const first = table.isView ? table.columns[0] : undefined;
  const column = id ?? (first && wordsOf(first.name).at(-1) === 'id' ? first : undefined);
  const none = table.isView ? 'it is a view with no key' : 'it has no primary key';
  if (!column || !canBeKey(column)) return `${none}, and no column that can stand in for one`;

  const path = [table.schema ?? [], table.name].flat().map((name) => catalog.quote(name));
  const counts = `COUNT(*) AS total, COUNT(DISTINCT ${catalog.quote(column.name)}) AS different`;
  try {
    const [row] = await catalog.probe<Record<string, unknown>>(`SELECT ${counts} FROM ${path.join('.')}`);
    if (Number(row?.total) !== Number(row?.different))
      return `${none}, and ${column.name} repeats or is null`;
    if (!id && Number(row?.total) < 2) return `${none}, and too few rows to tell if ${column.name} is one`;
    return { columns: [column.name], isAssumed: true };
  } catch (error) {
    return `${none}, and its rows cannot be read (${(error as Error).message})`;
  }
}

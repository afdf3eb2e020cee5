import { didYouMean } from '../../../edm/index.js';
import { type ListedTable, pathOf } from '../database/catalog.js';
import { printable } from '../printable.js';
import type { Omission } from './design.js';

export interface Choice {
  readonly include?: readonly string[];
  readonly exclude?: readonly string[];
}

export interface Selected {
  readonly table: ListedTable;
  /** `--include` has its very name, which overrules what is only a precaution. */
  readonly isNamed: boolean;
}

/** Of Rails, Django, TypeORM, Prisma, Knex, Sequelize, Flyway, Liquibase, Alembic and Entity Framework. */
const BOOKKEEPING =
  /^((schema_|django_|_prisma_|knex_)?migrations|knex_migrations_lock|ar_internal_metadata|django_session|typeorm_metadata|sequelizemeta|flyway_schema_history|databasechangelog(lock)?|alembic_version|__efmigrationshistory)$/i;

export function selectTables(
  tables: readonly ListedTable[],
  defaultSchema: string,
  { include, exclude = [] }: Choice,
): { selected: Selected[]; omissions: Omission[] } {
  const spellings = ({ schema, name }: ListedTable): string[] =>
    schema === undefined ? [name, `${defaultSchema}.${name}`] : [`${schema}.${name}`];
  const matches = (pattern: string, table: ListedTable): boolean =>
    (table.schema === undefined || pattern.includes('.')) &&
    spellings(table).some((spelling, i) => (i === 0 || pattern.includes('.')) && fits(pattern, spelling));

  // A misspelt --exclude would expose the very table that it was meant to keep in.
  for (const [flag, patterns = []] of Object.entries({ include, exclude })) {
    const idle = patterns.find((pattern) => !tables.some((table) => matches(pattern, table)));
    if (idle === undefined) continue;
    const advice = didYouMean(idle, tables.map(pathOf)) ?? '';
    throw new Error(printable(`No table or view matches '${idle}' of --${flag}. ${advice}`.trim()));
  }

  const selected: Selected[] = [];
  const omissions: Omission[] = [];
  for (const table of tables.toSorted(byPlace)) {
    const isNamed = spellings(table).some((spelling) => include?.includes(spelling));
    const omit = (reason: string): unknown => omissions.push({ subject: pathOf(table), reason });
    const precaution =
      table.internal ?? (BOOKKEEPING.test(table.name) ? "it is a framework's bookkeeping" : undefined);
    if (exclude.some((pattern) => matches(pattern, table))) omit('--exclude names it');
    else if (!(include ?? ['*']).some((pattern) => matches(pattern, table)))
      omit(include ? '--include does not name it' : 'it is in another schema; --include can name it');
    else if (precaution !== undefined && !isNamed) omit(`${precaution}; --include can name it`);
    else if (`${table.schema ?? ''}${table.name}`.includes('.') || table.name === '')
      omit('TypeORM cannot use a name that has a dot, or is empty');
    else selected.push({ table, isNamed });
  }
  return { selected, omissions };
}

function fits(pattern: string, name: string): boolean {
  const parts = pattern.split('*').map((part) => part.replace(/[\\^$.+?()[\]{}|]/g, '\\$&'));
  return new RegExp(`^${parts.join('.*')}$`, 's').test(name);
}

/** Who comes first gets the plain name, so the order must not depend on the database or the locale. */
function byPlace(a: ListedTable, b: ListedTable): number {
  const place = ({ schema = '', isView, name }: ListedTable): string => `${schema}\0${Number(isView)}${name}`;
  return place(a) < place(b) ? -1 : 1;
}

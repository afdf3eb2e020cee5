import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { DataSource, EntityManager, EntityMetadata } from 'typeorm';
import { ENTITIES } from '../entities/index.js';
import { generateRows, type Row, type Tables } from './generate-rows.js';

const ROWS_PER_STATEMENT = 500;

/** Creates the tables if there are none, and fills them if all are empty. What is there is never touched. */
export async function fillIfEmpty(dataSource: DataSource): Promise<void> {
  const runner = dataSource.createQueryRunner();
  const tables = await runner.getTables(Object.keys(ENTITIES)).finally(() => runner.release());
  if (tables.length === 0) await createTables(dataSource);
  for (const entity of Object.values(ENTITIES)) if (await dataSource.manager.exists(entity)) return;

  const folder = process.env.NORTHWIND_DATA;
  const rows = folder ? readRows(folder) : generateRows(scale());
  await dataSource.transaction(async (manager) => {
    for (const [table, entity] of Object.entries(ENTITIES)) {
      await insert(manager, dataSource.getMetadata(entity), rows[table as keyof Tables]);
    }
  });
}

async function createTables(dataSource: DataSource): Promise<void> {
  await dataSource.synchronize();
  if (dataSource.options.type !== 'postgres') return;
  // OData sorts nulls first and text by code point, which PostgreSQL's plain indexes do not.
  for (const column of ['"CustomerID" COLLATE "C"', '"EmployeeID"', '"ShipVia"'])
    await dataSource.query(`CREATE INDEX ON "Orders" (${column} NULLS FIRST, "OrderID")`);
}

function scale(): number {
  const { SCALE = '1' } = process.env;
  if (Number(SCALE) > 0 && Number(SCALE) <= 100_000) return Number(SCALE);
  throw new Error(`SCALE must be a number above 0 and up to 100000, not '${SCALE}'.`);
}

function readRows(folder: string): Tables {
  const read = (table: string): Row[] => {
    const file = join(folder, `${table}.json`);
    try {
      // Some editors start a file with a byte order mark, which the decoder takes off.
      return JSON.parse(new TextDecoder().decode(readFileSync(file)), reviveDate) as Row[];
    } catch (cause) {
      throw new Error(`NORTHWIND_DATA: cannot read ${file}: ${(cause as Error).message}`, { cause });
    }
  };
  const tables = Object.fromEntries(Object.keys(ENTITIES).map((table) => [table, read(table)]));
  return { ...(tables as Record<keyof Tables, Row[]>), Employees: managersFirst(tables.Employees ?? []) };
}

function reviveDate(name: string, value: unknown): unknown {
  return name.endsWith('Date') && typeof value === 'string' ? new Date(value) : value;
}

/** MariaDB checks a foreign key at each row, not at the end of the statement. */
function managersFirst(employees: readonly Row[]): Row[] {
  const rankOf = ({ ReportsTo }: Row, rank = 0): number => {
    const manager = employees.find(({ EmployeeID }) => EmployeeID === ReportsTo);
    return manager && rank < employees.length ? rankOf(manager, rank + 1) : rank;
  };
  return employees.toSorted((a, b) => rankOf(a) - rankOf(b));
}

async function insert(
  manager: EntityManager,
  { target, columns, tableName }: EntityMetadata,
  rows: Iterable<Row>,
): Promise<void> {
  // Named columns, or TypeORM would put generated keys in place of the given ones.
  const names = columns.map(({ propertyName }) => propertyName);
  let batch: Row[] = [];
  const flush = async (): Promise<void> => {
    await manager
      .createQueryBuilder()
      .insert()
      .into(target, names)
      .values(batch)
      .updateEntity(false)
      .execute();
    batch = [];
  };
  for (const row of rows) if (batch.push(row) === ROWS_PER_STATEMENT) await flush();
  if (batch.length > 0) await flush();

  const key = columns.find(({ isGenerated }) => isGenerated)?.databaseName;
  if (key && manager.dataSource.options.type === 'postgres') {
    await manager.query(`SELECT setval(pg_get_serial_sequence($1, $2), max("${key}")) FROM "${tableName}"`, [
      `"${tableName}"`,
      key,
    ]);
  }
}

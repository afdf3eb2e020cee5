import type { SqlSource } from '../sql/index.js';
import { typeormSource } from './typeorm/index.js';

export type { DataContext, OpenData, ServiceData, TenantOptions } from './service-data.js';
export type { EntityTable, Junction, NamedTable } from './tables/database.js';
export { descriptionOf, tableSource, type QuerySource } from './tables/described.js';
export { UnitOfWork } from './unit-of-work.js';

/** The source for what a handler returned, if that is a query of TypeORM's, which needs no `data`. */
export function sqlSourceOf(value: unknown): SqlSource | undefined {
  return typeormSource(value);
}

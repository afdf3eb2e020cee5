import type { SqlSource } from '../sql/index.js';
import { typeormSource } from './typeorm/index.js';

export type { DataContext, OpenData, ServiceData } from './service-data.js';
export { UnitOfWork } from './unit-of-work.js';

/** No bridge loads its ORM: each knows its objects by their shape. */
const BRIDGES: readonly ((value: unknown) => SqlSource | undefined)[] = [typeormSource];

/** The source for what a handler returned, if that is a query of an ORM. */
export function sqlSourceOf(value: unknown): SqlSource | undefined {
  for (const bridge of BRIDGES) {
    const source = bridge(value);
    if (source) return source;
  }
  return undefined;
}

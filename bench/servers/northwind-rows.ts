import { DataSource } from 'typeorm';
import { DATABASE } from '../../apps/northwind/database/connection.js';
import { fillIfEmpty } from '../../apps/northwind/database/fill.js';
import { ENTITIES } from '../../apps/northwind/entities/index.js';

/** The sample's database, with the same rows. */
export async function openNorthwind(): Promise<DataSource> {
  const dataSource = await new DataSource({ ...DATABASE, entities: Object.values(ENTITIES) }).initialize();
  await fillIfEmpty(dataSource);
  return dataSource;
}

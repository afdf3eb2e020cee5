import Database from 'better-sqlite3';
import mysql from 'mysql2';
import pg from 'pg';
import type { Kind } from '../../support/databases.js';

/** The driver's own pool, or its one connection. */
export function connect(kind: Kind, place: string): { client: any; close: () => Promise<unknown> } {
  if (kind === 'sqlite') {
    const client = new Database(place);
    return { client, close: async () => client.close() };
  }
  if (kind === 'postgres') {
    // A connection that is still closing hears that its database is dropped.
    const client = new pg.Pool({ connectionString: place }).on('error', () => undefined);
    return { client, close: () => client.end() };
  }
  const client = mysql.createPool(place);
  return { client, close: () => client.promise().end() };
}

import type { DataSource, DataSourceOptions, QueryFailedError } from 'typeorm';
import { loadPackages } from '../project.js';
import { type Address, withoutSecrets } from './address.js';
import type { Catalog, Dialect, Query } from './catalog.js';
import { mariadbCatalog } from './mariadb.js';
import { postgresCatalog } from './postgres.js';
import { sqliteCatalog } from './sqlite.js';

interface Kind {
  readonly title: string;
  readonly driver: string;
  options(location: string): DataSourceOptions;
  catalog(query: Query): Catalog | Promise<Catalog>;
}

const CONNECT_MILLISECONDS = 10_000;

const KINDS: Readonly<Record<Dialect, Kind>> = {
  sqlite: {
    title: 'SQLite',
    driver: 'better-sqlite3',
    options: (database) => ({ type: 'better-sqlite3', database, readonly: true, fileMustExist: true }),
    catalog: sqliteCatalog,
  },
  postgres: {
    title: 'PostgreSQL',
    driver: 'pg',
    options: (url) => ({
      type: 'postgres',
      url,
      installExtensions: false,
      connectTimeoutMS: CONNECT_MILLISECONDS,
    }),
    catalog: postgresCatalog,
  },
  mariadb: {
    title: 'MariaDB',
    driver: 'mysql2',
    // TypeORM drops a URL's query, which the driver reads.
    options: (url) => ({
      type: 'mariadb',
      url,
      charset: 'utf8mb4',
      connectTimeout: CONNECT_MILLISECONDS,
      extra: { uri: url },
    }),
    catalog: mariadbCatalog,
  },
};

/** Connects through the project's own TypeORM, so a URL that works here works in the app. */
export async function withCatalog<T>(
  address: Address,
  project: string,
  work: (catalog: Catalog) => Promise<T>,
): Promise<T> {
  const kind = KINDS[address.dialect];
  const [typeorm, driver] = loadPackages(project, ['typeorm', kind.driver], `Reading ${kind.title}`) as [
    { DataSource: typeof DataSource; QueryFailedError: typeof QueryFailedError },
    unknown,
  ];
  let dataSource: DataSource | undefined;
  try {
    dataSource = await new typeorm.DataSource({ ...kind.options(address.location), driver }).initialize();
    const runner = dataSource.createQueryRunner();
    const query: Query = (sql, parameters) => runner.query(sql, parameters && [...parameters]);
    return await work(await kind.catalog(query));
  } catch (error) {
    if (dataSource && !(error instanceof typeorm.QueryFailedError)) throw error;
    const step = dataSource ? 'read' : 'connect to';
    // eslint-disable-next-line preserve-caught-error -- A driver's error may hold the URL.
    throw new Error(
      `Cannot ${step} the ${kind.title} database: ${withoutSecrets(messageOf(error), address)}`,
    );
  } finally {
    await dataSource?.destroy();
  }
}

/** For a host with several addresses, Node gives a list of errors and no message. */
function messageOf(error: unknown): string {
  const { message = String(error), errors } = error as { message?: string; errors?: unknown[] };
  return errors?.map(messageOf).join(', ') ?? message;
}

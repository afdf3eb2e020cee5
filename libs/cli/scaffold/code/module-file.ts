import { type Address, SQLITE_PREFIX } from '../database/address.js';

/** The members of TypeORM's options. Only the URL's kind shows in them, and nothing of its text. */
function connectionOf({ dialect, hasPrefix, hasOptions }: Address): string[] {
  switch (dialect) {
    case 'sqlite':
      return [
        "type: 'better-sqlite3'",
        `database: databaseUrl()${hasPrefix ? `.replace(${String(SQLITE_PREFIX)}, '')` : ''}`,
        'fileMustExist: true',
      ];
    case 'postgres':
      return ["type: 'postgres'", 'url: databaseUrl()', 'installExtensions: false'];
    case 'mariadb':
      return [
        ...["type: 'mariadb'", 'url: databaseUrl()', "charset: 'utf8mb4'", "timezone: 'Z'"],
        ...(hasOptions ? ['extra: { uri: databaseUrl() }'] : []),
      ];
  }
}

export function moduleFile(address: Address): string {
  return `import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { type ModelBuilder, ODataModule } from 'nestjs-versioned-odata';
import { typeormData } from 'nestjs-versioned-odata/typeorm';
import { DataSource } from 'typeorm';
import { CONTROLLERS } from './controllers/index.js';
import { ENTITIES } from './entities/index.js';

function databaseUrl(): string {
  const url = process.env.DATABASE_URL;
  if (!url) throw new Error('Set DATABASE_URL to the database to serve.');
  return url;
}

function model(builder: ModelBuilder): void {
  for (const [name, entity] of Object.entries(ENTITIES)) {
    builder.entitySet<object>(name, entity);
  }
}

@Module({
  imports: [
    TypeOrmModule.forRootAsync({
      useFactory: () => ({
${connectionOf(address)
  .map((member) => `        ${member},`)
  .join('\n')}
        entities: Object.values(ENTITIES),
        // Keep this off: it would drop whatever the entities leave out.
        synchronize: false,
      }),
    }),
    ODataModule.forRootAsync({
      inject: [DataSource],
      useFactory: (dataSource: DataSource) => ({
        services: [
          { routePrefix: 'odata', model, data: typeormData(dataSource) },
        ],
      }),
    }),
  ],
  controllers: CONTROLLERS,
})
export class ApiModule {}
`;
}

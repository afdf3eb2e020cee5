import { Module, type OnModuleInit } from '@nestjs/common';
import { APP_GUARD } from '@nestjs/core';
import { TypeOrmModule } from '@nestjs/typeorm';
import {
  ApiVersionId,
  ApiVersionReaders,
  type ModelBuilder,
  ODataModule,
  type ODataModuleOptions,
} from 'nestjs-versioned-odata';
import { prepareStatements, typeormData } from 'nestjs-versioned-odata/typeorm';
import { DataSource } from 'typeorm';
import { CONTROLLERS } from './controllers.js';
import { DATABASE } from './database/connection.js';
import { fillIfEmpty } from './database/fill.js';
import { ENTITIES } from './entities/index.js';
import { DemoTokenGuard } from './portal/guards.js';
import { POLICIES } from './portal/policies.js';

// What differs between versions is said on the entities: see Customer, Employee and Product.
function model(builder: ModelBuilder): void {
  for (const [name, entity] of Object.entries(ENTITIES)) builder.entitySet<object>(name, entity);
}

function portalModel(builder: ModelBuilder, apiVersion: ApiVersionId): void {
  if (apiVersion.equals(ApiVersionId.parse('1.0'))) model(builder);
}

function odataOptions(dataSource: DataSource): ODataModuleOptions {
  if (DATABASE.type === 'postgres') prepareStatements(dataSource);
  const service = {
    namespace: 'Northwind',
    model,
    data: typeormData(dataSource),
    query: { maxExpansionDepth: 4 },
  };
  return {
    versioning: {
      versions: [{ version: '0.9', deprecated: true }, '1.0', '2.0'],
      reader: ApiVersionReaders.combine(
        ApiVersionReaders.query(),
        ApiVersionReaders.header('api-version'),
        ApiVersionReaders.urlSegment(),
      ),
      assumeDefaultVersionWhenUnspecified: true,
      reportApiVersions: true,
      policies: [{ version: '0.9', sunset: { date: '2030-01-01' } }],
    },
    explorer: { showSql: true },
    services: [
      { routePrefix: 'odata', ...service },
      { routePrefix: 'api/v{apiVersion}', ...service },
      { routePrefix: 'odata-v3', protocol: 'v3', ...service },
      { routePrefix: 'odata-v2', protocol: 'v2', ...service },
      { routePrefix: 'portal', ...service, model: portalModel },
    ],
  };
}

@Module({
  imports: [
    TypeOrmModule.forRoot({ ...DATABASE, entities: Object.values(ENTITIES), retryAttempts: 1 }),
    ODataModule.forRootAsync({ inject: [DataSource], useFactory: odataOptions }),
  ],
  controllers: CONTROLLERS,
  providers: [{ provide: APP_GUARD, useClass: DemoTokenGuard }, ...POLICIES],
})
export class AppModule implements OnModuleInit {
  constructor(private readonly dataSource: DataSource) {}

  onModuleInit(): Promise<void> {
    return fillIfEmpty(this.dataSource);
  }
}

import { Module, type OnModuleInit } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { ODataModule, type ODataModuleOptions } from 'nestjs-versioned-odata';
import { typeormData } from 'nestjs-versioned-odata/typeorm';
import { DataSource } from 'typeorm';
import { CONTROLLERS } from './controllers/index.js';
import { ENTITIES } from './entities/index.js';
import { model } from './model.js';
import { ProductChanges } from './product-changes.js';
import { seed } from './seed/seed.js';

function odataOptions(dataSource: DataSource): ODataModuleOptions {
  return {
    explorer: { showSql: true },
    services: [
      {
        routePrefix: '',
        model,
        data: typeormData(dataSource),
        alwaysWriteIds: true,
        routing: { omitFunctionParentheses: true },
        query: { maxExpansionDepth: 5 },
      },
    ],
  };
}

@Module({
  imports: [
    TypeOrmModule.forRoot({
      type: 'better-sqlite3',
      database: ':memory:',
      entities: ENTITIES,
      synchronize: true,
    }),
    ODataModule.forRootAsync({ inject: [DataSource], useFactory: odataOptions }),
  ],
  controllers: CONTROLLERS,
  providers: [ProductChanges],
})
export class AppModule implements OnModuleInit {
  constructor(private readonly dataSource: DataSource) {}

  onModuleInit(): Promise<void> {
    return this.dataSource.transaction(seed);
  }
}

import type { ModuleMetadata } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import {
  EntitySetController,
  ODataController,
  ODataModule,
  Property,
  type ModelBuilder,
  type ODataServiceOptions,
} from 'nestjs-versioned-odata';
import { typeormData } from 'nestjs-versioned-odata/typeorm';
import { Column, CreateDateColumn, DataSource, Entity, JoinColumn, ManyToOne, PrimaryColumn } from 'typeorm';
import { PROTOCOLS, ROOTS } from './services.fixture.js';

// What Northwind lacks: GUIDs, Int64, a computed property and keys of any text.

@Entity()
class Site {
  @PrimaryColumn('text') Code!: string;
  @Column({ type: 'text', nullable: true }) Note!: string | null;
}

@Entity()
class Device {
  @PrimaryColumn('uuid') Id!: string;
  @Column({ type: 'text', nullable: true }) Tag!: string | null;
  @Column({ type: 'bigint', nullable: true }) Serial!: string | null;
  @Column({ type: 'text', nullable: true }) SiteCode!: string | null;
  @CreateDateColumn() @Property({ computed: true }) Added!: Date;
  @ManyToOne(() => Site) @JoinColumn({ name: 'SiteCode' }) Site!: Site | null;
}

const WRITABLE = { operations: ['create', 'update', 'delete'] } as const;

@ODataController('Sites')
class SitesController extends EntitySetController(Site, WRITABLE) {}

@ODataController('Devices')
class DevicesController extends EntitySetController(Device, WRITABLE) {}

function model(builder: ModelBuilder): void {
  builder.entitySet('Sites', Site);
  builder.entitySet('Devices', Device);
}

const database = TypeOrmModule.forRoot({
  name: 'devices',
  type: 'better-sqlite3',
  database: ':memory:',
  entities: [Site, Device],
  synchronize: true,
});

/** An empty database, served in each protocol at the same roots as Northwind. */
export function devices(service: Partial<ODataServiceOptions> = {}): ModuleMetadata {
  return {
    imports: [
      database,
      ODataModule.forRootAsync({
        inject: ['devicesDataSource'],
        useFactory: (dataSource: DataSource) => ({
          services: PROTOCOLS.map((protocol) => ({
            routePrefix: ROOTS[protocol].slice(1),
            protocol,
            model,
            data: typeormData(dataSource),
            ...service,
          })),
        }),
      }),
    ],
    controllers: [SitesController, DevicesController],
  };
}

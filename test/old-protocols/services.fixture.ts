import type { Provider } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import {
  DynamicProperties,
  EntitySetController,
  ODataController,
  ODataModule,
  Property,
  type ModelBuilder,
  type ODataServiceOptions,
} from 'nestjs-versioned-odata';
import { typeormData } from 'nestjs-versioned-odata/typeorm';
import { Column, DataSource, Entity, PrimaryColumn, VersionColumn } from 'typeorm';
import { CONTROLLERS } from '../../apps/catalog/controllers/index.js';
import { WRITABLE } from '../../apps/catalog/controllers/sets.controller.js';
import { Typed } from '../../apps/catalog/entities/columns.js';
import * as catalog from '../../apps/catalog/entities/index.js';
import { ProductChanges } from '../../apps/catalog/product-changes.js';
import { idOf } from '../../apps/catalog/seed/ids.js';
import { seed } from '../../apps/catalog/seed/seed.js';
import { useApp, type Answer, type Sent } from '../support/test-app.js';

class Stop {
  @Property({ nullable: false }) City!: string;
  @Property({ type: 'Edm.Date' }) Day!: string;
}

/** What the catalog lacks: a collection of complex values, and dynamic properties. */
@Entity()
export class Trip {
  @PrimaryColumn('int') ID!: number;
  @Column({ type: 'varchar', nullable: true }) Name!: string | null;
  @Column({ type: 'boolean', nullable: true }) Booked!: boolean | null;
  @Column({ type: 'datetime', nullable: true }) Start!: Date | null;
  @Typed(['Edm.Int64'], { type: 'simple-json', nullable: true }) Miles!: string[];
  @Column({ type: 'simple-json', nullable: true }) @Property({ type: () => [Stop] }) Stops!: Stop[];
  @Column({ type: 'simple-json', nullable: true }) @DynamicProperties() Extra!: Record<string, unknown>;
  @VersionColumn() Version!: number;
}

/** Its key has the types whose literals OData 4 spells otherwise. */
@Entity()
class Slot {
  @PrimaryColumn('bigint') Big!: string;
  @PrimaryColumn('decimal', { precision: 6, scale: 2 }) Amount!: number;
  @PrimaryColumn('date') Day!: string;
  @PrimaryColumn('datetime') At!: Date;
  @PrimaryColumn('time') Clock!: string;
  @PrimaryColumn('varchar') Text!: string;
}

@ODataController('Trips')
class TripsController extends EntitySetController(Trip, WRITABLE) {}

@ODataController('Slots')
class SlotsController extends EntitySetController(Slot, WRITABLE) {}

function model(builder: ModelBuilder, _: unknown, prefix: string | undefined): void {
  builder.namespace = 'Catalog';
  builder.enumType('ProductStatus', catalog.ProductStatus, { flags: true });
  builder.typeDefinition('DurationValue', { type: 'Edm.Duration' });
  const products = builder.entitySet('Products', catalog.Product).entityType;
  builder.entitySet('Categories', catalog.Category);
  builder.entitySet('ProductDescriptions', catalog.ProductDescription);
  builder.entitySet('MediaItems', catalog.MediaItem);
  builder.entitySet('ReadOnlyItems', catalog.ReadOnlyItem);
  builder.entitySet('DecimalSamples', catalog.DecimalSample);
  builder.entitySet('Slots', Slot);
  const trips = builder.entitySet('Trips', Trip).entityType;
  if (prefix !== 'v2') return;
  products.ignore('Tags', 'Photo');
  trips.ignore('Miles', 'Stops');
}

export const OLD = ['v2', 'v3'] as const;

/** The catalog sample and two more sets, at `/v2`, `/v3` and `/v4`. */
export function servicesModule(options: Partial<ODataServiceOptions> = {}, providers: Provider[] = []) {
  const useFactory = (dataSource: DataSource) => ({
    services: ([...OLD, 'v4'] as const).map((protocol) => ({
      routePrefix: protocol,
      protocol,
      model,
      data: typeormData(dataSource),
      ...options,
    })),
  });
  const entities = [...catalog.ENTITIES, Trip, Slot];
  return {
    imports: [
      TypeOrmModule.forRoot({ type: 'better-sqlite3', database: ':memory:', entities, synchronize: true }),
      ODataModule.forRootAsync({ inject: [DataSource], useFactory }),
    ],
    controllers: [
      ...CONTROLLERS.filter(({ name }) => name !== 'CompanyController'),
      TripsController,
      SlotsController,
    ],
    providers: [ProductChanges, ...providers],
  };
}

export function reseed(dataSource: DataSource): Promise<void> {
  return dataSource.transaction(async (manager) => {
    await seed(manager);
    for (const entity of [Trip, Slot]) await manager.clear(entity);
    await manager.insert(Trip, {
      ID: 1,
      Name: 'North',
      Booked: true,
      Start: new Date('2024-05-01T08:30:00.250Z'),
      Miles: ['5'],
      Stops: [{ City: 'Oslo', Day: '2024-05-02' }],
      Extra: { Guide: 'Ann', Seats: 4 },
    });
  });
}

/** The rows are restored before each test. */
export function useServices(...args: Parameters<typeof servicesModule>) {
  const app = useApp(servicesModule(...args));
  beforeEach(() => reseed(app().nest.get(DataSource)));

  /** `line` is a method and a path or link: `MERGE v2/Trips(1)`. */
  const send = (line: string, body?: unknown, headers?: Sent['headers']): Promise<Answer> => {
    const [, method, path] = /^(\w+) (.*)$/s.exec(line)!;
    return app().send(path!.startsWith('http') ? path! : `/${path}`, { method, body, headers });
  };
  /** Fails with the answer's text unless it has the status. */
  const expecting = async (status: number, ...request: Parameters<typeof send>): Promise<Answer> => {
    const answer = await send(...request);
    if (answer.status !== status) throw new Error(`${request[0]} gave ${answer.status}: ${answer.text}`);
    return answer;
  };
  const read = (path: string, accept: string) => expecting(200, `GET ${path}`, undefined, { accept });
  return {
    app,
    send,
    expecting,
    read,
    /** The default JSON of the service. */
    get: async (path: string) => (await read(path, 'application/json')).json,
    verbose: async (path: string) => (await read(path, VERBOSE)).json.d,
    url: (path: string) => `${app().origin}/${path}`,
    /** The status, code and message of an error. */
    refusal: async (line: string, body?: unknown, headers?: Sent['headers']) => {
      const { status, text } = await send(line, body, { accept: VERBOSE, ...headers });
      const { error } = JSON.parse(text || '{}');
      return error ? `${status} ${error.code}: ${error.message.value}` : `${status}`;
    },
  };
}

export const VERBOSE = 'application/json;odata=verbose';
export const AS_ATOM = { 'content-type': 'application/atom+xml' };
export const AS_XML = { 'content-type': 'application/xml' };

export const product = (row: number) => `Products(guid'${idOf(2, row)}')`;
export const category = (row: number) => `Categories(guid'${idOf(1, row)}')`;

export const DATA = 'http://schemas.microsoft.com/ado/2007/08/dataservices';
export const NAMESPACES = `xmlns:d="${DATA}" xmlns:m="${DATA}/metadata"`;

/** `more` is what stands beside the content, such as links. */
export const entry = (properties: string, more = '') =>
  `<entry xmlns="http://www.w3.org/2005/Atom" ${NAMESPACES}>${more}<content type="application/xml"><m:properties>${properties}</m:properties></content></entry>`;
export const link = (name: string, href: string, inline?: string) =>
  `<link rel="${DATA}/related/${name}" href="${href}">${inline === undefined ? '' : `<m:inline>${inline}</m:inline>`}</link>`;
export const element = (name: string, content: string, attributes = '') =>
  `<d:${name} ${NAMESPACES} ${attributes}>${content}</d:${name}>`;

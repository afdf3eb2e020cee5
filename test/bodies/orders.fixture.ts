import { Body, type ModuleMetadata, Post, Put, type Type } from '@nestjs/common';
import { Exclude, Transform } from 'class-transformer';
import { ArrayMinSize, IsEmail, IsOptional, Matches, Min, MinLength } from 'class-validator';
import {
  AddedIn,
  Consumes,
  Delta,
  DynamicProperties,
  EntityType,
  Key,
  MediaStream,
  type ModelBuilder,
  Navigation,
  ODataController,
  ODataModule,
  ODataRoute,
  type ODataServiceOptions,
  Property,
  RenamedIn,
  StreamProperty,
} from 'nestjs-versioned-odata';
import type { Answer, Sent, TestApp } from '../support/test-app.js';

export enum Status {
  Open,
  Sent,
}

export class Address {
  @Property({ nullable: false }) @MinLength(2) city!: string;
  @Property() street?: string;
  @Property() @AddedIn('2.0') floor?: number;
}

@EntityType({ alternateKeys: [['email']] })
export class Customer {
  @Key() code!: string;
  @Property()
  @IsOptional()
  @IsEmail()
  @Transform(({ value }) => value?.trim().toLowerCase() ?? null, { toClassOnly: true })
  email?: string;
  @Navigation(() => [Order], { partner: 'customer' }) orders?: Order[];
  @DynamicProperties() extras?: Record<string, unknown>;
}

export class Line {
  @Key({ type: 'Edm.Int32' }) orderId!: number;
  @Key({ type: 'Edm.Int32' }) position!: number;
  @Property({ type: 'Edm.Int16', nullable: false }) @Min(1) quantity!: number;
  @Property() @AddedIn('2.0') remark?: string;
  @Navigation(() => Order, { foreignKey: 'orderId', partner: 'lines' }) order?: object;
}

export class Order {
  @Key({ computed: true }) id!: number;
  @Property({ maxLength: 5, nullable: false }) @MinLength(2) @RenamedIn('2.0', { to: 'title' }) name!: string;
  @Property({ type: 'Edm.Int64' }) big?: bigint;
  @Property({ type: 'Edm.Decimal', precision: 38, scale: 18 }) exact?: string;
  @Property({ type: 'Edm.Decimal', precision: 5, scale: 2 }) price?: number;
  @Property({ type: 'Edm.Byte' }) rating?: number;
  @Property() weight?: number;
  @Property() paid?: boolean;
  @Property() placed?: Date;
  @Property() data?: Buffer;
  @Property({ type: 'Edm.GeographyPoint' }) spot?: object;
  @Property({ enum: Status, enumName: 'Status', nullable: false, default: Status.Open }) status!: Status;
  @Property({ type: ['Edm.String'], nullable: false })
  @IsOptional()
  @Matches(/^\w+$/, { each: true })
  tags?: string[];
  @Property({ type: () => Address }) address?: Address | null;
  @Property({ type: () => [Address] }) @IsOptional() @ArrayMinSize(1) stops?: Address[];
  @Property({ immutable: true }) serial?: string;
  @Property({ computed: true }) created?: Date;
  @Property() @AddedIn('2.0') @MinLength(3) channel?: string = 'web';
  @Property() @Exclude() secret?: string;
  @Property() customerCode?: string;
  @StreamProperty({ contentType: 'scanType', accepts: ['image/*', 'text/plain'] }) scan?: Buffer;
  @Exclude() scanType?: string;
  @Navigation(() => Customer, { foreignKey: 'customerCode' }) customer?: Customer | null;
  @Navigation(() => [Line]) lines?: Line[];
}

export class RushOrder extends Order {
  @Property({ type: 'Edm.Int32' }) hours?: number;
}

export class Attachment {
  @Key() id!: number;
  @MediaStream() content!: Buffer;
}

/** What `@Body()` gave, for each request that reached a handler. */
export const received: any[] = [];

@ODataController('Orders')
export class OrdersController {
  @ODataRoute() post(@Body() body: Order) {
    received.push(body);
  }
  @ODataRoute('({key})') put(@Body() body: Order) {
    received.push(body);
  }
  @ODataRoute('({key})') patch(@Body() body: Delta<Order>) {
    received.push(body);
  }
  @ODataRoute('({key})') delete(@Body() body: unknown) {
    received.push({ deleted: body });
  }
  @ODataRoute('/Customers({key})') @Put() replaceCustomer(@Body() body: Delta<Customer>) {
    received.push(body);
  }
  @ODataRoute('/Lines') @Post() @Consumes('text/csv') importLines(@Body() body: Buffer) {
    received.push(body);
  }
}

/** A controller with a handler for each of these, which only notes its body. */
function recording(routes: string[]): Type {
  @ODataController('Customers')
  class RecordingController {}
  const { prototype } = RecordingController;
  routes.forEach((route, i) => {
    const [method, template] = route.split(' ');
    const name = `${method!.toLowerCase()}Number${i}`;
    const descriptor = {
      value: (body: unknown) => void received.push(body),
      writable: true,
      configurable: true,
    };
    Object.defineProperty(prototype, name, descriptor);
    Body()(prototype, name, 0);
    ODataRoute(template)(prototype, name, descriptor);
  });
  return RecordingController;
}

const OTHERS = recording([
  'PATCH /Orders',
  'PUT /Orders({key})/price',
  'PUT /Orders({key})/price/$value',
  'PUT /Orders({key})/data/$value',
  'PUT /Orders({key})/tags',
  'POST /Orders({key})/tags',
  'PUT /Orders({key})/address',
  'PATCH /Orders({key})/address',
  'PUT /Orders({key})/scan',
  'POST /Orders({key})/lines',
  'PUT /Orders({key})/customer/$ref',
  'PUT /Orders({key})/lines/$ref',
  'POST /Customers',
  'PATCH /Customers({key})',
  'PATCH /Customers(email={email})',
  'PUT /Customers({key})/email',
  'PUT /Customers({key})/email/$value',
  'POST /Attachments',
]);

function model(builder: ModelBuilder): void {
  builder.entitySet('Orders', Order);
  builder.entitySet('Customers', Customer);
  builder.entitySet('Lines', Line);
  builder.entitySet('Attachments', Attachment);
  builder.entityType(RushOrder);
}

/** Versions 1.0 and 2.0 at `/v1` and `/v2`. */
export function orders(service: Partial<ODataServiceOptions> = {}, ...controllers: Type[]): ModuleMetadata {
  const services = [{ routePrefix: 'v{apiVersion}', model, ...service }];
  return {
    imports: [ODataModule.forRoot({ versioning: { versions: ['1.0', '2.0'] }, services })],
    controllers: [OrdersController, OTHERS, ...controllers],
  };
}

/** Requests are written like `POST /v1/Orders`. */
export function client(app: () => TestApp) {
  function send(request: string, body: unknown, headers?: Sent['headers']): Promise<Answer> {
    const [method, path] = request.split(' ');
    received.length = 0;
    return app().send(path!, { method, body, headers });
  }
  /** The error of a request that must reach no handler. */
  async function refusal(...args: Parameters<typeof send>) {
    const answer = await send(...args);
    expect(received).toEqual([]);
    return { status: answer.status, ...answer.json.error };
  }
  return {
    send,
    refusal,
    /** What the handler got. */
    async given(...args: Parameters<typeof send>) {
      const answer = await send(...args);
      if (answer.status >= 300) throw new Error(`${args[0]} gave ${answer.status}: ${answer.text}`);
      expect(received).toHaveLength(1);
      return received[0];
    },
    /** The `details` of a 400, each as its target and code. */
    async faults(...args: Parameters<typeof send>): Promise<string[]> {
      const error = await refusal(...args);
      expect(error).toMatchObject({ status: 400, code: 'InvalidBody' });
      return error.details.map(({ target = '', code }: any) => `${target} ${code}`.trim());
    },
  };
}

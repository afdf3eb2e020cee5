import { AddedIn, RenamedIn } from '../api-version/index.js';
import {
  ComplexType,
  DynamicProperties,
  EntityType,
  Key,
  MediaStream,
  type ModelBuilder,
  Navigation,
  Property,
  StreamProperty,
} from './index.js';

export enum State {
  None = 0,
  New = 1,
  Used = 2,
}

@ComplexType({ description: 'Where a car is' })
export class Place {
  @Property() id!: string;
  @Property({ type: 'Edm.GeographyPoint' }) point!: object;
  @DynamicProperties() extra!: Record<string, unknown>;
}

@EntityType({
  alternateKeys: ['vin', ['make', 'model']],
  etag: { required: true },
  derivedTypes: () => [Van],
  annotations: {
    'UI.LineItem': [
      {
        '@type': 'UI.DataField',
        Value: { $Path: 'make' },
        '@UI.Importance': { $EnumMember: 'UI.ImportanceType/High' },
      },
      { '@type': 'UI.DataField', Value: { $Path: 'vin' } },
    ],
  },
})
export class Car {
  @Key({ computed: true }) id!: number;
  @Property({ maxLength: 20, description: 'The maker' }) @RenamedIn('2.0', { to: 'brand' }) make!: string;
  @Property({ default: 'Base', nullable: false }) model!: string;
  @Property({ immutable: true }) @AddedIn('2.0') vin!: string;
  @Property({ enum: State, enumName: 'State', flags: true, default: State.New | State.Used }) state!: State;
  @Property({ typeDefinition: 'Money', default: '1234567890123456789.25' }) price!: string;
  @Property({ type: 'Edm.Int32', computed: true, etag: true }) revision!: number;
  @Property({ mediaType: 'image/svg+xml' }) logo!: Buffer;
  @Property() place!: Place;
  @StreamProperty({ accepts: ['image/*'], mediaType: 'image/png' }) photo!: Buffer;
}

export class Van extends Car {
  @Property({ type: 'Edm.Double', default: Infinity, annotations: { 'Measures.Unit#metric': 'kg' } })
  load!: number;
}

export class Manual {
  @Key() id!: number;
  @Property() format!: string;
  @MediaStream({ contentType: 'format', accepts: ['application/pdf'] }) content!: Buffer;
}

export class Order {
  @Key() id!: number;
  @Navigation(() => [Line], { contained: true, partner: 'order', onDelete: 'Cascade' }) lines!: Line[];
}

export class Line {
  @Key() id!: number;
  @Navigation(() => Order) order!: Order;
  @Navigation(() => Car) car!: Car;
}

export class Department {
  @Key() id!: number;
  @Navigation(() => [Order], { contained: true }) orders!: Order[];
}

export class Dealer {
  @Key() id!: number;
  @Navigation(() => [Order]) orders!: Order[];
  @Navigation(() => Department) contact!: Department;
}

export function wholeModel(builder: ModelBuilder): void {
  builder.namespace = 'Garage';
  builder.schemaVersion = '1.0';
  builder.isDefaultNamespace = true;
  builder
    .reference({ namespace: 'com.sap.vocabularies.UI.v1', alias: 'UI', uri: 'https://example.com/UI.xml' })
    .typeDefinition('Money', { type: 'Edm.Decimal', precision: 30, scale: 2, description: 'In euros' })
    .enumType('State', State, { description: 'Wear' })
    .term('Audited', { type: 'Edm.Date', appliesTo: ['EntitySet', 'Singleton'] })
    .annotateSchema({ description: 'Cars & <vans>' })
    .annotateContainer({ annotations: { 'Core.LongDescription': null } });
  builder.entitySet('Cars', Car).annotate({ annotations: { Audited: '2024-01-31' } });
  builder.entitySet('Manuals', Manual);
  builder.entitySet('Dealers', Dealer).bind('orders', 'Sales/orders').bind('contact', 'Sales');
  builder.singleton('Sales', Department);
  builder.singleton('Purchase', Department);
  builder
    .function('Top', { returns: () => [Car] })
    .function('Top', {
      parameters: { count: 'Edm.Int64', state: { enum: State, default: State.New } },
      returns: () => [Car],
    })
    .function('Similar', { boundTo: Car, returns: () => [Car], description: 'Of the same make' })
    .function('Worth', { boundTo: [Car], returns: { typeDefinition: 'Money', nullable: true } })
    .action('Move', {
      boundTo: Car,
      parameters: { to: () => Place, notes: { type: ['Edm.String'], optional: true } },
    })
    .action('Reset', {
      annotations: { 'Core.OperationAvailable': { $If: [{ $Not: false }, true, { $Eq: [1.5, 2n ** 60n] }] } },
    });
}

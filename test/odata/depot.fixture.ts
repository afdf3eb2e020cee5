import {
  DynamicProperties,
  EntityType,
  Key,
  MediaStream,
  type ModelBuilder,
  Navigation,
  Property,
  StreamProperty,
} from 'nestjs-versioned-odata';

export class Size {
  @Property() width!: number;
  @Property({ nullable: true }) unit!: string;
}

export class Note {
  @Key() no!: number;
  @Property() text!: string;
}

export class Line {
  @Key() no!: number;
  @Property({ type: 'Edm.Int32', default: 1 }) quantity!: number;
  @Navigation(() => [Note], { contained: true }) notes: Note[] = [];
}

export class Invoice {
  @Key() id!: number;
  @Property() total!: number;
}

@EntityType({ derivedTypes: () => [RushOrder] })
export class Order {
  @Key() id!: number;
  @Property({ type: 'Edm.Int32', etag: true }) version!: number;
  @Property({ nullable: true }) remark!: string;
  @Navigation(() => [Line], { contained: true }) lines: Line[] = [];
  @Navigation(() => Invoice, { contained: true, nullable: true }) invoice?: Invoice;
}

export class RushOrder extends Order {
  @Navigation(() => [Note], { contained: true }) calls: Note[] = [];
}

export class Offer {
  @Key() id!: number;
  @Property() title!: string;
}

export class Desk {
  @Key() id!: number;
  @Property() name!: string;
  @Property({ type: () => Size, nullable: true }) size?: Size;
  @Navigation(() => [Offer], { contained: true }) offers: Offer[] = [];
}

@EntityType({ alternateKeys: ['plate', ['owner', 'slot']], etag: true })
export class Car {
  @Key() make!: string;
  @Key() model!: string;
  @Property() plate!: string;
  @Property() owner!: string;
  @Property({ type: 'Edm.Int32' }) slot!: number;
  @Property({ type: ['Edm.String'] }) tags: string[] = [];
  @Property({ type: () => Size, nullable: true }) size?: Size;
  @Property({ type: 'Edm.GeographyPoint', nullable: true }) place?: object;
}

/** Makes a field known, as an ORM's decorator would, without making it a property. */
const Reflected: PropertyDecorator = () => {};

export class Picture {
  @Key() id!: number;
  @Property() name!: string;
  @MediaStream({ contentType: 'type' }) bytes?: Buffer;
  @Reflected type?: string;
  @StreamProperty({ contentType: 'captionType', mediaType: 'text/plain' }) caption?: Buffer;
  @Reflected captionType?: string;
  @Property({ type: 'Edm.Binary', nullable: true, mediaType: 'image/svg+xml' }) icon?: Buffer;
}

export class Gadget {
  @Key() id!: number;
  @Property() name!: string;
  @DynamicProperties() extras?: Record<string, unknown>;
}

export function depotModel(builder: ModelBuilder): void {
  builder.entitySet('Orders', Order);
  builder.entitySet('Cars', Car);
  builder.entitySet('Pictures', Picture);
  builder.entitySet('Gadgets', Gadget);
  builder.singleton('Sales', Desk);
  builder.singleton('Purchase', Desk);
}

export const make = <T extends object>(type: new () => T, fields: Partial<T>): T =>
  Object.assign(new type(), fields);

const note = (no: number, text: string) => make(Note, { no, text });

export const depotData = () => ({
  orders: [
    make(Order, {
      id: 1,
      version: 1,
      lines: [
        make(Line, { no: 1, quantity: 5, notes: [note(1, 'fragile')] }),
        make(Line, { no: 2, quantity: 1 }),
      ],
      invoice: make(Invoice, { id: 7, total: 60 }),
    }),
    make(RushOrder, {
      id: 2,
      version: 1,
      remark: 'now',
      lines: [make(Line, { no: 1, quantity: 3 })],
      calls: [note(4, 'late')],
    }),
    make(Order, { id: 3, version: 2 }),
  ],
  sales: make(Desk, {
    id: 1,
    name: 'Sales',
    size: { width: 2, unit: 'm' },
    offers: [1, 2, 3].map((id) => make(Offer, { id, title: `Sell ${id}` })),
  }),
  purchase: make(Desk, { id: 2, name: 'Purchase', offers: [make(Offer, { id: 1, title: 'Buy' })] }),
  cars: [
    make(Car, {
      make: 'a',
      model: 'b',
      plate: 'X-1',
      owner: 'Ann',
      slot: 1,
      tags: ['red'],
      size: { width: 2, unit: 'm' },
      place: { type: 'Point', coordinates: [8.5, 47.4] },
    }),
    make(Car, { make: 'a', model: 'c', plate: 'X-2', owner: 'Ann', slot: 2 }),
  ],
  pictures: [
    make(Picture, {
      id: 1,
      name: 'cat',
      bytes: Buffer.from('PNG'),
      type: 'image/png',
      caption: Buffer.from('A cat'),
      icon: Buffer.from('<svg/>'),
    }),
    make(Picture, { id: 2, name: 'none' }),
    make(Picture, {
      id: 3,
      name: 'odd',
      bytes: Buffer.alloc(0),
      type: 'two\nlines',
      caption: Buffer.from('{"a":1}'),
      captionType: 'application/json',
    }),
  ],
  gadgets: [
    make(Gadget, {
      id: 1,
      name: 'lamp',
      extras: { color: 'red', watts: 40, dims: true, sold: '2024-03-01', box: { depth: 3 } },
    }),
    make(Gadget, {
      id: 2,
      name: 'fan',
      extras: { color: 'Blue', watts: 7.5, sold: '2023-05-01T10:00:00Z', parts: ['a', 'b'], gone: null },
    }),
    make(Gadget, { id: 3, name: 'bell', extras: { watts: 'none', name: 'other', '@odata.id': 'x' } }),
    make(Gadget, { id: 4, name: 'plain' }),
  ],
});

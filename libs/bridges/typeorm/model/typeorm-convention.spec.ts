import { IsString, MaxLength } from 'class-validator';
import * as orm from 'typeorm';
import {
  type Class,
  type EntityType,
  type Model,
  type NavigationProperty,
  Property,
} from '../../../edm/index.js';
import { modelOf, outlineOf, propertyIn, typeIn } from '../../../edm/model.fixture.js';
import { typeormConvention } from './typeorm-convention.js';

const modelFor = (classes: Class[], entities?: unknown[]) =>
  modelOf((builder) => classes.map((target) => builder.entitySet(`${target.name}s`, target)), undefined, [
    typeormConvention(entities),
  ]);

function linkOf(model: Model, path: string) {
  const { partner, constraints } = propertyIn(model, path) as NavigationProperty;
  return [
    partner?.field,
    ...constraints.map(({ property, referenced }) => `${property.field}=${referenced.field}`),
  ];
}

const computedIn = (model: Model, name: string) =>
  [...typeIn(model, name).properties.values()]
    .filter((property) => 'computed' in property && property.computed)
    .map(({ field }) => field);

enum Tier {
  Basic = 'basic',
  Gold = 'gold',
}

abstract class Audited {
  @orm.PrimaryGeneratedColumn('uuid') uid!: string;
  @orm.CreateDateColumn() created!: Date;
  @orm.UpdateDateColumn() updated!: Date;
  @orm.DeleteDateColumn() deleted!: Date | null;
  @orm.VersionColumn() version!: number;
}

class Place {
  @orm.Column() id!: number;
  @orm.Column({ nullable: true }) city!: string;
}

@orm.Entity()
class Customer extends Audited {
  @orm.Column({ length: 40 }) name!: string;
  @orm.Column('text', { nullable: true }) @MaxLength(9) note!: string | null;
  @orm.Column('decimal', { precision: 10, scale: 2 }) credit!: string;
  @orm.Column('simple-enum', { enum: Tier }) tier!: Tier;
  @orm.Column({ select: false }) @Property() password!: string;
  @orm.Column(() => Place) home!: Place;
  @IsString() repeatedPassword!: string;
  @orm.OneToMany(() => Order, (order) => order.customer) orders!: Order[];
  @orm.OneToOne('Passport', 'holder') passport!: orm.Relation<Passport>;
}

@orm.Entity()
class Passport {
  @orm.PrimaryColumn() serial!: string;
  @orm.Column({ name: 'holder_ref', nullable: true }) holderRef!: string;
  @orm.OneToOne(() => Customer) @orm.JoinColumn({ name: 'holder_ref' }) holder!: Customer;
}

@orm.Entity()
class Order {
  @orm.PrimaryColumn() year!: number;
  @orm.PrimaryColumn('bigint') serial!: string;
  @orm.Column() customerUid!: string;
  @orm.ManyToOne(() => Customer, (customer) => customer.orders) customer!: Customer;
  @orm.ManyToMany(() => Label, (label) => label.orders) @orm.JoinTable() labels!: Promise<Label[]>;
}

@orm.Entity()
class Label {
  @orm.PrimaryGeneratedColumn() id!: number;
  @orm.Column() y!: number;
  @orm.Column() s!: string;
  @orm.ManyToMany(() => Order, (order) => order.labels) orders!: Order[];
  @orm.ManyToOne(() => Customer, { nullable: false }) author!: Customer;
  @orm.ManyToOne(() => Order)
  @orm.JoinColumn([
    { name: 's', referencedColumnName: 'serial' },
    { name: 'y', referencedColumnName: 'year' },
  ])
  first!: Order;
}

describe('a TypeORM entity', () => {
  const model = modelFor([Customer, Passport, Order, Label]);

  it('has its selected columns, inherited and embedded ones too, and nothing that is not stored', () => {
    expect(outlineOf(model, 'Customer')).toEqual({
      uid: 'Guid!',
      created: 'DateTimeOffset!',
      updated: 'DateTimeOffset!',
      deleted: 'DateTimeOffset',
      version: 'Int32!',
      name: 'String!',
      note: 'String',
      credit: 'Decimal!',
      tier: 'CustomerTier!',
      home: 'Place!',
      orders: '[Order]',
      passport: 'Passport',
    });
    expect(typeIn(model, 'Place').kind).toBe('complex');
  });

  it('has the facets of its columns', () => {
    expect(['name', 'note', 'credit'].map((name) => propertyIn(model, `Customer.${name}`))).toMatchObject([
      { maxLength: 40 },
      { maxLength: 9 },
      { precision: 10, scale: 2, reflectedType: String },
    ]);
    expect(computedIn(model, 'Customer')).toEqual(['uid', 'created', 'updated', 'deleted', 'version']);
    expect((typeIn(model, 'Order') as EntityType).key.map(({ field }) => field)).toEqual(['year', 'serial']);
  });

  it('has partners and constraints for relations of all four kinds', () => {
    expect(linkOf(model, 'Order.customer')).toEqual(['orders', 'customerUid=uid']);
    expect(linkOf(model, 'Customer.orders')).toEqual(['customer']);
    expect(linkOf(model, 'Passport.holder')).toEqual(['passport', 'holderRef=uid']);
    expect(linkOf(model, 'Customer.passport')).toEqual(['holder']);
    expect(linkOf(model, 'Order.labels')).toEqual(['orders']);
    expect(linkOf(model, 'Label.first')).toEqual([undefined, 'y=year', 's=serial']);
    expect(propertyIn(model, 'Order.labels')).toMatchObject({ isRelation: true, isCollection: true });
  });

  it('gives a join column the type that it refers to, and a relation the nullability of its columns', () => {
    expect(outlineOf(model, 'Order')).toMatchObject({ customerUid: 'Guid!', customer: 'Customer!' });
    expect(outlineOf(model, 'Label')).toMatchObject({ s: 'Int64!', author: 'Customer!' });
    expect(outlineOf(model, 'Passport')).toMatchObject({ holder: 'Customer' });
  });

  it('has no relation to a class with no entity set', () => {
    const alone = modelFor([Order]);
    expect(outlineOf(alone, 'Order')).toEqual({ year: 'Int32!', serial: 'Int64!', customerUid: 'Guid!' });
    expect([...alone.types.keys()]).toEqual(['Default.Order']);
  });

  it('shows a column that is not selected only if the builder asks for it', () => {
    const asked = modelOf(
      (builder) => builder.entitySet('C', Customer).entityType.property('password'),
      undefined,
      [typeormConvention()],
    );
    expect(outlineOf(asked, 'Customer')).toHaveProperty('password', 'String!');
  });

  it.each<[orm.ColumnOptions, string]>([
    [{ type: 'json' }, 'json'],
    [{ type: 'interval', array: true }, 'interval[]'],
  ])('stops start-up for the column %j, until it is typed or left out', (options, name) => {
    @orm.Entity()
    class Note {
      @orm.PrimaryColumn() id!: number;
      @orm.Column(options) @IsString() body!: unknown;
    }
    const build = (configure: (type: any) => unknown) =>
      modelOf((builder) => configure(builder.entitySet('Notes', Note).entityType), undefined, [
        typeormConvention(),
      ]);
    expect(() => modelFor([Note])).toThrow(
      `Note.body is a column of type '${name}', which has no EDM form. Give its type`,
    );
    expect(
      outlineOf(
        build((type) => type.ignore('body')),
        'Note',
      ),
    ).toEqual({ id: 'Int32!' });
    expect(
      outlineOf(
        build((type) => type.property('body', { type: ['Edm.String'] })),
        'Note',
      ),
    ).toHaveProperty('body', '[String]');
  });

  it('stops start-up for a key that lies partly in an embedded entity', () => {
    class Part {
      @orm.PrimaryColumn() part!: number;
    }
    @orm.Entity()
    class Split {
      @orm.PrimaryColumn() id!: number;
      @orm.Column(() => Part) rest!: Part;
    }
    expect(() => modelFor([Split])).toThrow('Split.rest cannot be part of a key');
  });
});

describe('inheritance in TypeORM', () => {
  it('makes derived types of the children in one table', () => {
    @orm.Entity()
    @orm.TableInheritance({ column: { type: 'varchar', name: 'kind' } })
    class Pet {
      @orm.PrimaryColumn() id!: number;
      @orm.Column() kind!: string;
    }
    @orm.ChildEntity()
    class Dog extends Pet {
      @orm.Column() tricks!: number;
    }
    const model = modelFor([Pet]);
    expect(typeIn(model, 'Pet').derivedTypes.map((type) => type.class)).toEqual([Dog]);
    expect(outlineOf(model, 'Dog')).toEqual({ id: 'Int32!', kind: 'String!', tricks: 'Int32' });
    expect(computedIn(model, 'Pet')).toEqual(['kind']);
  });

  it('keeps a subclass with its own table apart', () => {
    @orm.Entity()
    class Prospect extends Customer {}
    const model = modelFor([Customer, Prospect, Order]);
    expect(typeIn(model, 'Prospect').baseType).toBeUndefined();
    expect(linkOf(model, 'Prospect.orders')).toEqual([undefined]);
    expect(linkOf(model, 'Order.customer')).toEqual(['orders', 'customerUid=uid']);
  });
});

describe('other forms of entity', () => {
  it('a view takes its types from reflection', () => {
    @orm.ViewEntity({ expression: 'select 1' })
    class Total {
      @orm.ViewColumn() id!: number;
      @orm.ViewColumn() mean!: number;
    }
    expect(outlineOf(modelFor([Total]), 'Total')).toEqual({ id: 'Int32!', mean: 'Double' });
  });

  it('a tree has its parent and children as partners', () => {
    @orm.Entity()
    @orm.Tree('materialized-path')
    class Folder {
      @orm.PrimaryColumn() id!: number;
      @orm.TreeParent() parent!: Folder;
      @orm.TreeChildren() children!: Folder[];
    }
    expect(linkOf(modelFor([Folder]), 'Folder.parent')).toEqual(['children']);
  });

  it('an EntitySchema describes a class with no decorators', () => {
    class Author {}
    class Book {}
    class Size {}
    const size = new orm.EntitySchema<any>({
      name: 'Size',
      target: Size,
      columns: { pages: { type: Number } },
    });
    const schemas = [
      new orm.EntitySchema<any>({
        name: 'Author',
        target: Author,
        columns: {
          no: { type: 'int', primary: true, generated: true },
          added: { type: Date, createDate: true },
        },
        relations: {
          books: { type: 'one-to-many', target: 'Book', inverseSide: 'author' },
          agent: { type: 'many-to-one', target: 'Classless' },
        },
      }),
      new orm.EntitySchema<any>({
        name: 'Book',
        target: Book,
        columns: {
          isbn: { type: String, primary: true },
          by: { type: 'int', nullable: true },
          draft: { type: 'text', select: false },
        },
        relations: { author: { type: 'many-to-one', target: 'Author', joinColumn: { name: 'by' } } },
        embeddeds: { size: { schema: size } },
      }),
    ];
    const model = modelFor([Author, Book], [...schemas, 'dist/*.entity.js']);
    expect(outlineOf(model, 'Author')).toEqual({ no: 'Int32!', added: 'DateTimeOffset!', books: '[Book]' });
    expect(outlineOf(model, 'Book')).toEqual({
      isbn: 'String!',
      by: 'Int32',
      size: 'Size!',
      author: 'Author',
    });
    expect(linkOf(model, 'Book.author')).toEqual(['books', 'by=no']);
    expect(computedIn(model, 'Author')).toEqual(['no', 'added']);
  });
});

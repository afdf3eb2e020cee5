import {
  EntitySetController,
  EntityType,
  type ModelBuilder,
  ODataController,
  Property,
} from 'nestjs-versioned-odata';
import {
  Check,
  Column,
  Entity,
  type EntityManager,
  JoinColumn,
  JoinTable,
  ManyToMany,
  ManyToOne,
  OneToMany,
  OneToOne,
  PrimaryColumn,
  PrimaryGeneratedColumn,
  type Relation,
  VersionColumn,
} from 'typeorm';
import { ALL } from './writable-app.js';

// One relation of each kind, for the tests of writes.

@Entity()
@EntityType({ etag: true })
export class Customer {
  @PrimaryColumn({ type: 'varchar', length: 10 }) id!: string;
  @Column({ type: 'varchar', length: 20 }) name!: string;
  @Column({ type: 'varchar', length: 20, nullable: true }) city!: string | null;
  @OneToMany(() => Order, (order) => order.customer) orders!: Order[];
  @OneToOne(() => Card, (card) => card.holder) card!: Relation<Card> | null;
}

/** Its foreign key has no property. */
@Entity()
export class Card {
  @PrimaryGeneratedColumn() id!: number;
  @Column('int') points!: number;
  @OneToOne(() => Customer, (customer) => customer.card) @JoinColumn() holder!: Relation<Customer> | null;
}

@Entity()
export class Tag {
  @PrimaryGeneratedColumn() id!: number;
  @Column({ type: 'varchar', length: 20 }) label!: string;
  @ManyToMany(() => Book, (book) => book.tags) books!: Book[];
}

@Entity()
@Check('stock >= 0')
@EntityType({ alternateKeys: ['isbn'] })
export class Book {
  @PrimaryGeneratedColumn() id!: number;
  @Column({ type: 'varchar', length: 40 }) title!: string;
  @Column({ type: 'varchar', length: 13, nullable: true, unique: true }) isbn!: string | null;
  @Column({ type: 'varchar', length: 10, nullable: true }) @Property({ immutable: true }) serial!:
    string | null;
  @Column({ type: 'int', default: 5 }) stock!: number;
  @VersionColumn() version!: number;
  @ManyToMany(() => Tag, (tag) => tag.books) @JoinTable() tags!: Tag[];
}

@Entity('orders')
export class Order {
  @PrimaryGeneratedColumn() id!: number;
  @Column({ type: 'varchar', length: 20, nullable: true }) note!: string | null;
  @Column({ type: 'varchar', length: 10, nullable: true }) customerId!: string | null;
  @ManyToOne(() => Customer, (customer) => customer.orders) customer!: Relation<Customer> | null;
  @OneToMany(() => Line, (line) => line.order) lines!: Line[];
}

@Entity()
export class Line {
  @PrimaryColumn('int') orderId!: number;
  @PrimaryColumn('int') bookId!: number;
  @Column('int') quantity!: number;
  @ManyToOne(() => Order, (order) => order.lines, { nullable: false }) order!: Relation<Order>;
  @ManyToOne(() => Book, { nullable: false }) book!: Relation<Book>;
}

const SETS = { Customers: Customer, Cards: Card, Tags: Tag, Books: Book, Orders: Order, Lines: Line };

export const BOOKSHOP = {
  entities: Object.values(SETS),
  model(builder: ModelBuilder) {
    for (const [name, entity] of Object.entries(SETS)) builder.entitySet<object>(name, entity);
  },
  controllers: writable(),
  async seed(manager: EntityManager) {
    await manager.insert(Customer, [
      { id: 'ann', name: 'Ann', city: 'Oslo' },
      { id: 'bob', name: 'Bob', city: 'Rome' },
    ]);
    await manager.insert(Card, { points: 10, holder: { id: 'ann' } });
    await manager.insert(Tag, [{ label: 'new' }, { label: 'old' }]);
    await manager.insert(Book, [
      { title: 'Emma', isbn: '111', serial: 'S1', stock: 1 },
      { title: 'Ulysses', isbn: '222', stock: 2 },
      { title: 'Walden', isbn: '333', stock: 3 },
    ]);
    await manager.createQueryBuilder().relation(Book, 'tags').of(1).add(1);
    await manager.insert(Order, [
      { note: 'first', customerId: 'ann' },
      { note: 'second', customerId: 'ann' },
      { note: 'third', customerId: 'bob' },
    ]);
    await manager.insert(Line, [
      { orderId: 1, bookId: 1, quantity: 1 },
      { orderId: 1, bookId: 2, quantity: 2 },
    ]);
  },
};

/** Controllers that allow everything, for all sets but those named. */
export function writable(...except: (keyof typeof SETS)[]) {
  return Object.entries(SETS).flatMap(([name, entity]) => {
    if (except.some((other) => other === name)) return [];
    @ODataController(name)
    class Controller extends EntitySetController(entity, ALL) {}
    return [Object.defineProperty(Controller, 'name', { value: `${name}Controller` })];
  });
}

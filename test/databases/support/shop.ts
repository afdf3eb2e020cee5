import {
  Column,
  DeleteDateColumn,
  Entity,
  JoinTable,
  ManyToMany,
  ManyToOne,
  OneToMany,
  PrimaryColumn,
} from 'typeorm';
import type { TestDatabase } from './databases.js';

@Entity('customer')
export class Customer {
  @PrimaryColumn('int') id!: number;
  @Column('varchar') name!: string;
  @Column('varchar') tenant!: string;
  @Column('int', { nullable: true }) credit!: number;
  @DeleteDateColumn({ select: false }) deletedAt!: Date;
  @OneToMany(() => Sale, (sale) => sale.customer) sales!: object[];
}

@Entity('sale')
export class Sale {
  @PrimaryColumn('int') id!: number;
  @Column('int') amount!: number;
  @ManyToOne(() => Customer, (customer) => customer.sales) customer!: object;
  @ManyToMany(() => Label) @JoinTable({ name: 'labelling' }) labels!: object[];
}

@Entity('label', { orderBy: { text: 'DESC' } })
export class Label {
  @PrimaryColumn('int') id!: number;
  @Column('varchar') text!: string;
}

export const SHOP = { Customers: Customer, Sales: Sale, Labels: Label };

export async function fillShop(database: TestDatabase): Promise<void> {
  const table = (name: string, columns: string[], rows: unknown[][]) =>
    database.insert(
      name,
      rows.map((row) => Object.fromEntries(columns.map((column, at) => [column, row[at]]))),
    );
  await table(
    'customer',
    ['id', 'name', 'tenant', 'credit', 'deletedAt'],
    [
      [1, 'dora', 'a', 10, null],
      [2, 'carl', 'a', null, null],
      [3, 'bert', 'b', 30, null],
      [4, 'anna', 'c', 20, null],
      [5, 'gone', 'a', 50, '2024-01-01 00:00:00'],
    ],
  );
  await table(
    'sale',
    ['id', 'amount', 'customerId'],
    [
      [1, 5, 1],
      [2, 70, 1],
      [3, 60, 1],
      [4, 90, 2],
      [5, 8, 3],
      [6, 80, 3],
      [7, 1, 5],
      [8, 2, null],
    ],
  );
  await table(
    'label',
    ['id', 'text'],
    [
      [1, 'b'],
      [2, 'c'],
      [3, 'a'],
    ],
  );
  await table(
    'labelling',
    ['saleId', 'labelId'],
    [
      [1, 1],
      [1, 2],
      [1, 3],
      [2, 3],
    ],
  );
}

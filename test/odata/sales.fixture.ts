import {
  Column,
  DataSource,
  Entity,
  JoinColumn,
  ManyToOne,
  OneToMany,
  PrimaryColumn,
  type Relation,
} from 'typeorm';
import type { ModelBuilder } from 'nestjs-versioned-odata';

@Entity()
export class Customer {
  @PrimaryColumn() id!: number;
  @Column() name!: string;
  @Column({ select: false }) password!: string;
  @OneToMany(() => Order, (order) => order.customer) orders!: Order[];
}

@Entity('orders')
export class Order {
  @PrimaryColumn() id!: number;
  @Column() tenant!: string;
  @Column() amount!: number;
  @Column() customerId!: number;
  @ManyToOne(() => Customer, (customer) => customer.orders)
  @JoinColumn({ name: 'customerId' })
  customer!: Relation<Customer>;
  @OneToMany(() => Line, (line) => line.order) lines!: Line[];
}

@Entity()
export class Line {
  @PrimaryColumn() id!: number;
  @ManyToOne(() => Order, (order) => order.lines) order!: Relation<Order>;
}

export const ENTITIES = [Customer, Order, Line];

export function salesModel(builder: ModelBuilder): void {
  builder.entitySet('Customers', Customer);
  builder.entitySet('Orders', Order);
  builder.entitySet('Lines', Line);
}

/** A SQLite database that keeps the statements it is sent. */
export function salesDatabase() {
  const statements: { sql: string; parameters: unknown[] }[] = [];
  const ignore = () => undefined;
  const logger = {
    logQuery: (sql: string, parameters: any = []) => void statements.push({ sql, parameters }),
    ...{
      logQueryError: ignore,
      logQuerySlow: ignore,
      logSchemaBuild: ignore,
      logMigration: ignore,
      log: ignore,
    },
  };
  const dataSource = new DataSource({
    type: 'better-sqlite3',
    database: ':memory:',
    entities: ENTITIES,
    synchronize: true,
    logger,
  });

  /** Customer 1 has orders 1 (tenant a) and 2 (tenant b), customer 2 has order 3 (tenant b). Each order has a line. */
  async function open(names = ['Ada', 'Bo']) {
    const { manager } = await dataSource.initialize();
    await manager.insert(
      Customer,
      names.map((name, i) => ({ id: i + 1, name, password: 'secret' })),
    );
    await manager.insert(Order, [
      { id: 1, tenant: 'a', amount: 10, customerId: 1 },
      { id: 2, tenant: 'b', amount: 900, customerId: 1 },
      { id: 3, tenant: 'b', amount: 30, customerId: 2 },
    ]);
    await manager.insert(
      Line,
      [1, 2, 3].map((id) => ({ id, order: { id } })),
    );
  }
  return { dataSource, statements, open };
}

import { Injectable } from '@nestjs/common';
import type { Changes, ChangeTracker } from 'nestjs-versioned-odata';
import {
  DataSource,
  type EntitySubscriberInterface,
  type InsertEvent,
  MoreThan,
  type RemoveEvent,
  type UpdateEvent,
} from 'typeorm';
import { Product, ProductChange } from './entities/index.js';

/** Logs each change in the transaction that makes it, so that one which is rolled back leaves no entry. */
@Injectable()
export class ProductChanges implements EntitySubscriberInterface<Product>, ChangeTracker<Product> {
  constructor(private readonly dataSource: DataSource) {
    dataSource.subscribers.push(this);
  }

  listenTo(): typeof Product {
    return Product;
  }

  async afterInsert({ manager, entity }: InsertEvent<Product>): Promise<void> {
    await manager.insert(ProductChange, { productId: entity.ID, isDeletion: false });
  }

  async afterUpdate({ manager, databaseEntity }: UpdateEvent<Product>): Promise<void> {
    await manager.insert(ProductChange, { productId: databaseEntity.ID, isDeletion: false });
  }

  async afterRemove({ manager, databaseEntity }: RemoveEvent<Product>): Promise<void> {
    await manager.insert(ProductChange, { productId: databaseEntity.ID, isDeletion: true });
  }

  async position(): Promise<string> {
    return String((await this.dataSource.manager.maximum(ProductChange, 'sequence')) ?? 0);
  }

  async changesSince(position: string): Promise<Changes<Product> | undefined> {
    const { manager } = this.dataSource;
    const sequence = Number(position);
    // A reseed empties the log.
    if (!(await manager.existsBy(ProductChange, { sequence }))) return undefined;
    const log = await manager.findBy(ProductChange, { sequence: MoreThan(sequence) });
    const keys = (deleted: boolean): Partial<Product>[] =>
      log.filter(({ isDeletion }) => isDeletion === deleted).map(({ productId }) => ({ ID: productId }));
    return { changed: keys(false), deleted: keys(true) };
  }
}

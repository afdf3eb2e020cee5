import { BadRequestException, Body, Param } from '@nestjs/common';
import {
  EnableQuery,
  EntitySetController,
  ODataAction,
  ODataController,
  ODataEntity,
  ODataFunction,
  ODataTransaction,
  TrackChanges,
} from 'nestjs-versioned-odata';
import { DataSource, type EntityManager, type SelectQueryBuilder } from 'typeorm';
import { Product, ProductStatus } from '../entities/index.js';
import { ProductChanges } from '../product-changes.js';
import { WRITABLE } from './sets.controller.js';

const DOUBLE = 'Edm.Double';

/** A Double may be INF or NaN, which is no price. */
function asPrice(value: number): number {
  if (Number.isFinite(value)) return value;
  throw new BadRequestException('The price would not be a finite number.');
}

export const lessPercent = (price: number, percentage: number): number =>
  asPrice(price * (1 - percentage / 100));

/** The set, and the operations that are bound to it. */
@ODataController('Products')
@TrackChanges(ProductChanges)
export class ProductsController extends EntitySetController(Product, {
  ...WRITABLE,
  decorators: { read: [EnableQuery({ searchProperties: ['Name', 'ShippingAddress/City'] })] },
}) {
  constructor(private readonly dataSource: DataSource) {
    super();
  }

  @ODataFunction({ boundTo: Product, parameters: { taxRate: DOUBLE }, returns: DOUBLE })
  GetTotalPrice(@ODataEntity() { Price }: Product, @Param('taxRate') taxRate: number): number {
    return Price * (1 + taxRate);
  }

  @ODataFunction({ boundTo: Product, parameters: { discount: DOUBLE }, returns: DOUBLE })
  @ODataFunction({ boundTo: Product, parameters: { discount: DOUBLE, tax: DOUBLE }, returns: DOUBLE })
  CalculatePrice(
    @ODataEntity() { Price }: Product,
    @Param('discount') discount: number,
    @Param('tax') tax?: number,
  ): number {
    return lessPercent(Price, discount) * (1 + (tax ?? 0) / 100);
  }

  @ODataFunction({ boundTo: Product, parameters: { format: 'Edm.String' }, returns: 'Edm.String' })
  GetInfo(@ODataEntity() { Name, Price }: Product, @Param('format') format: string): string {
    return `Product: ${Name} (Price: ${Price.toFixed(2)}) in ${format} format`;
  }

  @ODataFunction({ boundTo: Product, returns: () => [Product] })
  @EnableQuery()
  GetRelatedProducts(@ODataEntity() { ID, CategoryID }: Product): SelectQueryBuilder<Product> {
    return this.dataSource
      .createQueryBuilder(Product, 'other')
      .where('other.CategoryID = :CategoryID AND other.ID <> :ID', { ID, CategoryID })
      .orderBy('other.ID')
      .limit(5);
  }

  @ODataFunction({ boundTo: [Product], returns: DOUBLE })
  GetAveragePrice(@ODataEntity() products: Product[]): number {
    return products.reduce((sum, { Price }) => sum + Price, 0) / Math.max(products.length, 1);
  }

  @ODataAction({ boundTo: Product, parameters: { percentage: DOUBLE }, returns: () => Product })
  @EnableQuery()
  ApplyDiscount(
    @ODataEntity() product: Product,
    @Body('percentage') percentage: number,
    @ODataTransaction() manager: EntityManager,
  ): Promise<Product> {
    product.Price = lessPercent(product.Price, percentage);
    return manager.save(product);
  }

  @ODataAction({ boundTo: Product, parameters: { percentage: DOUBLE }, returns: DOUBLE })
  CalculateDiscount(@ODataEntity() { Price }: Product, @Body('percentage') percentage: number): number {
    return lessPercent(Price, percentage);
  }

  @ODataAction({ boundTo: Product, parameters: { amount: DOUBLE } })
  async IncreasePrice(
    @ODataEntity() product: Product,
    @Body('amount') amount: number,
    @ODataTransaction() manager: EntityManager,
  ): Promise<void> {
    product.Price = asPrice(product.Price + amount);
    await manager.save(product);
  }

  @ODataAction({ boundTo: Product })
  async Activate(@ODataEntity() product: Product, @ODataTransaction() manager: EntityManager): Promise<void> {
    product.Status = (product.Status | ProductStatus.InStock) & ~ProductStatus.Discontinued;
    await manager.save(product);
  }

  @ODataAction({ boundTo: [Product] })
  MarkAllAsReviewed(): void {
    // It shows an action on a collection, and has no effect.
  }
}

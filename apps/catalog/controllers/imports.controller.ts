import { BadRequestException, Body, Param } from '@nestjs/common';
import {
  EnableQuery,
  ODataAction,
  ODataController,
  ODataFunction,
  ODataTransaction,
  Property,
} from 'nestjs-versioned-odata';
import { DataSource, type EntityManager, MoreThanOrEqual, type SelectQueryBuilder } from 'typeorm';
import { Product } from '../entities/index.js';
import { PRODUCTS } from '../seed/products.js';
import { seed } from '../seed/seed.js';
import { lessPercent } from './products.controller.js';

const INT64 = 'Edm.Int64';
const DOUBLE = 'Edm.Double';
const TEXT = 'Edm.String';

class ProductStats {
  @Property({ type: INT64 }) totalProducts!: number;
  @Property() averagePrice!: number;
  @Property() maxPrice!: number;
  @Property() minPrice!: number;
}

class PriceReset {
  @Property() message!: string;
  @Property({ type: 'Edm.Int32' }) updatedCount!: number;
}

/** The unbound operations, each of which is at the service root. */
@ODataController()
export class ImportsController {
  constructor(private readonly dataSource: DataSource) {}

  @ODataFunction({ returns: () => [Product] })
  @ODataFunction({ parameters: { count: INT64 }, returns: () => [Product] })
  @ODataFunction({ parameters: { count: INT64, category: TEXT }, returns: () => [Product] })
  @EnableQuery()
  GetTopProducts(
    @Param('count') count?: number,
    @Param('category') category?: string,
  ): SelectQueryBuilder<Product> | [] {
    if (count !== undefined && count <= 0) return [];
    const top = this.products()
      .orderBy('product.Price', 'DESC')
      .addOrderBy('product.ID')
      .limit(count ?? 10);
    return category === undefined
      ? top
      : top.innerJoin('product.Category', 'c', 'c.Name = :category', { category });
  }

  @ODataFunction({ parameters: { name: TEXT, maxPrice: DOUBLE }, returns: () => [Product] })
  @EnableQuery()
  FindProducts(
    @Param('name') name: string,
    @Param('maxPrice') maxPrice: number,
  ): SelectQueryBuilder<Product> {
    return this.products().where('instr(product.Name, :name) > 0 AND product.Price <= :maxPrice', {
      name,
      maxPrice,
    });
  }

  @ODataFunction({ returns: () => ProductStats })
  @EnableQuery()
  GetProductStats(): Promise<ProductStats | undefined> {
    return this.products()
      .select('count(*)', 'totalProducts')
      .addSelect('avg(product.Price)', 'averagePrice')
      .addSelect('max(product.Price)', 'maxPrice')
      .addSelect('min(product.Price)', 'minPrice')
      .getRawOne<ProductStats>();
  }

  @ODataFunction({ name: 'Calculate', parameters: { value: INT64 }, returns: INT64 })
  double(@Param('value') value: bigint): bigint {
    return asInt64(value * 2n);
  }

  @ODataFunction({ name: 'Calculate', parameters: { a: INT64, b: INT64 }, returns: INT64 })
  add(@Param('a') a: bigint, @Param('b') b: bigint): bigint {
    return asInt64(a + b);
  }

  @ODataFunction({ name: 'Convert', parameters: { input: TEXT }, returns: TEXT })
  convertText(@Param('input') input: string): string {
    return `String: ${input}`;
  }

  @ODataFunction({ name: 'Convert', parameters: { number: INT64 }, returns: TEXT })
  convertNumber(@Param('number') number: bigint): string {
    return `Number: ${number}`;
  }

  @ODataAction({ parameters: { percentage: DOUBLE, minPrice: { type: DOUBLE, nullable: true } } })
  async Process(
    @Body() { percentage, minPrice }: { percentage: number; minPrice: number | null },
    @ODataTransaction() manager: EntityManager,
  ): Promise<void> {
    const products = await manager.findBy(
      Product,
      minPrice === null ? {} : { Price: MoreThanOrEqual(minPrice) },
    );
    for (const product of products) product.Price = lessPercent(product.Price, percentage);
    await manager.save(products);
  }

  @ODataAction({ returns: () => PriceReset })
  async ResetAllPrices(@ODataTransaction() manager: EntityManager): Promise<PriceReset> {
    const prices = new Map(PRODUCTS.map(({ ID, Price }) => [ID, Price]));
    const products = (await manager.find(Product)).filter(({ ID }) => prices.has(ID));
    await manager.save(products.map((product) => Object.assign(product, { Price: prices.get(product.ID) })));
    return { message: 'The seed products have their seed prices.', updatedCount: products.length };
  }

  @ODataAction()
  ResetProducts(): void {
    // It shows an action with no parameters and no result, and has no effect.
  }

  @ODataAction({ returns: 'Edm.Boolean' })
  async Reseed(@ODataTransaction() manager: EntityManager): Promise<boolean> {
    await seed(manager);
    return true;
  }

  private products(): SelectQueryBuilder<Product> {
    return this.dataSource.createQueryBuilder(Product, 'product');
  }
}

function asInt64(value: bigint): bigint {
  if (BigInt.asIntN(64, value) === value) return value;
  throw new BadRequestException('The result is too large for an Int64.');
}

import { Inject, Injectable, Module, NotFoundException, Scope } from '@nestjs/common';
import { REQUEST } from '@nestjs/core';
import {
  EnableQuery,
  Key,
  ODataController,
  type ODataServiceOptions,
  Property,
} from 'nestjs-versioned-odata';

class Product {
  @Key() id!: number;
  @Property() name!: string;
}

const DATABASES = new Map<string, Product[]>([
  [
    'north',
    [
      { id: 1, name: 'Herring' },
      { id: 2, name: 'Rye Bread' },
    ],
  ],
  ['south', [{ id: 1, name: 'Olives' }]],
]);

@Injectable({ scope: Scope.REQUEST })
class TenantProducts {
  constructor(@Inject(REQUEST) private readonly request: { params: { database: string } }) {}

  all(): Product[] {
    const products = DATABASES.get(this.request.params.database);
    if (!products) throw new NotFoundException('There is no such database. Try north or south.');
    return products;
  }
}

@ODataController()
class ProductsController {
  constructor(private readonly products: TenantProducts) {}

  @EnableQuery()
  get(): Product[] {
    return this.products.all();
  }
}

export const TENANT_SERVICE: ODataServiceOptions = {
  routePrefix: '{database}',
  model: (builder) => builder.entitySet('Products', Product),
};

/** A service root for each tenant. */
@Module({ controllers: [ProductsController], providers: [TenantProducts] })
export class TenantsModule {}

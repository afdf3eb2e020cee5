import { Body, Module, type Type } from '@nestjs/common';
import {
  AddedIn,
  EnableQuery,
  type ModelBuilder,
  Key,
  Navigation,
  ODataAction,
  ODataController,
  ODataFunction,
  ODataModule,
  ODataRoute,
  Property,
  type QuerySettings,
} from 'nestjs-versioned-odata';

type Decorators = PropertyDecorator[];

/** What a team might change between two commits. */
export interface Shop {
  versions?: string[];
  /** In place of `versions`. */
  versioning?: object;
  service?: object;
  namespace?: string;
  makerFields?: Shop['fields'];
  patches?: true;
  fields?: Record<string, Decorators | undefined>;
  colours?: object;
  query?: QuerySettings;
  newQuery?: QuerySettings;
  parameters?: object;
  returns?: string;
  without?: 'Makers' | 'post' | 'Rate';
  model?: (builder: ModelBuilder, product: Type<any>, maker: Type<any>) => unknown;
}

export const text = (options: object = {}) => Property({ type: 'Edm.String', nullable: false, ...options });

export function shop({
  versions = ['1.0'],
  colours = { Red: 0, Blue: 1 },
  without,
  ...changes
}: Shop = {}): Type {
  class Maker {
    @Key() id!: number;
  }
  class Product {
    @Key() id!: number;
  }
  const fields: Shop['fields'] = {
    name: [text({ maxLength: 40 })],
    note: [text({ nullable: true })],
    colour: [Property({ enum: colours, enumName: 'Colour' })],
    maker: without === 'Makers' ? undefined : [Navigation(() => Maker)],
    ...changes.fields,
  };
  for (const [field, decorators] of Object.entries(fields))
    for (const decorate of decorators ?? []) decorate(Product.prototype, field);
  for (const [field, decorators] of Object.entries(changes.makerFields ?? {}))
    for (const decorate of decorators ?? []) decorate(Maker.prototype, field);
  const unless = (name: string, decorator: MethodDecorator): MethodDecorator =>
    without === name ? () => undefined : decorator;

  @ODataController('Products')
  class ProductsController {
    @EnableQuery(changes.query) get() {
      return [];
    }
    @unless('post', ODataRoute()) post(@Body() product: object) {
      return product;
    }
    @(changes.patches ? ODataRoute() : () => undefined) patch() {}
    @ODataFunction({
      boundTo: [Product],
      parameters: (changes.parameters ?? { count: 'Edm.Int32' }) as never,
      returns: (changes.returns ?? 'Edm.Int32') as never,
    })
    Stock() {
      return 1;
    }
    @unless('Rate', ODataAction({ boundTo: Product })) Rate() {}
  }

  @ODataController('Products')
  class Products2Controller {
    @EnableQuery(changes.newQuery) @AddedIn('2.0') get() {
      return [];
    }
  }

  @ODataController('Makers')
  class MakersController {
    @EnableQuery() get() {
      return [];
    }
  }

  function model(builder: ModelBuilder) {
    builder.entitySet('Products', Product);
    if (without !== 'Makers') builder.entitySet('Makers', Maker);
    changes.model?.(builder, Product, Maker);
  }

  @Module({
    imports: [
      ODataModule.forRoot({
        versioning: 'versioning' in changes ? changes.versioning : { versions },
        services: [{ routePrefix: 'odata', namespace: changes.namespace, model, ...changes.service }],
      }),
    ],
    controllers: [
      ProductsController,
      ...(without === 'Makers' ? [] : [MakersController]),
      ...(changes.newQuery ? [Products2Controller] : []),
    ],
  })
  class AppModule {}
  return AppModule;
}

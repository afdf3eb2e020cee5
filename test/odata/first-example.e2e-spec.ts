import { Body, Injectable, Module, Param } from '@nestjs/common';
import {
  AddedIn,
  Delta,
  EnableQuery,
  Key,
  MapToApiVersion,
  Navigation,
  ODataController,
  ODataModule,
  ODataRoute,
  Property,
  RenamedIn,
} from 'nestjs-versioned-odata';
import { useApp } from '../support/test-app.js';

class Review {
  @Key() id!: number;
  @Property() stars!: number;
}

class Product {
  @Key() id!: number;
  @Property({ maxLength: 40 }) @RenamedIn('2.0', { to: 'title' }) name!: string;
  @Property({ type: 'Edm.Decimal', precision: 10, scale: 2 }) price!: number;
  @Property() @AddedIn('2.0') sku?: string;
  @Navigation(() => [Review]) reviews!: Review[];
}

@Injectable()
class ProductStore {
  all(): Product[] {
    return Array.from({ length: 250 }, (_, i) => ({
      id: i + 1,
      name: `Product ${i + 1}`,
      price: (i + 1) / 4,
      sku: i === 0 ? undefined : `S${i + 1}`,
      reviews:
        i === 1
          ? [
              { id: 1, stars: 3 },
              { id: 2, stars: 5 },
            ]
          : [],
    }));
  }

  update(id: number, changes: Partial<Product>): Product {
    return { ...this.all()[id - 1]!, ...changes };
  }
}

@ODataController('Products')
class ProductsController {
  constructor(private readonly products: ProductStore) {}

  @EnableQuery({ pageSize: 100 })
  get() {
    return this.products.all();
  }

  @ODataRoute('({key})')
  @MapToApiVersion('2.0')
  patch(@Param('key') key: number, @Body() delta: Delta<Product>) {
    return this.products.update(key, delta.changes);
  }
}

@Module({
  imports: [
    ODataModule.forRoot({
      versioning: { versions: ['1.0', '2.0'], reportApiVersions: true },
      services: [
        {
          routePrefix: 'odata',
          model: (builder) => {
            builder.entitySet('Products', Product);
            builder.entitySet('Reviews', Review);
          },
        },
      ],
    }),
  ],
  controllers: [ProductsController],
  providers: [ProductStore],
})
class AppModule {}

describe('one controller over an array, in two versions', () => {
  const app = useApp(AppModule);
  const context = (fragment: string) => `${app().origin}/odata/$metadata${fragment}`;

  it("shows each version's own properties", async () => {
    const entity = { '@odata.context': context('#Products/$entity'), id: 1, price: 0.25 };
    expect(await app().get('/odata/Products(1)?api-version=1.0')).toEqual({ ...entity, name: 'Product 1' });
    expect(await app().get('/odata/Products(1)?api-version=2.0')).toEqual({
      ...entity,
      title: 'Product 1',
      sku: null,
    });
  });

  it('knows a property only by the name that the version gives it', async () => {
    expect(
      (await app().get("/odata/Products?api-version=2.0&$filter=title eq 'Product 7'")).value,
    ).toMatchObject([{ id: 7 }]);
    for (const query of [
      '2.0&$filter=name eq null',
      '1.0&$orderby=title',
      '1.0&$select=sku',
      '1.0&$filter=sku eq null',
    ]) {
      expect((await app().send(`/odata/Products?api-version=${query}`)).json.error.code).toBe(
        'UnknownProperty',
      );
    }
    expect((await app().send('/odata/Products(2)/sku?api-version=1.0')).status).toBe(404);
  });

  it('describes each version in its own $metadata', async () => {
    const [v1, v2] = [
      await app().send('/odata/$metadata'),
      await app().send('/odata/$metadata?api-version=2.0'),
    ];
    expect(v1.headers['content-type']).toBe('application/xml;charset=utf-8');
    expect(v1.text).toContain('<Property Name="name" Type="Edm.String" MaxLength="40"');
    expect(v1.text).not.toContain('sku');
    expect(v2.text).toContain('<Property Name="title"');
    expect(await app().get('/odata')).toEqual({
      '@odata.context': context(''),
      value: ['Products', 'Reviews'].map((name) => ({ name, kind: 'EntitySet', url: name })),
    });
  });

  it('filters, sorts, counts, selects and expands', async () => {
    const query =
      '$filter=reviews/any(r:r/stars gt 4) or price ge 62.25&$orderby=price desc&$skip=1&$count=true&$select=id';
    expect(
      await app().get(`/odata/Products?api-version=1.0&${query}&$expand=reviews($orderby=stars desc;$top=1)`),
    ).toEqual({
      '@odata.context': context('#Products(id,reviews)'),
      '@odata.count': 3,
      value: [
        { id: 249, reviews: [] },
        { id: 2, reviews: [{ id: 2, stars: 5 }] },
      ],
    });
  });

  it('pages, with next links that keep the version', async () => {
    const titles: string[] = [];
    let pages = 0;
    for (let next = '/odata/Products?api-version=2.0'; next; pages++) {
      const page = await app().get(next);
      titles.push(...page.value.map((product: any) => product.title));
      next = page['@odata.nextLink'];
    }
    expect(pages).toBe(3);
    expect(titles).toEqual(Array.from({ length: 250 }, (_, i) => `Product ${i + 1}`));
  });

  it('reports its versions, and needs one', async () => {
    const { status, json, headers } = await app().send('/odata/Products');
    expect([status, json.error.code, headers['api-supported-versions']]).toEqual([
      400,
      'ApiVersionUnspecified',
      '1.0, 2.0',
    ]);
  });

  it('has the write route in 2.0 only', async () => {
    const patch = (version: string) =>
      app().send(`/odata/Products(1)?api-version=${version}`, { method: 'PATCH', body: { title: 'Tea' } });
    expect(await patch('1.0')).toMatchObject({ status: 405, headers: { allow: 'GET' } });
    expect(await patch('2.0')).toMatchObject({ status: 200, json: { id: 1, title: 'Tea', price: 0.25 } });
  });

  it('does not serve a set that has no controller', async () => {
    expect((await app().send('/odata/Reviews?api-version=1.0')).json.error).toEqual({
      code: 'ResourceNotFound',
      message: "No handler serves the path 'Reviews'.",
    });
  });
});

import {
  Controller,
  Get,
  Inject,
  Injectable,
  Module,
  Param,
  Scope,
  type Type,
  VersioningType,
} from '@nestjs/common';
import { REQUEST } from '@nestjs/core';
import {
  AddedIn,
  ApiVersion,
  type ApiVersionId,
  type ApiVersioningOptions,
  ApiVersionNeutral,
  ApiVersionReaders,
  EnableQuery,
  EntitySetController,
  MapToApiVersion,
  type ModelBuilder,
  type ModelConfiguration,
  ODataController,
  ODataModule,
  ODataRoute,
  RemovedIn,
  RequestedApiVersion,
} from 'nestjs-versioned-odata';
import { typeormData } from 'nestjs-versioned-odata/typeorm';
import { type Sent, TestApp, useApp } from '../support/test-app.js';
import { sendOnce } from '../versioning/versioned-app.fixture.js';
import { Customer, ENTITIES, salesDatabase, salesModel } from './sales.fixture.js';
import { idsOf, MAKERS, Product, PRODUCTS, Review, REVIEWS, shop, shopModel } from './shop.fixture.js';

@ODataController()
class ProductsController {
  @EnableQuery({ pageSize: 2 })
  get() {
    return PRODUCTS;
  }
}

describe('carry-forward', () => {
  @ODataController()
  @RemovedIn('3.0')
  class MakersController {
    @EnableQuery()
    get() {
      return MAKERS;
    }
  }
  @ODataController()
  class ReviewsController {
    @EnableQuery()
    get() {
      return REVIEWS;
    }

    @EnableQuery()
    @AddedIn('2.0')
    getV2(@RequestedApiVersion() version: ApiVersionId) {
      return REVIEWS.slice(0, version.atLeast('3.0') ? 1 : 2);
    }
  }
  const controllers = [ProductsController, MakersController, ReviewsController];

  it('serves a new version for one more entry in the list', async () => {
    const [before, after] = [
      await TestApp.start(shop(controllers, { versioning: { versions: ['1.0', '2.0'] } })),
      await TestApp.start(shop(controllers, { versioning: { versions: ['1.0', '2.0', '3.0'] } })),
    ];
    const statusOf = async (app: TestApp, set: string) =>
      (await app.send(`/odata/${set}?api-version=3.0`)).status;
    const reviews = await Promise.all([1, 2, 3].map((n) => after.get(`/odata/Reviews?api-version=${n}`)));
    const statuses = [
      await statusOf(before, 'Products'),
      await statusOf(after, 'Products'),
      await statusOf(after, 'Makers'),
    ];
    await Promise.all([before.close(), after.close()]);
    expect(statuses).toEqual([400, 200, 400]);
    expect(reviews.map(idsOf)).toEqual([[1, 2, 3], [1, 2], [1]]);
  });

  describe('with handlers that are retired or yet to come', () => {
    @ODataController('Reviews')
    @AddedIn('9.0')
    class DraftsController {
      @Get()
      @EnableQuery()
      get() {
        return [];
      }
    }
    const app = useApp(shop([...controllers, DraftsController], { versioning: { versions: ['3.0'] } }));

    it('starts, and gives them no route', async () => {
      const answers = await Promise.all(
        ['/odata/Reviews', '/odata/Makers', '/'].map((path) => app().send(`${path}?api-version=3`)),
      );
      expect(answers.map(({ status }) => status)).toEqual([200, 404, 404]);
      expect(idsOf(answers[0]!.json)).toEqual([1]);
    });
  });
});

describe('the outcome of an OData request', () => {
  @ODataController()
  @ApiVersion('1.0')
  class MakersController {
    @EnableQuery()
    get() {
      return MAKERS;
    }
  }
  const { urlSegment, mediaTypeParameter, mediaType } = ApiVersionReaders;
  const inPath = { reader: urlSegment() };
  const byParameter = { reader: mediaTypeParameter() };
  const byTemplate = { reader: mediaType({ templates: ['application/vnd.acme.v{version}+json'] }) };
  const accepting = (accept: string): Sent => ({ headers: { accept } });
  const posting = (type: string): Sent => ({
    method: 'POST',
    headers: { 'content-type': type },
    body: '$top=1',
  });

  it.each<[ApiVersioningOptions, string, Sent, string]>([
    [{}, '/odata/Nothing', {}, '404 ResourceNotFound'],
    [{}, '/odata/Makers', {}, '400 ApiVersionUnspecified'],
    [{}, '/odata/Makers?api-version=x', {}, '400 InvalidApiVersion'],
    [{}, '/v1/Makers?api-version=2', {}, '400 AmbiguousApiVersion'],
    [
      { unsupportedApiVersionStatusCode: 501 },
      '/odata/Makers?api-version=2',
      {},
      '501 UnsupportedApiVersion',
    ],
    [{}, '/v2/Makers', {}, '404 UnsupportedApiVersion'],
    [inPath, '/vx/Makers', {}, '404 InvalidApiVersion'],
    [byParameter, '/odata/Makers', accepting('application/json;v=2'), '406 UnsupportedApiVersion'],
    [byParameter, '/odata/Makers/$query', posting('text/plain;v=2'), '415 UnsupportedApiVersion'],
    [byParameter, '/odata/Makers/$query', posting('text/plain;v=1;charset=utf-8'), '200'],
    [
      byParameter,
      '/odata/Makers/$query',
      posting('text/plain;v=1;charset=klingon'),
      '415 UnsupportedMediaType',
    ],
    [byTemplate, '/odata/Makers', accepting('application/vnd.acme.v1+json'), '200'],
    [byTemplate, '/odata', accepting('application/vnd.acme.v2+json'), '200'],
    [byTemplate, '/odata/$metadata', accepting('application/vnd.acme.v2+json, application/xml'), '200'],
    [byTemplate, '/odata/Makers', accepting('application/vnd.acme.v2+json'), '406 UnsupportedApiVersion'],
  ])('is right in case %#', async (options, path, sent, outcome) => {
    const service = { routePrefix: path.startsWith('/v') ? 'v{apiVersion}' : 'odata' };
    const versioning = { versions: ['1.0', '2.0'], ...options };
    const { status, text } = await sendOnce(
      shop([ProductsController, MakersController], { versioning, service }),
      path,
      sent,
    );
    expect(status === 200 ? '200' : `${status} ${JSON.parse(text).error.code}`).toBe(outcome);
  });
});

describe('neutral handlers', () => {
  @ODataController('Products')
  @ApiVersionNeutral()
  class NeutralController extends ProductsController {}

  @Controller('plain')
  @ApiVersionNeutral()
  class PlainController {
    @Get()
    @EnableQuery({ type: Product })
    get() {
      return PRODUCTS;
    }
  }
  const model = (builder: ModelBuilder, version: ApiVersionId) => {
    shopModel(builder);
    if (!version.equals('2.0')) builder.entityType(Product).ignore('price');
  };
  const seen = new Set<string>();
  const versioning = {
    versions: [{ version: '1.0', deprecated: true }, '2.0', '3.0'],
    defaultApiVersion: '2.0',
    conventions: [({ name }: Type) => void seen.add(name)],
    controllerFilter: ({ name }: Type) => seen.add(name).has(name),
  };
  const app = useApp(shop([NeutralController, PlainController], { versioning, service: { model } }));

  it("answer in the default version's model when none is named, OData or plain", async () => {
    expect([
      (await app().get('/odata/Products')).value[0].price,
      (await app().get('/plain'))[0].price,
    ]).toEqual([3.5, 3.5]);
  });

  it('leave $metadata its versions to report', async () => {
    expect((await app().send('/odata/$metadata')).headers).toMatchObject({
      'api-deprecated-versions': '1.0',
      'api-supported-versions': '2.0, 3.0',
    });
  });

  it("are all that conventions and the filter see, without the library's own controller", () => {
    expect([...seen]).toEqual(['NeutralController', 'PlainController']);
  });
});

describe("without a list, the controllers' declarations", () => {
  @ODataController('Reviews')
  @ApiVersion('2.0')
  @ApiVersion('3.0', { deprecated: true })
  class Reviews2Controller {
    @EnableQuery()
    @MapToApiVersion('3.0')
    getV3() {
      return [];
    }

    @EnableQuery()
    get() {
      return REVIEWS;
    }
  }
  @Controller('health')
  class HealthController {
    @Get()
    get() {
      return 'up';
    }
  }
  const app = useApp(shop([Reviews2Controller, ProductsController, HealthController]));

  it('are the versions, and an undecorated controller has the default one', async () => {
    expect(idsOf(await app().get('/odata/Reviews?api-version=2'))).toEqual([1, 2, 3]);
    expect(idsOf(await app().get('/odata/Reviews?api-version=3'))).toEqual([]);
    expect((await app().send('/odata/Products?api-version=1')).status).toBe(200);
    expect((await app().send('/odata/Products?api-version=2')).json.error.code).toBe('UnsupportedApiVersion');
    expect((await app().send('/health')).text).toBe('up');
  });

  it.each(['', '/', '/$metadata'])('are listed by OPTIONS /odata%s', async (path) => {
    expect(await app().send(`/odata${path}`, { method: 'OPTIONS' })).toMatchObject({
      status: 200,
      text: '',
      headers: {
        allow: 'GET, OPTIONS',
        'odata-version': '4.0',
        'api-supported-versions': '1.0, 2.0',
        'api-deprecated-versions': '3.0',
      },
    });
  });
});

describe('a next link', () => {
  const { combine, header, query, mediaTypeParameter } = ApiVersionReaders;
  const model = (builder: ModelBuilder, version: ApiVersionId) => {
    shopModel(builder);
    if (version.atLeast('2.0')) builder.entityType(Product).ignore('price');
    if (version.atLeast('2.0')) builder.entityType(Review).ignore('text');
  };
  const versioning = {
    versions: ['1.0', '2.0'],
    reader: combine(query(), header('x-version'), mediaTypeParameter()),
    assumeDefaultVersionWhenUnspecified: true,
  };
  const app = useApp(shop([ProductsController], { versioning, service: { model } }));

  it.each([[{ 'x-version': '2.0' }], [{ accept: 'application/json;v=2.0' }]])(
    'works as written for a version that %j chose',
    async (headers) => {
      const answer = await app().send('/odata/Products?$expand=reviews', {
        headers: { ...headers, prefer: 'odata.maxpagesize=1' },
      });
      expect(answer.headers.vary).toContain('x-version');
      expect(answer.json['@odata.context']).not.toContain('api-version');
      expect((await app().get(answer.json['@odata.nextLink'])).value[0]).toEqual({
        id: 2,
        name: 'Coffee',
        reviews: [{ id: 3, stars: 4 }],
      });
      expect((await app().get(answer.json.value[0]['reviews@odata.nextLink'])).value).toEqual([
        { id: 2, stars: 2 },
      ]);
    },
  );

  it('names a version that was assumed, which may not be the default tomorrow', async () => {
    expect((await app().get('/odata/Products'))['@odata.nextLink']).toContain('?api-version=1.0&');
  });
});

describe('model configurations', () => {
  const calls: string[] = [];

  @Injectable()
  class Secrets {
    readonly field = 'price';
  }

  @Injectable()
  class ProductModel implements ModelConfiguration {
    constructor(private readonly secrets: Secrets) {}

    apply(builder: ModelBuilder, version: ApiVersionId, routePrefix: string | undefined) {
      calls.push(`${routePrefix} ${version}`);
      if (routePrefix === 'public' && version.before('2.0'))
        builder.entityType(Product).ignore(this.secrets.field);
    }
  }

  @Module({ providers: [Secrets, ProductModel] })
  class ModelsModule {}

  const services = ['public', 'staff'].map((routePrefix) => ({
    routePrefix,
    model: [shopModel, ProductModel],
  }));
  const app = useApp({
    imports: [
      ODataModule.forRoot({ services, versioning: { versions: ['1.0', '2.0'], defaultApiVersion: '2.0' } }),
      ModelsModule,
    ],
    controllers: [ProductsController],
  });

  it('are injected, and run once for each prefix and version', () => {
    expect(calls).toEqual(['public 1.0', 'public 2.0', 'staff 1.0', 'staff 2.0']);
  });

  it('keep what they leave out from being read, filtered or sorted', async () => {
    const statuses = (root: string, version: number) =>
      Promise.all(
        ['(1)/price?', '?$select=price&', '?$filter=price gt 1&', '?$orderby=price&'].map(
          async (rest) => (await app().send(`/${root}/Products${rest}api-version=${version}`)).status,
        ),
      );
    expect(await statuses('public', 1)).toEqual([404, 400, 400, 400]);
    expect([...(await statuses('public', 2)), ...(await statuses('staff', 1))]).toEqual(Array(8).fill(200));
    expect(await app().get('/public/Products(1)?api-version=1')).not.toHaveProperty('price');
  });

  it('give $metadata for the default version when none is named', async () => {
    expect((await app().send('/public/$metadata')).text).toContain('"price"');
    expect((await app().send('/public/$metadata?api-version=1')).text).not.toContain('"price"');
    expect((await app().send('/public/$metadata?api-version=9')).json.error.code).toBe(
      'UnsupportedApiVersion',
    );
  });
});

describe('several services', () => {
  const products = (ids: number[], service?: string): Type => {
    @ODataController({ service })
    class ProductsController {
      @EnableQuery()
      get() {
        return PRODUCTS.filter(({ id }) => ids.includes(id));
      }
    }
    return ProductsController;
  };
  const services = [
    { routePrefix: 'odata', model: shopModel },
    { routePrefix: 'odata/Sales', name: 'sales', namespace: 'Sales', model: shopModel },
    { routePrefix: 'odata/Purchase', name: 'purchase', model: shopModel },
  ];
  const app = useApp({
    imports: [ODataModule.forRoot({ services })],
    controllers: [products([2], 'sales'), products([1]), products([3], 'purchase')],
  });

  it('each have their pinned controller, else the unpinned one', async () => {
    const answers = await Promise.all(
      services.map(({ routePrefix }) => app().get(`/${routePrefix}/Products`)),
    );
    expect(answers.map(idsOf)).toEqual([[1], [2], [3]]);
    expect(answers[1]['@odata.context']).toBe(`${app().origin}/odata/Sales/$metadata#Products`);
  });

  it('each have their own $metadata', async () => {
    expect((await app().send('/odata/Sales/$metadata')).text).toContain('Namespace="Sales"');
    expect((await app().send('/odata/$metadata')).text).toContain('Namespace="Default"');
  });
});

describe('two tenants in two databases', () => {
  const tenants = { north: salesDatabase(), 'süd 1': salesDatabase() };
  const resolved: string[] = [];
  beforeAll(() => Promise.all([tenants.north.open(['N1', 'N2']), tenants['süd 1'].open(['S1', 'S2'])]));
  afterAll(() => Promise.all(Object.values(tenants).map(({ dataSource }) => dataSource.destroy())));

  @Injectable({ scope: Scope.REQUEST })
  class Tenant {
    constructor(@Inject(REQUEST) readonly request: any) {}
  }
  @ODataController()
  class CustomersController extends EntitySetController(Customer) {
    constructor(private readonly tenant: Tenant) {
      super();
    }

    @ODataRoute('({key})/name')
    name(@Param('database') database: string) {
      return `${database}, ${this.tenant.request.params.database}`;
    }
  }
  const data = typeormData({
    entities: ENTITIES,
    resolve: async ({ params }) => {
      resolved.push(params.database!);
      return tenants[params.database as 'north']?.dataSource;
    },
  });
  const app = useApp({
    imports: [
      ODataModule.forRoot({
        versioning: { versions: ['1.0'] },
        services: [{ routePrefix: '{database}/v{apiVersion}', model: salesModel, data }],
      }),
    ],
    controllers: [CustomersController],
    providers: [Tenant],
  });

  it('are each read from their own, which is resolved once a request', async () => {
    const answers = await Promise.all(
      ['north', 'süd 1', 'north'].map((name) =>
        app().get(`/${name}/v1/Customers(1)/orders?$expand=customer,lines`),
      ),
    );
    expect(answers.map(({ value }) => value[0].customer.name)).toEqual(['N1', 'S1', 'N1']);
    expect(resolved.sort()).toEqual(['north', 'north', 'süd 1']);
  });

  it('answer 404 for a name that resolve does not know', async () => {
    const { status, json } = await app().send('/west/v1/Customers');
    expect([status, json.error.code]).toEqual([404, 'ResourceNotFound']);
  });

  it('are named to handlers and request-scoped providers', async () => {
    expect((await app().get('/süd 1/v1/Customers(1)/name')).value).toBe('süd 1, süd 1');
  });

  it('are in every link', async () => {
    const root = `${app().origin}/s%C3%BCd%201/v1`;
    const page = await app().get('/süd 1/v1/Customers?$select=name&$expand=orders', {
      prefer: 'odata.maxpagesize=1',
    });
    const links = [
      page['@odata.context'],
      page['@odata.nextLink'],
      page.value[0]['@odata.id'],
      page.value[0]['orders@odata.nextLink'],
    ];
    expect(links.map((link) => link.slice(0, root.length))).toEqual(Array(4).fill(root));
    expect((await app().get(page['@odata.nextLink'])).value).toMatchObject([{ name: 'S2' }]);
  });
});

describe('errors', () => {
  const errorFormat = { '1.0': 'errorObject', '2.0': 'problemDetails' } as const;
  const app = useApp(shop([ProductsController], { versioning: { versions: ['1.0', '2.0'], errorFormat } }));

  it("all take the version's format", async () => {
    expect((await app().send('/odata/Products(9)?api-version=1')).json).toHaveProperty(
      'error.code',
      'EntityNotFound',
    );
    expect(await app().send('/odata/Products?api-version=2&$top=x')).toMatchObject({
      json: { status: 400, code: 'InvalidQueryOption' },
      headers: { 'content-type': expect.stringContaining('application/problem+json') },
    });
  });

  it('are about the method or media type, where that is what is wrong', async () => {
    const statusOf = async (sent: object) => (await app().send('/odata/Products?api-version=1', sent)).status;
    expect([await statusOf({ method: 'POST' }), await statusOf({ headers: { accept: 'text/csv' } })]).toEqual(
      [405, 406],
    );
  });
});

describe("beside Nest's own versioning", () => {
  @Controller({ path: 'legacy', version: '7' })
  class LegacyController {
    @Get()
    get() {
      return 'seven';
    }
  }
  @ODataController()
  @ApiVersionNeutral()
  class MakersController {
    @EnableQuery()
    get() {
      return MAKERS;
    }
  }
  const app = useApp(
    shop([ProductsController, MakersController, LegacyController], { versioning: { versions: ['1.0'] } }),
    (nest) => nest.enableVersioning({ type: VersioningType.URI, defaultVersion: '7' }),
  );

  it('both work', async () => {
    expect((await app().send('/v7/legacy')).text).toBe('seven');
    expect(idsOf(await app().get('/odata/Products?api-version=1'))).toEqual([1, 2]);
    expect((await app().get('/odata/Makers')).value).toEqual(MAKERS);
  });
});

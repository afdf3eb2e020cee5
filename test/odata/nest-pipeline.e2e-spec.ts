import {
  Catch,
  ClassSerializerInterceptor,
  Header,
  HttpCode,
  HttpException,
  Inject,
  Injectable,
  Logger,
  Module,
  Param,
  Res,
  Scope,
  UnauthorizedException,
  UseFilters,
  UseGuards,
  UseInterceptors,
  ValidationPipe,
  type ArgumentsHost,
  type CallHandler,
  type ExceptionFilter,
  type ExecutionContext,
  type MiddlewareConsumer,
} from '@nestjs/common';
import { APP_GUARD, APP_INTERCEPTOR, REQUEST } from '@nestjs/core';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { Test } from '@nestjs/testing';
import {
  EnableQuery,
  isODataRequest,
  ODataController,
  ODataResult,
  ODataRoute,
} from 'nestjs-versioned-odata';
import { map, tap } from 'rxjs';
import { createAdapter } from '../support/platform.js';
import { TestApp, useApp } from '../support/test-app.js';
import { idsOf, MAKERS, PRODUCTS, shop } from './shop.fixture.js';

const steps: string[] = [];
beforeEach(() => void (steps.length = 0));

const guard = (name: string) => ({ canActivate: () => steps.push(name) > 0 });
const interceptor = (name: string) => ({
  intercept: (_: ExecutionContext, next: CallHandler) => {
    steps.push(name);
    return next
      .handle()
      .pipe(
        tap((result) => steps.push(`${name} saw ${result instanceof ODataResult ? 'ODataResult' : 'rows'}`)),
      );
  },
});

@ODataController('Products')
class PlainProducts {
  @EnableQuery({ pageSize: 2 })
  get() {
    return PRODUCTS;
  }
}

describe("Nest's pipeline", () => {
  @ODataController()
  @UseGuards(guard('class guard'))
  @UseInterceptors(interceptor('class'))
  class ProductsController {
    @UseInterceptors(interceptor('method'))
    @EnableQuery()
    @UseGuards(guard('method guard'))
    @HttpCode(203)
    @Header('Cache-Control', 'no-store')
    get(
      @Param('key', { transform: (key: number) => steps.push('pipe') && key + 1 }) key: number,
      @Res({ passthrough: true }) response: any,
    ) {
      steps.push('handler');
      response.header('X-Key', key);
      return PRODUCTS.find(({ id }) => id === key);
    }
  }

  @Module(
    shop([ProductsController], {
      providers: [
        { provide: APP_GUARD, useValue: guard('global guard') },
        { provide: APP_INTERCEPTOR, useValue: interceptor('global') },
      ],
    }),
  )
  class AppModule {
    configure(consumer: MiddlewareConsumer) {
      consumer
        .apply((_: unknown, __: unknown, next: () => void) => steps.push('middleware') && next())
        .forRoutes(ProductsController);
    }
  }
  const app = useApp(AppModule, (nest) =>
    nest.useGlobalPipes(new ValidationPipe({ transform: true, whitelist: true })),
  );

  it('runs once and in order, around our own stages', async () => {
    const answer = await app().send('/odata/Products(1)?$select=name');
    expect(answer).toMatchObject({
      status: 203,
      json: { name: 'Coffee' },
      headers: { 'cache-control': 'no-store', 'x-key': '2' },
    });
    expect(steps).toEqual([
      ...[
        'middleware',
        'global guard',
        'class guard',
        'method guard',
        'global',
        'class',
        'method',
        'pipe',
        'handler',
      ],
      ...['method saw ODataResult', 'class saw ODataResult', 'global saw ODataResult'],
    ]);
  });

  it('refuses a bad query before the handler runs', async () => {
    expect((await app().send('/odata/Products(1)?$select=nope')).status).toBe(400);
    expect(steps).not.toContain('handler');
  });

  it('puts $metadata behind the global guards', async () => {
    await app().send('/odata/$metadata');
    expect(steps).toEqual(['global guard', 'global', 'global saw ODataResult']);
  });
});

describe('an interceptor that keeps an ODataResult', () => {
  let kept: unknown;

  @ODataController('Makers')
  @UseInterceptors({
    intercept: (_: unknown, next: CallHandler) => next.handle().pipe(map((result) => (kept ??= result))),
  })
  class MakersController {
    @EnableQuery()
    get() {
      return MAKERS;
    }
  }
  const app = useApp(shop([MakersController]));

  it("is told so, and the second caller gets none of the first one's rows", async () => {
    expect((await app().send('/odata/Makers')).status).toBe(200);
    const logged = jest.spyOn(Logger.prototype, 'error').mockImplementation(() => {});
    const { status, json } = await app().send('/odata/Makers');
    const calls = logged.mock.calls.map(([first]) => String(first));
    logged.mockRestore();
    expect([status, Object.keys(json)]).toEqual([500, ['error']]);
    expect(calls).toEqual([expect.stringContaining('Each can be sent only once')]);
  });
});

describe('a handler that its instance has wrapped', () => {
  @ODataController('Products')
  class ProductsController {
    constructor() {
      const inner = this.get;
      this.get = () => inner().slice(0, 1);
      for (const key of Reflect.getMetadataKeys(inner))
        Reflect.defineMetadata(key, Reflect.getMetadata(key, inner), this.get);
    }

    @EnableQuery()
    get() {
      return PRODUCTS;
    }
  }
  const app = useApp(shop([ProductsController]));

  it('is called through the wrapper, as Nest would', async () => {
    expect(idsOf(await app().get('/odata/Products'))).toEqual([1]);
  });
});

describe('middleware that is bound to a path', () => {
  @ODataController()
  class MakersController {
    @EnableQuery()
    get() {
      return MAKERS;
    }
  }
  const deny = () => {
    throw new UnauthorizedException();
  };

  describe.each([['odata/Makers'], [MakersController]])('by %s', (route) => {
    @Module(shop([MakersController, PlainProducts]))
    class AppModule {
      configure(consumer: MiddlewareConsumer) {
        consumer.apply(deny).forRoutes(route);
      }
    }
    const app = useApp(AppModule);

    it.each([
      'Makers',
      'Makers/',
      "Makers('a/b')",
      "Makers(code='a%2Fb')/country",
      '%4Dakers/a%2Fb',
      'Makers/$count',
      'Makers()',
    ])('runs for %s', async (path) => {
      expect(await app().send(`/odata/${path}`)).toMatchObject({
        status: 401,
        json: { error: { code: 'Unauthorized' } },
      });
    });

    it('runs for a query that is sent by POST, and not for another set', async () => {
      const posted = await app().send('/odata/Makers/$query', {
        method: 'POST',
        headers: { 'content-type': 'text/plain' },
        body: '$top=1',
      });
      expect([posted.status, (await app().send('/odata/Products')).status]).toEqual([401, 200]);
    });
  });
});

describe('a guard that refuses', () => {
  @ODataController()
  @UseGuards({ canActivate: () => false })
  class ProductsController extends PlainProducts {}
  const app = useApp(shop([ProductsController]));

  it.each([
    'Products',
    'Products?$filter=nope eq',
    'Products?$unknown=1',
    "Products('x')",
    'Products(1)/nope',
  ])('is heard before anything is told about %s', async (path) => {
    expect(await app().send(`/odata/${path}`)).toMatchObject({
      status: 403,
      json: { error: { code: 'Forbidden', message: 'Forbidden resource' } },
    });
  });
});

describe('interceptors', () => {
  const wrap = (always: boolean) => ({
    intercept: (context: ExecutionContext, next: CallHandler) =>
      !always && isODataRequest(context) ? next.handle() : next.handle().pipe(map((data) => ({ data }))),
  });

  it.each([
    ['ClassSerializerInterceptor', { provide: APP_INTERCEPTOR, useClass: ClassSerializerInterceptor }],
    ['one that asks isODataRequest', { provide: APP_INTERCEPTOR, useValue: wrap(false) }],
  ])('%s leaves the answer whole', async (_, provider) => {
    const app = await TestApp.start(shop([PlainProducts], { providers: [provider] }));
    const [page, metadata] = [
      await app.get('/odata/Products?$expand=reviews'),
      await app.send('/odata/$metadata'),
    ];
    await app.close();
    expect(page).toMatchObject({
      value: [{ id: 1, reviews: [{ id: 1 }, { id: 2 }] }, { id: 2 }],
      '@odata.nextLink': expect.any(String),
    });
    expect(metadata.text).toMatch(/^<\?xml/);
  });

  it('one that reshapes the result causes an error that says what to do', async () => {
    const app = await TestApp.start(shop([PlainProducts]), (nest) => nest.useGlobalInterceptors(wrap(true)));
    const log = jest.spyOn(Logger.prototype, 'error').mockImplementation(() => undefined);
    const { status } = await app.send('/odata/Products');
    await app.close();
    expect([status, String(log.mock.calls[0]?.[0])]).toEqual([
      500,
      expect.stringMatching(/PlainProducts\.get.*isODataRequest/),
    ]);
    log.mockRestore();
  });
});

describe('exception filters', () => {
  const filter = (name: string) => {
    @Catch(HttpException)
    class Filter implements ExceptionFilter {
      catch(error: HttpException, host: ArgumentsHost) {
        host.switchToHttp().getResponse().status(418).send({ by: name, was: error.getStatus() });
      }
    }
    return new Filter();
  };

  @ODataController()
  @UseFilters(filter('controller'))
  class ProductsController extends PlainProducts {}
  const app = useApp(shop([ProductsController], { versioning: { versions: ['1.0'] } }), (nest) =>
    nest.useGlobalFilters(filter('app')),
  );

  it.each([
    ['Products?api-version=1&$top=x', 'controller', 400],
    ['Products(9)?api-version=1', 'controller', 404],
    ['Products?api-version=9', 'app', 400],
    ['Nope?api-version=1', 'app', 404],
    ['$metadata?$top=1', 'app', 400],
  ])('get the error of %s', async (path, by, was) => {
    expect(await app().send(`/odata/${path}`)).toMatchObject({ status: 418, json: { by, was } });
  });
});

describe('request scope', () => {
  @Injectable({ scope: Scope.REQUEST })
  class Caller {
    constructor(@Inject(REQUEST) readonly request: any) {}
  }

  @ODataController()
  class ProductsController {
    constructor(private readonly caller: Caller) {}

    @EnableQuery()
    async get() {
      await new Promise(setImmediate);
      return PRODUCTS.filter(({ id }) => String(id) === this.caller.request.headers['x-id']);
    }
  }
  const app = useApp(shop([ProductsController], { providers: [Caller] }));

  it('keeps concurrent requests apart', async () => {
    const answers = await Promise.all([1, 2, 3].map((id) => app().get('/odata/Products', { 'x-id': id })));
    expect(answers.map(idsOf)).toEqual([[1], [2], [3]]);
  });
});

describe('a global prefix', () => {
  const app = useApp(shop([PlainProducts]), (nest) => nest.setGlobalPrefix('api/shop'));

  it('is in every path and link', async () => {
    const page = await app().get('/api/shop/odata/Products');
    expect(page['@odata.context']).toBe(`${app().origin}/api/shop/odata/$metadata#Products`);
    expect(idsOf(await app().get(page['@odata.nextLink']))).toEqual([3]);
    expect((await app().send('/api/shop/odata/$metadata')).status).toBe(200);
    expect((await app().send('/odata/Products')).status).toBe(404);
  });
});

describe('links behind a proxy', () => {
  const forwarded = { 'x-forwarded-proto': 'https', 'x-forwarded-host': 'shop.example' };

  it.each([true, false])('follow forwarded headers only if the app trusts them (%s)', async (trusts) => {
    const app = await TestApp.start(shop([PlainProducts]), undefined, { trustProxy: trusts });
    const { '@odata.context': context } = await app.get('/odata', forwarded);
    await app.close();
    expect(context).toBe(`${trusts ? 'https://shop.example' : app.origin}/odata/$metadata`);
  });
});

describe('other tools', () => {
  it('a testing module serves the routes', async () => {
    const nest = (await Test.createTestingModule(shop([PlainProducts])).compile()).createNestApplication(
      createAdapter(),
    );
    await nest.listen(0, '127.0.0.1');
    const answer = await fetch(`${await nest.getUrl()}/odata/Products/$count`);
    expect(await answer.text()).toBe('3');
    await nest.close();
  });

  it('Swagger sees them under their OData paths', async () => {
    @ODataController()
    class MakersController {
      @ODataRoute()
      get(@Param('key') key: string) {
        return MAKERS.find(({ code }) => code === key);
      }
    }
    let paths: string[] = [];
    const app = await TestApp.start(shop([PlainProducts, MakersController]), (nest) => {
      paths = Object.keys(SwaggerModule.createDocument(nest, new DocumentBuilder().build()).paths);
    });
    await app.close();
    expect(paths).toEqual(expect.arrayContaining(['/odata/Products', '/odata/Makers({key})']));
  });
});

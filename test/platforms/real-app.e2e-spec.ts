// One app with all that real apps have at once, on whichever platform and Nest the run is for.
import { readFileSync } from 'node:fs';
import http from 'node:http';
import { gunzipSync, gzipSync } from 'node:zlib';
import fastifyCompress from '@fastify/compress';
import {
  Body,
  type CallHandler,
  ClassSerializerInterceptor,
  Controller,
  type ExecutionContext,
  Get,
  Injectable,
  Logger,
  Module,
  Req,
  UseGuards,
} from '@nestjs/common';
import { APP_GUARD, APP_INTERCEPTOR, RouterModule } from '@nestjs/core';
import { AuthGuard, PassportStrategy } from '@nestjs/passport';
import { Test } from '@nestjs/testing';
import { Throttle, ThrottlerGuard, ThrottlerModule } from '@nestjs/throttler';
import { Exclude } from 'class-transformer';
import compression from 'compression';
import { sign } from 'jsonwebtoken';
import {
  EnableQuery,
  isODataRequest,
  ODataController,
  ODataModule,
  ODataRoute,
} from 'nestjs-versioned-odata';
import { ExtractJwt, Strategy } from 'passport-jwt';
import { map } from 'rxjs';
import { idsOf, MAKERS, Product, PRODUCTS, REVIEWS, shopModel } from '../odata/shop.fixture.js';
import { answersIn, jsonBatch } from '../support/batches.js';
import { createAdapter, isFastify } from '../support/platform.js';
import { TestApp, useApp } from '../support/test-app.js';

const SECRET = 'for the tests only';
const bearer = (sub: string, secret = SECRET) => ({ authorization: `Bearer ${sign({ sub }, secret)}` });

@Injectable()
class Config {
  readonly routePrefix: string = 'odata';
  readonly versions = ['1.0', '2.0'];
}

@Module({ providers: [Config], exports: [Config] })
class ConfigModule {}

@Injectable()
class JwtStrategy extends PassportStrategy(Strategy) {
  constructor() {
    super({ secretOrKey: SECRET, jwtFromRequest: ExtractJwt.fromAuthHeaderAsBearerToken() });
  }
  validate({ sub }: { sub: string }) {
    return { stars: Number(sub) };
  }
}

@ODataController()
class ProductsController {
  @EnableQuery({ pageSize: 2 }) get() {
    return PRODUCTS;
  }
  @ODataRoute() post(@Body() product: Product) {
    return product;
  }
}

@ODataController()
@UseGuards(AuthGuard('jwt'))
class ReviewsController {
  @EnableQuery() get(@Req() { user }: any) {
    return REVIEWS.filter(({ stars }) => stars === user.stars);
  }
}

@ODataController()
@Throttle({ default: { limit: 2 } })
class MakersController {
  @EnableQuery() get() {
    return MAKERS;
  }
}

class Account {
  name = 'Ann';
  @Exclude() password = 'secret';
}

@Controller('account')
class AccountController {
  @Get() get() {
    return new Account();
  }
}

@Module({ controllers: [AccountController] })
class AdminModule {}

@Module({ controllers: [ProductsController, ReviewsController, MakersController] })
class ShopModule {}

const envelope = {
  intercept: (context: ExecutionContext, next: CallHandler) =>
    isODataRequest(context) ? next.handle() : next.handle().pipe(map((data) => ({ data }))),
};

@Module({
  imports: [
    ODataModule.forRootAsync({
      imports: [ConfigModule],
      inject: [Config],
      useFactory: async ({ routePrefix, versions }: Config) => ({
        versioning: { versions, assumeDefaultVersionWhenUnspecified: true, reportApiVersions: true },
        services: [{ routePrefix, model: shopModel }],
      }),
    }),
    ThrottlerModule.forRoot([{ ttl: 600_000, limit: 1000 }]),
    RouterModule.register([{ path: 'admin', module: AdminModule }]),
    AdminModule,
    ShopModule,
  ],
  providers: [
    JwtStrategy,
    { provide: APP_GUARD, useClass: ThrottlerGuard },
    { provide: APP_INTERCEPTOR, useValue: envelope },
    { provide: APP_INTERCEPTOR, useClass: ClassSerializerInterceptor },
  ],
})
class AppModule {}

async function main(nest: any) {
  nest
    .setGlobalPrefix('api')
    .enableCors({ origin: ORIGIN, methods: ['GET', 'PATCH'], exposedHeaders: ['X-Own'] });
  await (isFastify
    ? nest.register(fastifyCompress, { threshold: 0 })
    : nest.use(compression({ threshold: 0 })));
}

const ORIGIN = 'https://app.example';
const ROOT = '/api/odata';
const app = useApp(AppModule, main);

it('runs on the Nest and the platform that were asked for', () => {
  const { version } = JSON.parse(readFileSync(require.resolve('@nestjs/core/package.json'), 'utf8'));
  expect(version.split('.')[0]).toBe(process.env.TEST_NEST ?? '11');
  expect(app().nest.getHttpAdapter().getType()).toBe(process.env.TEST_PLATFORM ?? 'express');
});

it('pages under the global prefix, past the serializer and an interceptor that maps results', async () => {
  const page = await app().get(`${ROOT}/Products?api-version=2.0`);
  expect([page['@odata.context'], idsOf(page)]).toEqual([
    `${app().origin}${ROOT}/$metadata#Products`,
    [1, 2],
  ]);
  expect(idsOf(await app().get(page['@odata.nextLink']))).toEqual([3]);
});

it("leaves a plain controller its module's path, the serializer and the interceptor", async () => {
  const { json, headers } = await app().send('/api/admin/account');
  expect([json, headers['api-supported-versions']]).toEqual([{ data: { name: 'Ann' } }, '1.0, 2.0']);
});

describe('CORS', () => {
  it.each([
    ['Products', 200],
    ['Products?$top=x', 400],
    ['Nothing', 404],
  ])("shows our headers of %s beside the app's", async (path, status) => {
    const answer = await app().send(`${ROOT}/${path}`, { headers: { origin: ORIGIN } });
    expect([answer.status, answer.headers['access-control-allow-origin']]).toEqual([status, ORIGIN]);
    expect(answer.headers['access-control-expose-headers']!.toLowerCase().split(/, ?/)).toEqual(
      expect.arrayContaining(['x-own', 'odata-version']),
    );
  });

  it('answers a preflight before any guard', async () => {
    const headers = { origin: ORIGIN, 'access-control-request-method': 'PATCH' };
    const answer = await app().send(`${ROOT}/Reviews(1)`, { method: 'OPTIONS', headers });
    expect([answer.status, answer.headers['access-control-allow-methods']]).toEqual([
      204,
      expect.stringContaining('PATCH'),
    ]);
  });
});

describe('compression', () => {
  const gzip = { 'accept-encoding': 'gzip' };

  async function unzipped(path: string, method = 'GET', headers = {}, body?: string) {
    const response = await new Promise<http.IncomingMessage>((resolve) =>
      http
        .request(`${app().origin}${ROOT}/${path}`, { method, headers: { ...gzip, ...headers } }, resolve)
        .end(body),
    );
    expect(response.headers).toMatchObject({
      'content-encoding': 'gzip',
      vary: expect.stringMatching(/accept-encoding/i),
    });
    return gunzipSync(Buffer.concat(await response.toArray())).toString();
  }

  it.each(['Products', 'Products(2)/name/$value', '$metadata', 'Products?$top=x'])(
    'packs %s',
    async (path) => {
      expect(await unzipped(path)).toBe((await app().send(`${ROOT}/${path}`)).text);
    },
  );

  it('packs a batch as a whole, and not its parts', async () => {
    const body = JSON.stringify({
      requests: [{ id: '1', method: 'get', url: 'Products(1)', headers: gzip }],
    });
    const text = await unzipped('$batch', 'POST', { 'content-type': 'application/json' }, body);
    expect(JSON.parse(text).responses).toMatchObject([{ status: 200, body: { name: 'Tea' } }]);
  });

  it('leaves a packed body to be unpacked once', async () => {
    const send = (body: Buffer) =>
      app().send(`${ROOT}/Products`, { method: 'POST', headers: { 'content-encoding': 'gzip' }, body });
    expect((await send(gzipSync('{"id":9,"name":"Mate","price":1}'))).json).toMatchObject({ name: 'Mate' });
    expect((await send(Buffer.from('{}'))).json.error.message).toContain('not valid gzip');
  });
});

describe('a Passport JWT guard', () => {
  it('gives the handler its user', async () => {
    expect(idsOf(await app().get(`${ROOT}/Reviews`, bearer('4')))).toEqual([3]);
  });

  it.each(['Reviews', 'Reviews(1)', 'Products?$expand=reviews', 'Products?$filter=reviews/any()'])(
    'holds for %s',
    async (path) => {
      const send = (headers: object) => app().send(`${ROOT}/${path}`, { headers: { ...headers } });
      for (const headers of [{}, bearer('5', 'forged')])
        expect(await send(headers)).toMatchObject({ status: 401, json: { error: { code: 'Unauthorized' } } });
      expect((await send(bearer('5'))).status).toBe(200);
    },
  );

  it("holds for a batch's parts, with the batch's token", async () => {
    const parts = [{ url: 'Reviews', headers: bearer('5') }];
    const send = async (headers: object) =>
      answersIn(await app().send(`${ROOT}/$batch`, jsonBatch(parts, { ...headers })));
    expect(await send({})).toMatchObject([{ status: 401 }]);
    expect(await send(bearer('2'))).toMatchObject([{ status: 200, body: { value: [{ id: 2 }] } }]);
  });
});

it('the throttler counts each spelling of a route, and the parts of a batch', async () => {
  expect((await app().send(`${ROOT}/Makers`)).headers['x-ratelimit-remaining']).toBe('1');
  const batch = await app().send(`${ROOT}/$batch`, jsonBatch([{ url: 'Makers/$count' }, { url: 'Makers' }]));
  expect(answersIn(batch).map(({ status }) => status)).toEqual([200, 429]);
  expect(await app().send(`${ROOT}/Makers('a/b')`)).toMatchObject({
    status: 429,
    headers: { 'retry-after': expect.any(String) },
    json: { error: { code: 'TooManyRequests' } },
  });
});

it('a testing module with other configuration runs beside the app, from the same classes', async () => {
  const module = await Test.createTestingModule({ imports: [AppModule] })
    .overrideProvider(Config)
    .useValue({ routePrefix: 'other', versions: ['1.0', '3.0'] })
    .compile();
  const second = module.createNestApplication(createAdapter(), { forceCloseConnections: true });
  await second.listen(0, '127.0.0.1');
  const statusesAt = (root: string) =>
    Promise.all(
      ['2.0', '3.0'].map(async (version) => (await fetch(`${root}/Products?api-version=${version}`)).status),
    );
  const origin = await second.getUrl();
  const roots = [`${app().origin}${ROOT}`, `${origin}/other`, `${origin}/odata`, `${app().origin}/api/other`];
  const statuses = await Promise.all(roots.map(statusesAt)).finally(() => second.close());
  expect(statuses).toEqual([
    [200, 400],
    [400, 200],
    [404, 404],
    [404, 404],
  ]);
});

it('an app on the other platform runs beside it too', async () => {
  const other = await TestApp.start(AppModule, undefined, { platform: isFastify ? 'express' : 'fastify' });
  const pages = await Promise.all([other.get('/odata/Products'), app().get(`${ROOT}/Products`)]).finally(() =>
    other.close(),
  );
  expect(pages.map(idsOf)).toEqual([
    [1, 2],
    [1, 2],
  ]);
});

it("start-up warns that RouterModule does not move a service's controllers", async () => {
  const warn = jest.spyOn(Logger.prototype, 'warn').mockImplementation();
  const other = await TestApp.start({
    imports: [AppModule, RouterModule.register([{ path: 'shop', module: ShopModule }])],
  });
  const answers = await Promise.all(['/odata', '/shop/odata'].map((root) => other.send(`${root}/Products`)));
  await other.close();
  expect(answers.map(({ status }) => status)).toEqual([200, 404]);
  expect(warn.mock.calls.join()).toContain("ProductsController is served under its service's root");
});

// What only Fastify has. All else is tested by running the whole suite on it.
import { once } from 'node:events';
import http2 from 'node:http2';
import { join } from 'node:path';
import { Transform } from 'node:stream';
import { Body, Controller, Get, Param, Req, Res } from '@nestjs/common';
import { RouteConfig, RouteConstraints, RouteSchema } from '@nestjs/platform-fastify';
import { Consumes, Delta, EnableQuery, ODataController, ODataRoute } from 'nestjs-versioned-odata';
import { idsOf, Maker, MAKERS, Product, PRODUCTS, shop } from '../odata/shop.fixture.js';
import { jsonBatch } from '../support/batches.js';
import { startUpError, TestApp, useApp } from '../support/test-app.js';

const JSON_BODY = { 'content-type': 'application/json' };
/** With Fastify's own defaults. */
const fastify = (options = {}) => ({
  platform: 'fastify' as const,
  fastify: { routerOptions: {}, ...options },
});
const instanceOf = (nest: any) => nest.getHttpAdapter().getInstance();
const versioning = { versions: ['1.0'], assumeDefaultVersionWhenUnspecified: true };

@ODataController()
class ProductsController {
  @EnableQuery() get(@Res({ passthrough: true }) reply: any) {
    reply.header('Set-Cookie', 'part=1');
    return PRODUCTS;
  }
  @ODataRoute() @Consumes('application/json', 'multipart/form-data') post(@Req() request: any) {
    return { ...PRODUCTS[0], name: request.body.name };
  }
  @ODataRoute() patch(@Param('key') id: number, @Body() delta: Delta<Product>) {
    return { ...PRODUCTS[id - 1], ...delta.changes };
  }
}

@ODataController()
class MakersController {
  @EnableQuery() get(): Maker[] {
    return [...MAKERS, { code: 'x'.repeat(300), country: 'Long' }];
  }
}

@Controller('files')
class FilesController {
  @Get('tree/*') tree(@Param('*') rest: string) {
    return `tree ${rest}`;
  }
  @Get('page/:number?') page(@Param('number') number?: string) {
    return `page ${number}`;
  }
  @Get(':name::copy') copy(@Param('name') name: string) {
    return `copy ${name}`;
  }
}

const metadata = shop([ProductsController, MakersController, FilesController], { versioning });
const rename = (to: TestApp, method: string, headers = {}, body = '{"name":"Mate"}') =>
  to.send('/odata/Products(1)', { method, headers: { prefer: 'return=representation', ...headers }, body });

describe("Fastify's hooks", () => {
  const seen: string[] = [];
  beforeEach(() => void (seen.length = 0));
  const app = useApp(
    metadata,
    (nest: any) => {
      const instance = instanceOf(nest);
      const note = (name: string) => async (request: any, reply: any) => {
        seen.push(`${name} ${request.method}`);
        if (request.headers['x-refuse'] === name) return reply.code(401).send('refused');
      };
      nest
        .getHttpAdapter()
        .setOnRequestHook((_: unknown, __: unknown, done: () => void) => seen.push('nest') && done());
      instance.addHook(
        'onRequest',
        async (_: unknown, reply: any) => void reply.header('Set-Cookie', 'hook=1'),
      );
      for (const name of ['onRequest', 'preValidation', 'preHandler']) instance.addHook(name, note(name));
      instance.addHook('onRoute', (route: any) => void (route.preHandler = note('route')));
      instance.addHook('preParsing', async (request: any, _: unknown, payload: any) =>
        request.headers['x-shout']
          ? payload.pipe(
              new Transform({
                transform: (chunk, _, done) => done(null, String(chunk).replace('Mate', 'MATE')),
              }),
            )
          : payload,
      );
      instance.addHook('onSend', async (request: any, reply: any, payload: unknown) => {
        reply.header(
          'x-sent',
          [request.routeOptions.url, request.headers['content-type'], reply.getHeader('content-type')].join(
            ' ',
          ),
        );
        return request.headers['x-replace'] ? String(payload).replace('Tea', 'Green tea') : payload;
      });
      instance.addContentTypeParser('multipart/form-data', async () => ({ name: 'Uploaded' }));
    },
    fastify(),
  );

  it.each([
    ['PATCH', {}],
    ['MERGE', {}],
    ['POST', { 'x-http-method': 'MERGE' }],
  ])('each run once for %s %j, and see the real method', async (method, headers) => {
    const answer = await rename(app(), method, headers);
    expect(answer.json.name).toBe('Mate');
    expect(seen).toEqual([
      'nest',
      'onRequest PATCH',
      'preValidation PATCH',
      'preHandler PATCH',
      'route PATCH',
    ]);
    expect(answer.headers['x-sent']).toMatch(
      /^\/odata\/Products\\\(:key\\\) application\/json application\/json;/,
    );
  });

  it.each(['onRequest', 'preValidation', 'preHandler', 'route'])('%s can refuse a request', async (name) => {
    expect(await rename(app(), 'PATCH', { 'x-refuse': name })).toMatchObject({
      status: 401,
      text: 'refused',
    });
  });

  it('preParsing can change the body, and onSend the answer', async () => {
    expect((await rename(app(), 'PATCH', { 'x-shout': '1' })).json.name).toBe('MATE');
    expect((await app().get('/odata/Products(1)', { 'x-replace': '1' })).name).toBe('Green tea');
  });

  it('onSend sees errors', async () => {
    const { status, headers } = await app().send('/odata/Nothing');
    expect([status, headers['x-sent']]).toEqual([404, expect.stringContaining('application/json')]);
  });

  it("a hook's cookie stays beside those of a batch's parts", async () => {
    const { headers } = await app().send('/odata/$batch', jsonBatch([{ url: 'Products' }]));
    expect(new Set(headers['set-cookie'])).toEqual(new Set(['hook=1', 'part=1']));
  });

  it("a plugin's parser gets the uploads that a handler names", async () => {
    const headers = { 'content-type': 'multipart/form-data; boundary=x' };
    expect((await app().send('/odata/Products', { method: 'POST', headers, body: '--x--' })).json.name).toBe(
      'Uploaded',
    );
  });

  it('inject() reaches the service, with bodies and batches', async () => {
    const inject = (options: object) => (app().nest as any).inject(options);
    expect(idsOf((await inject({ url: '/odata/Products?$top=1' })).json())).toEqual([1]);
    const payload = { requests: [{ id: '1', method: 'get', url: 'Products(2)' }] };
    const batch = await inject({ method: 'POST', url: '/odata/$batch', payload });
    expect(batch.json().responses).toMatchObject([{ status: 200, body: { name: 'Coffee' } }]);
  });

  it.each([
    ['/files/tree/a/b%20c', 'tree a/b c'],
    ['/files/tree/', 'tree '],
    ['/files/page', 'page undefined'],
    ['/files/page/2', 'page 2'],
    ['/files/a:copy', 'copy a'],
    [`/odata/Makers('${'x'.repeat(300)}')/country/$value`, 'Long'],
  ])('a versioned route in its syntax takes %.30s', async (path, text) => {
    expect((await app().send(path)).text).toBe(text);
  });

  it.each(['/FILES/page', '/files/page/2/'])('and, like its own, not %s', async (path) => {
    expect((await app().send(path)).status).toBe(404);
  });
});

describe("beside Fastify's own routes", () => {
  const app = useApp(
    metadata,
    async (nest: any) => {
      nest.useStaticAssets({ root: join(__dirname, '../nest-12') });
      instanceOf(nest).patch('/:section/:page', async ({ params, body }: any) => ({ ...params, ...body }));
      await nest.register(async (plugin: any) => plugin.setNotFoundHandler(async () => 'no such job'), {
        prefix: '/jobs',
      });
    },
    fastify(),
  );

  it('a service is served, although those match its paths', async () => {
    expect(idsOf(await app().get('/odata/Products'))).toEqual([1, 2, 3]);
    expect((await rename(app(), 'PATCH')).json.name).toBe('Mate');
    expect((await app().send('/odata/Nothing')).json.error.code).toBe('ResourceNotFound');
  });

  it('HEAD tells the length', async () => {
    const { headers } = await app().send('/odata/Products(1)/name/$value', { method: 'HEAD' });
    expect(headers['content-length']).toBe('3');
  });

  it('they keep what is not ours, with their bodies', async () => {
    expect((await app().get('/package.json')).name).toBe('nest-12');
    const { json } = await app().send('/odata/about', { method: 'PATCH', body: { a: 1 } });
    expect(json).toEqual({ section: 'odata', page: 'about', a: 1 });
    expect((await app().send('/jobs/1', { method: 'POST' })).text).toBe('no such job');
  });
});

it('serves without middie, and with the slashes and semicolons that the router ignores', async () => {
  const app = await TestApp.start(
    metadata,
    undefined,
    fastify({
      skipMiddie: true,
      routerOptions: { ignoreDuplicateSlashes: true, useSemicolonDelimiter: true },
    }),
  );
  expect(idsOf(await app.get('/odata//Products;a/b').finally(() => app.close()))).toEqual([1, 2, 3]);
});

it('serves HTTP/2, with a batch', async () => {
  const app = await TestApp.start(metadata, undefined, fastify({ http2: true }));
  const session = http2.connect(app.origin);
  try {
    const stream = session.request({ ':method': 'POST', ':path': '/odata/$batch', ...JSON_BODY });
    stream.end(JSON.stringify({ requests: [{ id: '1', method: 'get', url: 'Products(2)' }] }));
    expect(JSON.parse((await stream.toArray()).join('')).responses).toMatchObject([
      {
        status: 200,
        body: { '@odata.context': `${app.origin}/odata/$metadata#Products/$entity`, name: 'Coffee' },
      },
    ]);
  } finally {
    await once(session.destroy() ?? session, 'close');
    await app.close();
  }
});

describe("start-up refuses what only Fastify's router could apply:", () => {
  it.each([
    ['@RouteConfig()', 'a', RouteConfig({})],
    ['@RouteSchema()', 'a', RouteSchema({})],
    ['@RouteConstraints()', 'a', RouteConstraints({ host: 'a' })],
    [':id(^\\d+)', ':id(^\\d+)', () => {}],
  ])('%s', async (name, path, decorator: any) => {
    @Controller('own')
    class OwnController {
      @Get(path) @decorator get() {
        return 'own';
      }
    }
    const message = await startUpError(
      shop([ProductsController, OwnController], { versioning }),
      undefined,
      fastify(),
    );
    expect(message).toContain(`OwnController.get has ${name}`);

    const leftOut = { ...versioning, controllerFilter: (type: unknown) => type !== OwnController };
    const app = await TestApp.start(
      shop([ProductsController, OwnController], { versioning: leftOut }),
      undefined,
      fastify(),
    );
    const answer = await app
      .send(path === 'a' ? '/own/a' : '/own/1', { headers: { host: 'a' } })
      .finally(() => app.close());
    expect(answer.text).toBe('own');
  });
});

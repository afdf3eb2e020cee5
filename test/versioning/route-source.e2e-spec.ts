import { All, Controller, Get, Param, Query, Req } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import { ExpressAdapter } from '@nestjs/platform-express';
import { Test } from '@nestjs/testing';
import {
  AddedIn,
  ApiVersion,
  ApiVersioningModule,
  ApiVersionNeutral,
  ApiVersionReaders,
  ApiVersionSelectors,
} from 'nestjs-versioned-odata/versioning';
import { routingOf, VersionedRouter } from '../../libs/versioning/index.js';
import { createAdapter, isNest12, WILDCARD } from '../support/platform.js';
import { startUpError, TestApp, useApp } from '../support/test-app.js';
import { ShelfController, shelves } from './shelf.fixture.js';
import { sendOnce } from './versioned-app.fixture.js';

@ShelfController()
class BooksController {
  list(@Req() request: object) {
    const { version, versionQuery, isVersionInQuery } = routingOf(request)!;
    return { version, versionQuery: isVersionInQuery ? undefined : versionQuery };
  }

  one(@Param('key') key: string) {
    return key;
  }
}

describe('a route source in a versioned app', () => {
  @ShelfController()
  @AddedIn('2.0')
  class MapsController {
    list() {
      return 'maps';
    }
  }

  @ShelfController()
  @ApiVersionNeutral()
  class SignsController extends BooksController {}

  const { combine, query, header, urlSegment } = ApiVersionReaders;
  const controllers = [BooksController, MapsController, SignsController];
  const options = {
    versions: [{ version: '0.9', deprecated: true }, '1.0', '2.0'],
    reader: combine(query(), header('api-version'), urlSegment()),
  };
  const app = useApp({
    imports: [shelves(options, controllers, { prefixes: ['shelf', 'v:apiVersion', ':tenant'] })],
    controllers,
  });

  it('gives the handler its parameters, whatever the spelling', async () => {
    for (const path of ['Books(a/b)', 'Books%28a%2Fb%29', '%42ooks(a/b)']) {
      expect(await app().get(`/shelf/${path}?api-version=1`)).toEqual({ value: 'a/b' });
    }
  });

  it('says what a link needs only when the URL does not name the version', async () => {
    expect((await app().get('/shelf/Books?api-version=2')).value).toEqual({ version: '2.0' });
    expect((await app().get('/v2/Books')).value).toEqual({ version: '2.0' });
    expect((await app().get('/shelf/Books', { 'api-version': '2' })).value).toEqual({
      version: '2.0',
      versionQuery: 'api-version=2',
    });
  });

  it('gives a neutral handler the default version when none is named', async () => {
    expect((await app().get('/shelf/Signs')).value.version).toBe('1.0');
  });

  it.each([
    ['/shelf/Books?api-version=1', '/shelf'],
    ['/v1/Books', '/v:apiVersion'],
    ['/acme/Books?api-version=1', '/:tenant'],
    ['/vienna/Books?api-version=1', '/:tenant'],
  ])('gives %s to the source at %s', async (path, root) => {
    expect(await app().send(path)).toMatchObject({ status: 200, headers: { 'shelf-root': root } });
  });

  it('words a version error as an error object', async () => {
    const { status, json, headers } = await app().send('/shelf/Maps?api-version=1.0');
    expect([status, headers['shelf-root']]).toEqual([400, '/shelf']);
    expect(json).toEqual({
      error: {
        code: 'UnsupportedApiVersion',
        message: 'Unsupported API version',
        innerError: { message: "The resource at '/shelf/Maps' does not support API version '1.0'." },
      },
    });
  });

  it('answers 405 for a method that the path lacks', async () => {
    const answer = await app().send('/v1/Books', { method: 'DELETE' });
    expect(answer).toMatchObject({ status: 405, headers: { allow: 'GET' } });
    expect(answer.json.error.code).toBe('MethodNotAllowed');
  });

  it("answers the source's own 404, with or without a version", async () => {
    for (const path of ['/shelf/Cups', '/shelf/Cups?api-version=1', '/shelf/Cups?api-version=7']) {
      const { status, json } = await app().send(path);
      expect([status, json]).toEqual([404, { error: { code: 'NoSuchShelf', message: 'There is no Cups.' } }]);
    }
  });

  const reported = { 'api-supported-versions': '1.0, 2.0', 'api-deprecated-versions': '0.9' };

  it('describes itself with no version named, and reports although reporting is off', async () => {
    expect(await app().send('/shelf/$about')).toMatchObject({ status: 200, headers: reported });
    expect((await app().send('/v1/Books')).headers).not.toHaveProperty('api-supported-versions');
  });

  it('lists the methods of a describing route', async () => {
    expect(await app().send('/shelf/$about', { method: 'OPTIONS' })).toMatchObject({
      status: 200,
      text: '',
      headers: { ...reported, allow: 'GET, OPTIONS', 'shelf-root': '/shelf' },
    });
  });
});

describe('a describing route with no version named', () => {
  const versionOf = async (options: object, servedIn?: string[]) => {
    let version: unknown;
    const app = await TestApp.start(
      {
        imports: [shelves({ versions: ['1.0', '2.0', '3.0'], ...options }, [BooksController], { servedIn })],
        controllers: [BooksController],
      },
      (nest) =>
        nest.useGlobalGuards({
          canActivate: (context) => !!(version = routingOf(context.getArgByIndex(0))!.version),
        }),
    );
    const { headers } = await app.send('/shelf/$about').finally(() => app.close());
    return [String(version), headers['api-supported-versions']];
  };

  it('serves the default version', async () => {
    expect(await versionOf({ defaultApiVersion: '2.0' })).toEqual(['2.0', '1.0, 2.0, 3.0']);
  });

  it('serves the lowest that it has, if it lacks the default', async () => {
    expect(await versionOf({}, ['2.0', '3.0'])).toEqual(['2.0', '2.0, 3.0']);
  });

  it('serves the version that the data would be served in', async () => {
    const options = { assumeDefaultVersionWhenUnspecified: true, selector: ApiVersionSelectors.current() };
    expect(await versionOf(options)).toEqual(['3.0', '1.0, 2.0, 3.0']);
  });
});

describe('a route source in an unversioned app', () => {
  @Controller()
  class OwnController {
    @Get('shelf/Books/export') export() {
      return 'export';
    }
    @Get('shelf/:set/:id/cover') cover() {
      return 'cover';
    }
    @Get('shelf/Cups') cups(@Query('api-version') version: string) {
      return `cups ${version}`;
    }
    @Get('shelf/Books/:id') shadow() {
      return 'shadow';
    }
  }

  const app = useApp({
    imports: [shelves(undefined, [BooksController])],
    controllers: [OwnController, BooksController],
  });

  it('has no versions, and leaves api-version to the app', async () => {
    expect(app().nest.get(VersionedRouter).versions).toEqual([]);
    expect(await app().get('/shelf/Books?api-version=nonsense')).toEqual({ value: {} });
    expect((await app().send('/shelf/Cups?api-version=x')).text).toBe('cups x');
  });

  it('gives way to a literal route, but not to one with a parameter', async () => {
    expect((await app().send('/shelf/Books/export')).text).toBe('export');
    expect(await app().get('/shelf/Books/7')).toEqual({ value: '7' });
  });

  it('runs a faulty candidate only if no other route matches', async () => {
    const taken = await app().send('/shelf/Books/7/cover');
    expect([taken.text, taken.headers['shelf-root']]).toEqual(['cover', undefined]);
    expect((await app().send('/shelf/Books/7/spine', { method: 'PUT' })).json).toEqual({ value: '7' });
  });
});

describe('a route source beside catch-all routes', () => {
  @Controller()
  class FallbackController {
    @All(WILDCARD) all() {
      return 'fallback';
    }
  }

  const late = {
    provide: 'late',
    inject: [HttpAdapterHost],
    useFactory: (host: any) => ({
      onModuleInit: () =>
        host.httpAdapter.get(`/${WILDCARD}`, (_: unknown, response: any) => response.send('fallback')),
    }),
  };

  it.each([
    ['a controller', { controllers: [FallbackController, BooksController] }],
    ['a route added during start-up', { controllers: [BooksController], providers: [late] }],
  ])('keeps its own paths, and leaves the rest to %s', async (_name, metadata) => {
    const app = await TestApp.start({ imports: [shelves(undefined, [BooksController])], ...metadata });
    const answers = await Promise.all(
      ['Books/7', 'Cups', 'Books/7/spine'].map((path) => app.send(`/shelf/${path}`)),
    );
    await app.close();
    expect(answers.map(({ text, headers }) => [text, headers['shelf-root']])).toEqual([
      ['{"value":"7"}', '/shelf'],
      ['fallback', undefined],
      ['fallback', undefined],
    ]);
  });
});

describe('a path that is plain in some versions and a source’s in another', () => {
  @Controller('shelf/Orders')
  @ApiVersion('1.0', '3.0')
  class OrdersController {
    @Get() list() {
      return ['plain'];
    }
  }

  @ShelfController()
  @ApiVersion('2.0')
  class Orders2Controller {
    list() {
      return 'source';
    }
  }

  const app = useApp({
    imports: [shelves({ reportApiVersions: true }, [Orders2Controller])],
    controllers: [OrdersController, Orders2Controller],
  });

  it('goes to each in turn, and is reported as one API', async () => {
    const answers = await Promise.all([1, 2, 3].map((n) => app().send(`/shelf/Orders?api-version=${n}`)));
    expect(answers.map(({ json }) => json)).toEqual([['plain'], { value: 'source' }, ['plain']]);
    expect(answers.map(({ headers }) => headers['shelf-root'])).toEqual([undefined, '/shelf', undefined]);
    expect(answers[0]!.headers['api-supported-versions']).toBe('1.0, 2.0, 3.0');
  });

  it('cannot be both in one version', async () => {
    @ShelfController()
    class Orders3Controller {
      list() {}
    }
    const controllers = [OrdersController, Orders3Controller];
    expect(await startUpError({ imports: [shelves({}, [Orders3Controller])], controllers })).toContain(
      'OrdersController.list and Orders3Controller.list both serve GET /shelf/Orders in version 1.0',
    );
  });
});

describe('an app with version decorators and no options', () => {
  @ShelfController()
  @ApiVersion('2.0')
  class MapsController extends BooksController {}

  @Controller('health')
  class HealthController {
    @Get() get() {
      return {};
    }
  }

  const app = useApp({
    imports: [shelves(undefined, [MapsController])],
    controllers: [MapsController, HealthController],
  });

  it('versions what is declared and leaves plain controllers to Nest', async () => {
    expect(app().nest.get(VersionedRouter).versions.map(String)).toEqual(['2.0']);
    expect((await app().send('/shelf/Maps')).json.error.code).toBe('ApiVersionUnspecified');
    expect(await app().get('/health?api-version=9')).toEqual({});
  });
});

describe('setting up a route source', () => {
  const metadata = (prefix: string) => ({
    imports: [shelves(undefined, [BooksController], { prefixes: [prefix] })],
    controllers: [BooksController],
  });

  it('follows the global prefix, and a URL that main.ts rewrites', async () => {
    const rewriteUrl = ({ url }: any) => url.replace('/old', '/api/shelf');
    const app = await TestApp.start(
      metadata('shelf'),
      (nest) =>
        nest.setGlobalPrefix('api').use((request: any, _: unknown, next: () => void) => {
          request.url = rewriteUrl(request);
          next();
        }),
      // Fastify undoes what middleware does to the URL, and has this instead.
      { fastify: { rewriteUrl } },
    );
    const answers = await Promise.all(
      ['/api/shelf', '/old', '/shelf'].map((root) => app.send(`${root}/Books/1`)),
    );
    await app.close();
    expect(answers.map(({ status }) => status)).toEqual([200, 200, 404]);
  });

  it('keeps apps apart that share their classes, even when they start at once', async () => {
    const prefixes = ['left', 'right'];
    const modules = await Promise.all(
      prefixes.map((one) => Test.createTestingModule(metadata(one)).compile()),
    );
    const apps = modules.map((module) =>
      module.createNestApplication(createAdapter(), { forceCloseConnections: true }),
    );
    await Promise.all(apps.map((app) => app.listen(0, '127.0.0.1')));
    const statuses = [];
    for (const app of apps) {
      for (const prefix of prefixes)
        statuses.push((await fetch(`${await app.getUrl()}/${prefix}/Books`)).status);
      await app.close();
    }
    expect(statuses).toEqual([200, 404, 404, 200]);
  });

  it('does not take the handler of an unclaimed subclass for that of its base', async () => {
    @ShelfController()
    class BaseController {
      list() {
        return this.constructor.name;
      }
    }
    @ShelfController()
    class SubController extends BaseController {}
    const both = {
      imports: [shelves(undefined, [BaseController])],
      controllers: [SubController, BaseController],
    };
    expect((await sendOnce(both, '/shelf/Base')).json).toEqual({ value: 'BaseController' });
  });

  it('does not ask the selector about a path that leads nowhere', async () => {
    const selector = jest.fn(() => '1.0');
    const imports = [shelves({ assumeDefaultVersionWhenUnspecified: true, selector }, [])];
    expect((await sendOnce({ imports }, '/shelf/Cups')).status).toBe(404);
    expect(selector).not.toHaveBeenCalled();
  });

  it('refuses a second app from one testing module', async () => {
    const module = await Test.createTestingModule(metadata('shelf')).compile();
    await (await module.createNestApplication(createAdapter()).init()).close();
    await expect(module.createNestApplication(createAdapter()).init()).rejects.toThrow('serves one app only');
  });

  it('starts without an HTTP server', async () => {
    const module = await (await Test.createTestingModule(metadata('shelf')).compile()).init();
    expect(module.get(VersionedRouter).controllers.map(({ type }) => type)).toContain(BooksController);
  });

  it('refuses ApiVersioningModule beside it', async () => {
    const imports = [shelves(undefined, []), ApiVersioningModule.forRoot()];
    expect(await startUpError({ imports })).toContain("pass the options as 'versioning' to ODataModule");
  });

  const onRouteTriggered = (hook: () => void) => (nest: any) =>
    nest.getHttpAdapter().setOnRouteTriggered(hook);

  // Nest 11 wraps each handler for this hook, and drops its metadata. Nest 12 keeps it.
  if (isNest12) {
    it("runs the adapter's hook for each route", async () => {
      const hook = jest.fn();
      const app = await TestApp.start(metadata('shelf'), onRouteTriggered(hook));
      const { status } = await app.send('/shelf/Books/1').finally(() => app.close());
      expect([status, hook.mock.calls.length]).toEqual([200, 1]);
    });

    it.each([{ routeConflictPolicy: { duplicate: 'warn' } }, { routeResolutionStrategy: 'specificity' }])(
      'refuses %j',
      async (nest) => {
        expect(await startUpError(metadata('shelf'), undefined, { nest })).toContain(
          `Nest's option '${Object.keys(nest)}'`,
        );
      },
    );
  } else {
    it('refuses to start if a handler slips past', async () => {
      const message = await startUpError(
        metadata('shelf'),
        onRouteTriggered(() => {}),
      );
      expect(message).toContain("could not be taken over from Nest's router");
    });
  }

  it('refuses a platform that it does not know', async () => {
    const module = await Test.createTestingModule(metadata('shelf')).compile();
    const app = module.createNestApplication(Object.assign(new ExpressAdapter(), { getType: () => 'koa' }));
    await expect(app.init()).rejects.toThrow("cannot run on the platform 'koa'");
  });
});

import {
  All,
  Controller,
  ForbiddenException,
  Get,
  Head,
  Param,
  Patch,
  Post,
  Put,
  Req,
  Res,
} from '@nestjs/common';
import {
  ApiVersion,
  ApiVersionNeutral,
  ApiVersionReaders,
  ApiVersionSelectors,
  Consumes,
  MapToApiVersion,
  Produces,
  RequestedApiVersion,
  ApiVersionId,
  type ApiVersioningOptions,
} from 'nestjs-versioned-odata/versioning';
import { isFastify, WILDCARD } from '../support/platform.js';
import { useApp, type Sent } from '../support/test-app.js';
import { across, outcomeOf, sendOnce, UNSUPPORTED, versioned } from './versioned-app.fixture.js';

@Controller(['cats', 'v:apiVersion/cats'])
@ApiVersion('1.0', '1.1', '1.2-beta', '2.0', '3.0-beta')
class CatsController {
  @Get() list(@RequestedApiVersion() version: ApiVersionId) {
    return version.toString();
  }
  @Post() @MapToApiVersion('2.0') add() {}
  @Patch() @Consumes('application/merge-patch+json') patch() {
    return 'patched';
  }
}

describe('the outcome of a request', () => {
  const app = useApp(versioned({}, CatsController));

  it.each<[string, Sent, string]>([
    ['/cats?api-version=1', {}, '1.0'],
    ['/v2/cats', {}, '2.0'],
    ['/CATS/?API-Version=3-BETA', {}, '3.0-beta'],
    ['/v1/cats?api-version=1.0&api-version=01&api-version=', {}, '1.0'],
    ['/dogs?api-version=1', {}, '404 Not Found'],
    ['/cats', {}, '400 ApiVersionUnspecified'],
    ['/cats?api-version=one', {}, '400 InvalidApiVersion'],
    ['/cats?api-version=1&api-version=%FF', {}, '400 InvalidApiVersion'],
    ['/vone/cats', {}, '400 InvalidApiVersion'],
    // Fastify's router answers this before any hook runs.
    ['/v%FF/cats', {}, isFastify ? '400 FST_ERR_BAD_URL' : '400 Bad Request'],
    ['/v1/cats?api-version=2', {}, '400 AmbiguousApiVersion'],
    ['/cats?api-version=9', {}, UNSUPPORTED],
    ['/v9/cats?api-version=9', {}, UNSUPPORTED],
    ['/v9/cats', {}, '404 UnsupportedApiVersion'],
    ['/v1/cats', { method: 'POST' }, '405 MethodNotAllowed'],
    ['/v1/cats', { method: 'HEAD' }, ''],
    ['/v1/cats', { method: 'PATCH', body: {} }, '415 UnsupportedMediaType'],
    [
      '/v1/cats',
      {
        method: 'PATCH',
        body: {},
        headers: { 'content-type': 'Application/Merge-Patch+JSON; charset=utf-8' },
      },
      'patched',
    ],
  ])('%s %j is %j', async (path, sent, outcome) => {
    expect(outcomeOf(await app().send(path, sent))).toBe(outcome);
  });

  it('allows the methods of the requested version', async () => {
    const allow = async (path: string) => (await app().send(path, { method: 'DELETE' })).headers.allow;
    expect([await allow('/v1/cats'), await allow('/v2/cats')]).toEqual(['GET, PATCH', 'GET, PATCH, POST']);
  });
});

describe('the options', () => {
  const { urlSegment, mediaTypeParameter, header } = ApiVersionReaders;
  const assume = { assumeDefaultVersionWhenUnspecified: true };
  const byMediaType = { reader: mediaTypeParameter(), routeConstraintName: 'unused' };
  const named = { parse: (text: string) => ApiVersionId.parse(text === 'tabby' ? '2.0' : text) };

  it.each<[string, ApiVersioningOptions, string, Sent, string]>([
    ['no version, by segment only', { reader: urlSegment() }, '/cats', {}, '404 Not Found'],
    ['bad text, by segment only', { reader: urlSegment() }, '/vx/cats', {}, '404 InvalidApiVersion'],
    ['a segment status', { urlSegmentErrorStatusCode: 400 }, '/v9/cats', {}, UNSUPPORTED],
    [
      'a status',
      { unsupportedApiVersionStatusCode: 501 },
      '/cats?api-version=9',
      {},
      '501 UnsupportedApiVersion',
    ],
    ['Accept', byMediaType, '/cats', { headers: { accept: 'text/html;v=9' } }, '406 UnsupportedApiVersion'],
    [
      'Content-Type',
      byMediaType,
      '/cats',
      { method: 'POST', body: {}, headers: { 'content-type': 'application/json;v=9' } },
      '415 UnsupportedApiVersion',
    ],
    [
      'a header',
      { ...byMediaType, reader: header('X-V') },
      '/cats',
      { headers: { 'x-v': ['2', '2.0'] } },
      '2.0',
    ],
    ['the default', assume, '/cats', {}, '1.0'],
    ['another default', { ...assume, defaultApiVersion: '2' }, '/cats', {}, '2.0'],
    ['a default that is not served', { ...assume, defaultApiVersion: '7' }, '/cats', {}, UNSUPPORTED],
    ['the current', { ...assume, selector: ApiVersionSelectors.current() }, '/cats', {}, '2.0'],
    [
      'the lowest',
      { ...assume, selector: ApiVersionSelectors.lowest(), defaultApiVersion: '2' },
      '/cats',
      {},
      '1.0',
    ],
    ['a constant', { ...assume, selector: ApiVersionSelectors.constant('1.1') }, '/cats', {}, '1.1'],
    ['a selector and a name', { ...assume, selector: ApiVersionSelectors.current() }, '/v1/cats', {}, '1.0'],
    ['the latest minor', { selectLatestMinor: true }, '/v1/cats', {}, '1.1'],
    ['a minor that is written', { selectLatestMinor: true }, '/v1/cats?api-version=1.0', {}, '1.0'],
    ['a major not yet released', { selectLatestMinor: true }, '/v3/cats', {}, '404 UnsupportedApiVersion'],
    ['a parser', { parser: named }, '/cats?api-version=tabby', {}, '2.0'],
    ['a parser that throws', { parser: named }, '/cats?api-version=manx', {}, '400 InvalidApiVersion'],
  ])('apply to %s', async (_name, options, path, sent, outcome) => {
    expect(outcomeOf(await sendOnce(versioned(options, CatsController), path, sent))).toBe(outcome);
  });

  it('say which minor answered', async () => {
    const { headers } = await sendOnce(versioned({ selectLatestMinor: true }, CatsController), '/v1/cats');
    expect(headers['api-version']).toBe('1.1');
  });
});

describe('a custom selector', () => {
  const selector = async (given: any, { supported }: { supported: readonly unknown[] }) => {
    // On Fastify, middleware has had the request that this one wraps.
    const request = given.raw ?? given;
    if (!request.plan) throw new ForbiddenException();
    return String(supported.at(Number(request.plan)));
  };
  const app = useApp(
    versioned({ assumeDefaultVersionWhenUnspecified: true, selector }, CatsController),
    (nest) =>
      nest.use((request: any, _response: unknown, next: () => void) => {
        request.plan = request.headers.plan;
        next();
      }),
  );

  it('may be async, and sees what the middleware of main.ts has found out', async () => {
    expect((await app().send('/cats', { headers: { plan: '-1' } })).text).toBe('3.0-beta');
  });

  it('may throw', async () => {
    expect((await app().send('/cats')).status).toBe(403);
  });
});

describe.each(['first', 'last'])('paths that overlap, with the widest registered %s', (order) => {
  @Controller('files')
  class WideController {
    @All(WILDCARD) any(@Param() params: any) {
      return `any ${isFastify ? params['*'].split('/') : params.path.join()}`;
    }
    @Get(':name') one(@Param('name') name: string, @Req() request: any) {
      return `${isFastify ? request.routeOptions.url : request.route.path} ${name}`;
    }
  }

  @Controller('files')
  class NarrowController {
    @Get(':file.pdf') pdf(@Param('file') file: string) {
      return `pdf ${file}`;
    }
    @Get('recent') @MapToApiVersion('2') recent() {
      return 'recent';
    }
    @Head(':id') head(@Res({ passthrough: true }) response: any) {
      response.header('by', 'head');
    }
  }

  @Controller('files')
  class UnversionedController {
    @Get('health') health() {
      return 'healthy';
    }
    @Get(WILDCARD) rest() {
      return 'unversioned';
    }
  }

  const controllers = [UnversionedController, WideController, NarrowController];
  const options = {
    versions: ['1', '2'],
    controllerFilter: (type: unknown) => type !== UnversionedController,
  };
  const app = useApp(versioned(options, ...(order === 'first' ? controllers : controllers.toReversed())));

  it('go to the closest handler that serves the version', async () => {
    expect(await across(app(), '/files/recent', 1, 2)).toEqual(['/files/:name recent', 'recent']);
    expect(await across(app(), '/files/a%20b.pdf', 1)).toEqual(['pdf a b']);
    expect(await across(app(), '/files/a/b', 1)).toEqual(['any a,b']);
  });

  it('go to a HEAD handler before a GET handler', async () => {
    expect((await app().send('/files/a?api-version=1', { method: 'HEAD' })).headers.by).toBe('head');
  });

  it('go to an unversioned handler if it is closer, or as close and no version is named', async () => {
    expect(await across(app(), '/files/health', 1, '')).toEqual(['healthy', 'healthy']);
    expect(await across(app(), '/files/a/b', '')).toEqual(['unversioned']);
    expect(await across(app(), '/files/a', '')).toEqual(['400 ApiVersionUnspecified']);
  });
});

describe('a neutral handler', () => {
  @Controller('status')
  @ApiVersion('2.0')
  class StatusController {
    @Get() @ApiVersionNeutral() get(@RequestedApiVersion() version?: ApiVersionId) {
      return `up ${version}`;
    }
    @Post() post() {}
  }

  const app = useApp(versioned({ reportApiVersions: true }, StatusController, CatsController));

  it('serves no version and every version of the app, and reports nothing', async () => {
    expect(await across(app(), '/status', '', 1, 9)).toEqual(['up undefined', 'up 1.0', UNSUPPORTED]);
    expect((await app().send('/status')).headers).not.toHaveProperty('api-supported-versions');
  });

  it('does not turn a missing version into a wrong method', async () => {
    expect(outcomeOf(await app().send('/status', { method: 'POST' }))).toBe('400 ApiVersionUnspecified');
    expect(outcomeOf(await app().send('/status', { method: 'PUT' }))).toBe('405 MethodNotAllowed');
  });

  it('serves although the assumed version does not exist', async () => {
    const metadata = versioned({ assumeDefaultVersionWhenUnspecified: true }, StatusController);
    expect((await sendOnce(metadata, '/status')).text).toBe('up undefined');
  });
});

describe('handlers that differ in media types', () => {
  @Controller()
  class ReportsController {
    @Get('report') @Produces('text/csv') csv() {
      return 'csv';
    }
    @Get('report') @Produces('text/plain', 'text/markdown') text() {
      return 'text';
    }
    @Get('mixed') @Produces('text/csv') mixedCsv() {
      return 'csv';
    }
    @Get('mixed') mixed() {
      return 'any';
    }
    @Put('report') @Consumes('image/*') image() {
      return 'image';
    }
    @Put('report') @Consumes('image/png') png() {
      return 'png';
    }
    @Put('report') put() {
      return 'other';
    }
  }

  const app = useApp(
    versioned({ assumeDefaultVersionWhenUnspecified: true }, ReportsController),
    // Fastify refuses a body for which it has no parser.
    (nest: any) => isFastify && nest.useBodyParser(/^image\//, {}),
  );

  it.each([
    ['/report', 'text/csv;v=1', 'csv'],
    ['/report', 'text/csv;q=0.5, text/plain', 'text'],
    ['/report', 'text/*, text/csv;q=0', 'text'],
    ['/report', 'application/json', '406 NotAcceptable'],
    ['/mixed', 'text/csv', 'csv'],
    ['/mixed', '*/*', 'any'],
  ])('answer %s for Accept: %s', async (path, accept, outcome) => {
    expect(outcomeOf(await app().send(path, { headers: { accept } }))).toBe(outcome);
  });

  it('answer in the negotiated type', async () => {
    const { headers } = await app().send('/report', { headers: { accept: 'text/markdown' } });
    // Express adds the charset to any text.
    expect(headers).toMatchObject({
      'content-type': isFastify ? 'text/markdown' : 'text/markdown; charset=utf-8',
      vary: 'Accept',
    });
  });

  it.each([
    ['image/png', 'png'],
    ['image/gif', 'image'],
    ['text/plain', 'other'],
  ])('take a body of %s', async (type, outcome) => {
    const answer = await app().send('/report', {
      method: 'PUT',
      body: 'x',
      headers: { 'content-type': type },
    });
    expect(answer.text).toBe(outcome);
  });
});

import {
  BadRequestException,
  Catch,
  ConflictException,
  Header,
  HttpException,
  Param,
  Res,
  UseFilters,
  UseGuards,
  type ArgumentsHost,
} from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import type { Response } from 'express';
import { ApiException } from 'nestjs-versioned-odata/versioning';
import { useJsonParser } from '../support/platform.js';
import { useApp } from '../support/test-app.js';
import { Presented, ShelfController, shelves } from './shelf.fixture.js';

const CHUNK = 'x'.repeat(65_536);

function* failing() {
  yield 'half';
  throw new Error('The disk is gone.');
}

const fail = (error: Error) => () => {
  throw error;
};

const RESULTS: Record<string, (response: Response) => unknown> = {
  text: () => 'é',
  chunks: () => new Presented(() => ({ headers: {}, body: ['a', 'b'] })),
  broken: () => new Presented(() => ({ headers: {}, body: failing() })),
  empty: () => new Presented(() => ({ status: 204, headers: {}, body: 'unsent' })),
  unpresentable: () => new Presented(fail(new ConflictException())),
  gone: (response) => (response.status(410), 'gone'),
  crash: fail(new Error('A secret.')),
  invalid: fail(new BadRequestException(['Too long.', 'Too late.'])),
  custom: fail(new HttpException({ statusCode: 400, message: 'Mine.', hint: 1 }, 400)),
  api: fail(new ApiException({ status: 422, code: 'Torn', message: 'It is torn.', target: 'cover' })),
};

@Catch(ConflictException)
class OwnFilter {
  constructor(private readonly adapterHost: HttpAdapterHost) {}

  catch(_exception: unknown, host: ArgumentsHost) {
    this.adapterHost.httpAdapter.reply(host.getArgByIndex(1), { own: true }, 409);
  }
}

let endless: () => Iterable<string>;

@ShelfController()
@UseFilters(OwnFilter)
class BooksController {
  @Header('Cache-Control', 'no-store')
  one(@Param('key') key: string, @Res({ passthrough: true }) response: Response) {
    return RESULTS[key]!(response);
  }

  list() {
    return new Presented(() => ({ headers: {}, body: endless() }));
  }

  @UseGuards({ canActivate: () => false })
  add() {}
}

const metadata = { imports: [shelves(undefined, [BooksController])], controllers: [BooksController] };

describe("a source's answer", () => {
  const app = useApp(metadata);

  it("has a length and the handler's headers, and no ETag or charset of Express", async () => {
    const { headers, text } = await app().send('/shelf/Books/text');
    expect(text).toBe('{"value":"é"}');
    expect(headers).toMatchObject({
      'content-type': 'application/json;shelf=1',
      'content-length': '14',
      'cache-control': 'no-store',
    });
    expect(headers.etag).toBeUndefined();
  });

  it('has no body for HEAD or 204', async () => {
    const head = await app().send('/shelf/Books/text', { method: 'HEAD' });
    expect(head).toMatchObject({ status: 200, text: '', headers: { 'content-length': '14' } });
    const empty = await app().send('/shelf/Books/empty');
    expect([empty.status, empty.text, empty.headers['content-length']]).toEqual([204, '', undefined]);
  });

  it('is presented even if the handler has set an error status', async () => {
    expect(await app().send('/shelf/Books/gone')).toMatchObject({ status: 410, text: '{"value":"gone"}' });
  });

  it('is streamed from an iterable', async () => {
    const answer = await app().send('/shelf/Books/chunks');
    expect(answer).toMatchObject({ text: 'ab', headers: { 'transfer-encoding': 'chunked' } });
  });

  it('is cut off if the iterable throws', async () => {
    await expect(app().send('/shelf/Books/broken')).rejects.toThrow(/aborted|hang up/);
  });

  it('is pulled no faster than it is read, and is let go when the client leaves', async () => {
    const pulled = new Promise<number>((resolve) => {
      endless = function* () {
        let count = 0;
        try {
          while (++count < 10_000) yield CHUNK;
        } finally {
          resolve(count);
        }
      };
    });
    const response = await fetch(`${app().origin}/shelf/Books`);
    await response.body!.cancel();
    expect(await pulled).toBeLessThan(10_000);
  });

  it('goes to the filters if it cannot be presented', async () => {
    expect((await app().send('/shelf/Books/unpresentable')).json).toEqual({ own: true });
  });
});

describe("an error on a source's path", () => {
  const app = useApp(metadata, (nest) => useJsonParser(nest));

  it.each([
    ['a guard', '', { method: 'POST' }, 403, { code: 'Forbidden', message: 'Forbidden resource' }],
    [
      'a guard, which no body parser comes before',
      '',
      { method: 'POST', body: '{' },
      403,
      { code: 'Forbidden', message: 'Forbidden resource' },
    ],
    ['a crash', '/crash', {}, 500, { code: 'InternalServerError', message: 'Internal server error' }],
    ['an ApiException', '/api', {}, 422, { code: 'Torn', message: 'It is torn.', target: 'cover' }],
    [
      'validation',
      '/invalid',
      {},
      400,
      {
        code: 'BadRequest',
        message: 'Bad Request',
        details: ['Too long.', 'Too late.'].map((message) => ({ code: 'BadRequest', message })),
      },
    ],
  ])('is an error object when it comes from %s', async (_name, path, sent, status, error) => {
    const answer = await app().send(`/shelf/Books${path}`, sent);
    expect([answer.status, answer.json]).toEqual([status, { error }]);
    expect(answer.headers).toMatchObject({ 'content-language': 'en', 'shelf-root': '/shelf' });
  });

  it("keeps a body of the app's own", async () => {
    const { json, headers } = await app().send('/shelf/Books/custom');
    expect([json, headers['shelf-root']]).toEqual([{ statusCode: 400, message: 'Mine.', hint: 1 }, '/shelf']);
  });

  it("leaves Nest's body on other paths", async () => {
    expect((await app().send('/elsewhere')).json).toMatchObject({ statusCode: 404, error: 'Not Found' });
  });
});

describe('a source behind CORS', () => {
  const app = useApp({ ...metadata, imports: [shelves({}, [BooksController])] }, (nest) => nest.enableCors());
  const origin = 'https://example.test';

  it('passes a preflight that names no version', async () => {
    const headers = { origin, 'access-control-request-method': 'POST' };
    const answer = await app().send('/shelf/Books', { method: 'OPTIONS', headers });
    expect(answer).toMatchObject({ status: 204, headers: { 'access-control-allow-origin': '*' } });
  });

  it('still lists versions and methods on OPTIONS', async () => {
    const { headers } = await app().send('/shelf/$about', { method: 'OPTIONS' });
    expect(headers).toMatchObject({ allow: 'GET, OPTIONS', 'api-supported-versions': '1.0' });
  });

  it('exposes its headers', async () => {
    const { headers } = await app().send('/shelf/$about', { headers: { origin } });
    expect(headers['access-control-expose-headers']).toBe('api-supported-versions, Shelf-Root');
  });
});

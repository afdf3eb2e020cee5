import { gzipSync } from 'node:zlib';
import {
  type ArgumentsHost,
  Catch,
  Controller,
  type ExecutionContext,
  Get,
  Header,
  HttpException,
  Inject,
  Injectable,
  Scope,
  UseGuards,
} from '@nestjs/common';
import { BaseExceptionFilter, REQUEST } from '@nestjs/core';
import {
  EnableQuery,
  Key,
  type ModelBuilder,
  ODataController,
  ODataModule,
  Property,
} from 'nestjs-versioned-odata';
import { answersIn, BATCH_FORMATS, jsonBatch, multipartBatch, statusesIn } from '../support/batches.js';
import { startUpError, useApp } from '../support/test-app.js';

class Word {
  @Key() text!: string;
  @Property() note!: string;
}

const KEYS = ['a', "o'x/../y", '#?&+%\\ é'];
const CONTINUE = { prefer: 'odata.continue-on-error' };
const log: string[] = [];
let lastRequest: any;

@Injectable()
class StaffOnly {
  canActivate(context: ExecutionContext) {
    return context.switchToHttp().getRequest().headers['x-user'] === 'staff';
  }
}

@ODataController()
class WordsController {
  @EnableQuery()
  @Header('Set-Cookie', 'seen=1; HttpOnly')
  get() {
    return KEYS.map((text) => ({ text, note: '' }));
  }
}

@ODataController()
@UseGuards(StaffOnly)
class SecretsController {
  @EnableQuery()
  get() {
    return [];
  }
}

@Injectable({ scope: Scope.REQUEST })
class Visit {
  constructor(@Inject(REQUEST) readonly request: any) {}
}

@ODataController()
class VisitsController {
  constructor(private readonly visit: Visit) {}

  @EnableQuery()
  get() {
    lastRequest = this.visit.request;
    return [{ text: lastRequest.url, note: lastRequest.ip }];
  }
}

@Controller()
class PlainController {
  @Get(['admin', 'odata/plain'])
  get() {
    log.push('plain');
    return 'plain';
  }
}

@Catch(HttpException)
class Watcher extends BaseExceptionFilter {
  override catch(error: HttpException, host: ArgumentsHost) {
    log.push(`filter ${error.getStatus()}`);
    super.catch(error, host);
  }
}

const model = (builder: ModelBuilder) =>
  ['Words', 'Secrets', 'Visits'].map((name) => builder.entitySet(name, Word));

const app = useApp(
  {
    imports: [
      ODataModule.forRoot({
        services: [
          {
            routePrefix: 'odata',
            model,
            batchHeaders: ['X-Reason'],
            limits: { maxBatchParts: 5, maxBodySize: 100_000 },
          },
          { routePrefix: 'odata/inner', model },
          { routePrefix: 'tenants/{tenant}', model },
          { routePrefix: '', model },
        ],
      }),
    ],
    controllers: [WordsController, SecretsController, VisitsController, PlainController],
    providers: [Visit],
  },
  (nest) => {
    nest.use((request: any, response: any, next: () => void) => {
      log.push(`middleware ${request.url}`);
      if (request.query.hangUp) request.socket.destroy();
      else if (request.query.chunks)
        response
          .setHeader('Transfer-Encoding', 'chunked')
          .setHeader('Content-Type', 'text/plain')
          .end('in chunks');
      else next();
    });
    nest.useGlobalGuards({
      canActivate: (context) => !context.switchToHttp().getRequest().headers['x-banned'],
    });
    nest.useGlobalInterceptors({
      intercept: (context, next) => (log.push(context.getClass().name), next.handle()),
    });
    nest.useGlobalFilters(new Watcher(nest.getHttpAdapter()));
  },
  { trustProxy: true },
);
beforeEach(() => (log.length = 0));

describe.each(BATCH_FORMATS)('the parts of a %s batch', (_, batch) => {
  const send = (...args: Parameters<typeof batch>) => app().send('/odata/$batch', batch(...args));

  it('are answered as they would be alone, with their ids', async () => {
    const urls = ['Words?$top=1', 'Words/$count', "Words('a')/note", '', 'Words?$top=x'];
    const answers = answersIn(await send(urls.map((url, i) => ({ url, id: `${i}.0` }))));
    for (const [i, url] of urls.entries()) {
      const alone = await app().send(`/odata/${url}`);
      expect(answers[i]).toMatchObject({
        id: `${i}.0`,
        status: alone.status,
        headers: { 'content-type': alone.headers['content-type'], 'odata-version': '4.0' },
        body: url.endsWith('$count') ? alone.text : alone.json,
      });
    }
  });

  it('take every form of URL', async () => {
    const urls = ['Words', './Words', '/Words', '/odata/Words', `${app().origin}/odata/Words`];
    expect(statusesIn(await send(urls.map((url) => ({ url }))))).toEqual([200, 200, 200, 200, 200]);
  });

  it('reach keys of any character', async () => {
    const parts = KEYS.map((key) => ({ url: `Words('${encodeURIComponent(key.replaceAll("'", "''"))}')` }));
    expect(answersIn(await send(parts)).map(({ body }) => body.text)).toEqual(KEYS);
  });

  it('carry a URL that is too long for a GET', async () => {
    const filter = Array.from({ length: 1000 }, (_, i) => `text eq 'word number ${i}'`).join(' or ');
    const [answer] = answersIn(await send([{ url: `Words/$count?$filter=${filter} or text eq 'a'` }]));
    expect(answer!.body).toBe('1');
  });

  it('pass middleware, guards, interceptors and filters', async () => {
    expect(statusesIn(await send([{ url: 'Words' }, { url: 'Secrets' }]))).toEqual([200, 403]);
    expect(log).toEqual([
      ...['middleware /odata/$batch', 'BatchController'],
      ...['middleware /odata/Words', 'WordsController'],
      ...['middleware /odata/Secrets', 'filter 403'],
    ]);
  });

  it('have a request scope each, and the address of the batch', async () => {
    const answers = answersIn(await send([{ url: 'Visits?n=1' }, { url: 'Visits?n=2' }]));
    expect(answers.map(({ body }) => body.value[0])).toEqual([
      { text: '/odata/Visits?n=1', note: '127.0.0.1' },
      { text: '/odata/Visits?n=2', note: '127.0.0.1' },
    ]);
  });

  it('take their caller from the batch alone', async () => {
    expect(statusesIn(await send([{ url: 'Secrets', headers: { 'x-user': 'staff' } }]))).toEqual([403]);
    expect(
      statusesIn(await send([{ url: 'Secrets', headers: { 'x-user': 'x' } }], { 'x-user': 'staff' })),
    ).toEqual([200]);

    const names = [
      'authorization',
      'cookie',
      'host',
      'forwarded',
      'x-forwarded-host',
      'x-forwarded-for',
      'x-reason',
    ];
    const headers = Object.fromEntries(names.map((name) => [name, 'part']));
    await app().send(
      '/odata/$batch?key=outer',
      batch([{ url: 'Visits?key=part', headers }], { authorization: 'outer' }),
    );
    expect(names.filter((name) => lastRequest.headers[name] === 'part')).toEqual(['x-reason']);
    expect([lastRequest.headers.authorization, lastRequest.query.key]).toEqual(['outer', 'outer']);
  });

  it('resolve public URLs behind a proxy', async () => {
    const proxy = { 'x-forwarded-host': 'api.example', 'x-forwarded-proto': 'https' };
    const [answer] = answersIn(await send([{ url: 'https://api.example/odata/Words' }], proxy));
    expect(answer!.body['@odata.context']).toBe('https://api.example/odata/$metadata#Words');
  });

  it.each([
    ['/odata', '../admin', 400],
    ['/odata', 'Words/%2e%2E/../admin', 400],
    ['/odata', '$1/../../admin', 400],
    ['/odata', 'http://other.example/odata/Words', 400],
    ['/odata', '//other.example/odata/Words', 400],
    ['/odata', 'file:///odata/Words', 400],
    ['/odata', '/admin', 404],
    ['/odata', 'plain', 404],
    ['/odata', 'inner/Words', 404],
    ['/tenants/a', '/tenants/b/Words', 400],
    ['', 'admin', 404],
    ['', '/odata/Words', 404],
  ])('do not get from %j to %s', async (root, url, status) => {
    const answers = answersIn(
      await app().send(`${root}/$batch`, batch([{ url: "Words('a')", id: '1' }, { url }])),
    );
    expect(answers).toMatchObject([
      { status: 200 },
      { status, body: { error: { code: expect.any(String) } } },
    ]);
    expect(log).toContain(`filter ${status}`);
    expect(log).not.toContain('plain');
  });

  it("start from the batch's format and preferences", async () => {
    const accept = 'multipart/mixed, application/json;odata.metadata=none';
    const headers = { accept, prefer: 'odata.maxpagesize=1', 'odata-maxversion': '4.01' };
    const own = { accept: 'application/json', prefer: 'odata.maxpagesize=2', 'odata-maxversion': '4.0' };
    const answers = answersIn(await send([{ url: 'Words' }, { url: 'Words', headers: own }], headers));
    expect(
      answers.map((one) => [
        one.body.value.length,
        '@odata.context' in one.body,
        one.headers['odata-version'],
      ]),
    ).toEqual([
      [1, false, '4.01'],
      [2, true, '4.0'],
    ]);
  });

  it('set their cookies on the batch', async () => {
    const answer = await send([{ url: 'Words' }]);
    expect(answer.headers['set-cookie']).toEqual(['seen=1; HttpOnly']);
    expect(answer.text).not.toContain('seen=1');
  });

  it('survive middleware that answers in chunks, or not at all', async () => {
    const answers = answersIn(
      await send([{ url: 'Words?chunks=1' }, { url: 'Words?hangUp=1' }, { url: 'Words' }], CONTINUE),
    );
    expect(answers).toMatchObject([{ body: 'in chunks' }, { status: 500 }, { status: 200 }]);
  });

  it.each([
    [
      'another batch',
      [{ url: 'Words' }, { method: 'POST', url: '/odata/%24batch' }],
      {},
      400,
      'InvalidBatch',
    ],
    ['too many parts', Array(6).fill({ url: 'Words' }), {}, 400, 'LimitExceeded'],
    ['too many bytes', [{ url: 'Words' }, { url: 'x'.repeat(100_000) }], {}, 413, 'PayloadTooLarge'],
    ['another media type', [{ url: 'Words' }], { 'content-type': 'text/plain' }, 415, 'UnsupportedMediaType'],
    ['no format to answer in', [{ url: 'Words' }], { accept: 'text/html' }, 406, 'NotAcceptable'],
    ['a caller that a global guard refuses', [{ url: 'Words' }], { 'x-banned': '1' }, 403, 'Forbidden'],
  ])('do not run in a batch with %s', async (_, items, headers, status, code) => {
    const answer = await send(items, headers);
    expect([answer.status, answer.json.error.code]).toEqual([status, code]);
    expect(log).not.toContain('WordsController');
  });

  it('may be none, or compressed', async () => {
    expect(statusesIn(await send([]))).toEqual([]);
    const { body, headers } = batch([{ url: 'Words' }]);
    const response = await fetch(`${app().origin}/odata/$batch`, {
      method: 'POST',
      headers: { 'content-type': 'application/json', ...headers, 'content-encoding': 'gzip' } as any,
      body: gzipSync(typeof body === 'string' ? body : JSON.stringify(body)),
    });
    expect(statusesIn({ status: response.status, text: await response.text() })).toEqual([200]);
  });
});

describe('after a failed part', () => {
  const parts = [{ url: 'Nothing', id: 'a' }, { url: 'Words' }];

  it.each([
    [multipartBatch, undefined, [404]],
    [multipartBatch, 'odata.continue-on-error', [404, 200]],
    [multipartBatch, 'continue-on-error=false', [404]],
    [jsonBatch, undefined, [404, 200]],
    [jsonBatch, 'continue-on-error=false', [404]],
  ])('%p with the preference %s gives %j', async (batch, prefer, statuses) => {
    const answer = await app().send('/odata/$batch', batch(parts, prefer ? { prefer } : {}));
    expect([statusesIn(answer), answer.headers['preference-applied']]).toEqual([statuses, prefer]);
  });

  it('what depends on it does not run, nor what has a condition', async () => {
    const dependent = [
      { url: 'Words', id: 'b', dependsOn: ['a'] },
      { url: 'Words', dependsOn: ['b'] },
      { url: '$a/note' },
      { url: 'Words', if: 'true' },
    ];
    const answers = answersIn(await app().send('/odata/$batch', jsonBatch([parts[0]!, ...dependent])));
    expect(answers.slice(1)).toMatchObject(
      Array(4).fill({ status: 424, body: { error: { code: 'FailedDependency' } } }),
    );
    expect(log).not.toContain('WordsController');
  });
});

it.each([
  [multipartBatch, 'application/json, */*;q=0.1', /^multipart\/mixed; boundary=batchresponse_[a-z\d-]+$/],
  [multipartBatch, 'application/json', /^application\/json/],
  [jsonBatch, '*/*', /^application\/json/],
  [jsonBatch, 'multipart/mixed', /^multipart\/mixed/],
])('answers a %p that accepts %s as %s', async (batch, accept, type) => {
  const answer = await app().send('/odata/$batch', batch([{ url: 'Words', id: '1' }], { accept }));
  expect(answer.headers).toMatchObject({
    'content-type': expect.stringMatching(type),
    'odata-version': '4.0',
  });
  expect(answersIn(answer)).toMatchObject([{ id: '1', status: 200 }]);
});

it("does not start if a part could set the caller's headers", async () => {
  const services = [{ routePrefix: '', model, batchHeaders: ['Authorization'] }];
  expect(await startUpError({ imports: [ODataModule.forRoot({ services })] })).toContain('batchHeaders');
});

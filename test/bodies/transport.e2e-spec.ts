import http from 'node:http';
import { brotliCompressSync, deflateSync, gzipSync } from 'node:zlib';
import { Body, Controller, Post, Req, ValidationPipe } from '@nestjs/common';
import type { NestExpressApplication } from '@nestjs/platform-express';
import express from 'express';
import { Delta } from 'nestjs-versioned-odata';
import { isFastify, useJsonParser } from '../support/platform.js';
import { useApp } from '../support/test-app.js';
import { client, orders, received } from './orders.fixture.js';

@Controller('notes')
class NotesController {
  @Post() post(@Body() body: unknown, @Req() { method }: { method: string }) {
    return { body, method };
  }
}

const BIG = '{"name":"ab","big":9007199254740993}';
const json = (parameters: string) => ({ 'content-type': `application/json;${parameters}` });

describe.each<[string, (app: NestExpressApplication) => unknown]>([
  ['an unchanged main.ts', () => undefined],
  ['useBodyParser()', (app) => useJsonParser(app, { limit: 20 })],
  [
    "the platform's own parsers",
    (app: any) =>
      isFastify
        ? app.useBodyParser('*', { bodyLimit: 20 }, undefined) && useJsonParser(app)
        : app.use(express.json(), express.text()).use('/v1', [express.raw({ type: '*/*' })]),
  ],
  [
    'a strict global ValidationPipe',
    (app) =>
      app.useGlobalPipes(
        new ValidationPipe({ whitelist: true, forbidNonWhitelisted: true, transform: true }),
      ),
  ],
])('beside %s', (_, main) => {
  const app = useApp(orders({}, NotesController), main);
  const { given, refusal, send } = client(app);

  it('keeps every digit, and the delta whole', async () => {
    expect((await given('POST /v1/Orders', BIG)).big).toBe(9007199254740993n);
    const delta = await given('PATCH /v1/Orders(1)', BIG);
    expect(delta).toBeInstanceOf(Delta);
    expect(delta.changes).toEqual({ name: 'ab', big: 9007199254740993n });
  });

  it("is not bound by the platform's limit, or its idea of JSON", async () => {
    expect((await given('POST /v1/Customers', { code: 'x'.repeat(200_000) })).code).toHaveLength(200_000);
    expect(await given('DELETE /v1/Orders(1)', 'null', { 'content-length': 4 })).toEqual({
      deleted: undefined,
    });
    expect((await refusal('POST /v1/Orders', '{"name":')).message).toContain('line 1, column 9');
  });

  it("leaves other routes' bodies and methods to the platform", async () => {
    const answer = await send('POST /notes?api-version=1.0', { a: 1 }, { 'x-http-method': 'DELETE' });
    expect(answer.json).toEqual({ body: { a: 1 }, method: 'POST' });
  });
});

describe('a body', () => {
  const app = useApp(orders({ limits: { maxBodySize: 1000, maxBodyObjects: 20, maxSyntaxDepth: 10 } }));
  const { given, refusal } = client(app);
  const text = '{"name":"€é"}';

  it.each([
    ['gzip', gzipSync(text), { 'content-encoding': 'GZIP' }],
    ['deflate', deflateSync(text), { 'content-encoding': 'deflate' }],
    ['br', brotliCompressSync(text), { 'content-encoding': 'br' }],
    ['chunks', text, { 'transfer-encoding': 'chunked' }],
    ['UTF-8 with a mark', `\ufeff${text}`, {}],
    ['UTF-16 with a mark', Buffer.from(`\ufeff${text}`, 'utf16le'), {}],
    ['big-endian UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le').swap16(), json('charset=utf-16')],
    ['windows-1252', Buffer.from('{"name":"\x80\xe9"}', 'latin1'), json(' Charset="windows-1252"')],
    ["DevExtreme's type", text, json('odata=verbose')],
    ["UI5's type", text, json('odata.metadata=minimal;charset=UTF-8;IEEE754Compatible=true')],
    ['a +json type', text, { 'content-type': 'application/merge-patch+json' }],
  ])('is read in %s', async (_, body, headers) => {
    expect((await given('POST /v1/Orders', body, headers)).name).toBe('€é');
  });

  const large = JSON.stringify({ name: 'x'.repeat(5000) });
  it.each<[string, unknown, http.OutgoingHttpHeaders, number, string]>([
    ['too long', large, {}, 413, 'maxBodySize'],
    ['too long in chunks', large.repeat(200), { 'transfer-encoding': 'chunked' }, 413, 'maxBodySize'],
    ['too long once unpacked', gzipSync(large), { 'content-encoding': 'gzip' }, 413, 'maxBodySize'],
    ['of too many objects', { stops: Array(20).fill({}) }, {}, 413, 'maxBodyObjects'],
    ['too deep', '['.repeat(11), {}, 400, 'maxSyntaxDepth'],
    ['broken gzip', gzipSync(text).subarray(0, 20), { 'content-encoding': 'gzip' }, 400, 'gzip'],
    ['of an unknown coding', text, { 'content-encoding': 'rar' }, 415, "'rar'"],
    ['not UTF-8', Buffer.from('{"name":"\xe9a"}', 'latin1'), {}, 400, 'not valid UTF-8'],
    ['of an unknown charset', text, json('charset=klingon'), 415, "'klingon'"],
    ['a form', 'name=ab', { 'content-type': 'application/x-www-form-urlencoded' }, 415, 'application/json'],
    ['of no type', text, { 'content-type': '' }, 415, 'missing'],
    ['empty', '', {}, 400, 'empty'],
    ['an array', '[]', {}, 400, 'takes an object'],
    ['null', 'null', {}, 400, 'takes an object'],
  ])('is refused when it is %s', async (_, body, headers, status, words) => {
    const error = await refusal('POST /v1/Orders', body, headers);
    expect(error).toMatchObject({ status, message: expect.stringContaining(words) });
  });

  it('comes as bytes in a type that @Consumes() names', async () => {
    expect(String(await given('POST /v1/Lines', 'a,b', { 'content-type': 'text/csv' }))).toBe('a,b');
  });
});

describe('behind a guard', () => {
  const app = useApp(orders({ limits: { maxBodySize: 10 } }), (nest) =>
    nest.useGlobalGuards({ canActivate: () => false }),
  );
  const { refusal } = client(app);

  it.each(['{', '{"nope":1}', 'x'.repeat(200_000)])('nothing is said of body %#', async (body) => {
    expect((await refusal('POST /v1/Orders', body)).status).toBe(403);
  });
});

describe('when middleware of another name has parsed the body', () => {
  const parser = express.json({
    verify: (request: any, _, bytes) => request.headers.raw && (request.rawBody = bytes),
  });
  const app = useApp(orders(), (nest) => nest.use((...args: Parameters<typeof parser>) => parser(...args)));
  const { given, refusal } = client(app);

  it('takes the raw bytes if they were kept, and the object if nothing can have been rounded', async () => {
    expect((await given('POST /v1/Orders', BIG, { raw: 'yes' })).big).toBe(9007199254740993n);
    expect((await given('POST /v1/Orders', { name: 'ab', price: 1.25 })).price).toBe(1.25);
  });

  it('fails rather than store another number', async () => {
    expect((await refusal('POST /v1/Orders', BIG)).status).toBe(500);
  });
});

describe('a tunnelled method', () => {
  const seen: string[] = [];
  const app = useApp(orders(), (nest) =>
    nest.use((request: http.IncomingMessage, _: unknown, next: () => void) => {
      seen.push(request.method!);
      next();
    }),
  );
  const { given, refusal, send } = client(app);

  it.each([
    ['MERGE', {}],
    ['POST', { 'x-http-method': 'MERGE' }],
    ['POST', { 'x-http-method': 'patch' }],
    ['POST', { 'x-http-method-override': 'PATCH' }],
  ])('%s with %j is PATCH, to middleware too', async (method, headers) => {
    expect((await given(`${method} /v1/Orders(1)`, { paid: true }, headers)).changes).toEqual({ paid: true });
    expect(seen.at(-1)).toBe('PATCH');
  });

  it('can delete, but only by POST', async () => {
    await send('GET /v1/Orders(1)', undefined, { 'x-http-method': 'DELETE' });
    expect(received).toEqual([]);
    expect(await given('POST /v1/Orders(1)', undefined, { 'x-http-method': 'DELETE' })).toHaveProperty(
      'deleted',
    );
  });

  it.each([
    [{ 'x-http-method': 'DELETE' }, 405],
    [{ 'x-http-method': 'GET' }, 400],
    [{ 'x-http-method': 'PUT', 'x-http-method-override': 'DELETE' }, 400],
  ])('with %j never falls back to a create', async (headers, status) => {
    expect((await refusal('POST /v1/Orders', { name: 'ab' }, headers)).status).toBe(status);
  });
});

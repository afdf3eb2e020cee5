import { Body, Controller, Get, Patch, Post, Req } from '@nestjs/common';
import { ApiVersionReaders, Consumes, Produces } from 'nestjs-versioned-odata/versioning';
import { isFastify, useJsonParser } from '../support/platform.js';
import { TestApp, useApp } from '../support/test-app.js';
import { outcomeOf, versioned } from './versioned-app.fixture.js';

const MERGE_PATCH = 'application/merge-patch+json';
const VENDOR = 'application/vnd.acme.v2+json';

@Controller('notes')
class NotesController {
  @Patch() @Consumes(MERGE_PATCH) merge(@Body() body: unknown) {
    return { merged: body };
  }

  @Post() add(@Body() body: unknown) {
    return { added: body };
  }

  @Post('typed') @Consumes('application/json') addTyped(@Body() body: unknown) {
    return { typed: body };
  }

  @Post('files') @Consumes('*/*') async upload(@Req() request: any) {
    return Buffer.concat(await (request.raw ?? request).toArray()).toString();
  }

  @Get() @Produces('application/json') list() {
    return [];
  }

  @Get('own') @Produces('application/json', VENDOR) own() {
    return [];
  }

  @Get('csv') @Produces('text/csv') csv() {
    return '';
  }
}

const reader = ApiVersionReaders.firstOf(
  ApiVersionReaders.mediaType({ templates: ['application/vnd.acme.v{version}+json'] }),
  ApiVersionReaders.query(),
);
const notes = versioned({ versions: ['1.0', '2.0'], reader }, NotesController);
// Fastify refuses a body for which it has no parser.
const app = useApp(
  notes,
  (nest: any) =>
    isFastify &&
    nest
      .getHttpAdapter()
      .getInstance()
      .addContentTypeParser('application/geo+json', async () => {}),
);

const sendBody = (to: TestApp, method: string, path: string, type: string, body: string) =>
  to.send(`${path}?api-version=1.0`, { method, headers: { 'content-type': type }, body }).then(outcomeOf);

describe('a +json body', () => {
  it.each([
    ['PATCH', '/notes', `${MERGE_PATCH}; charset=utf-8`, '{"a":null}', '{"merged":{"a":null}}'],
    ['PATCH', '/notes', 'application/json', '{}', '415 UnsupportedMediaType'],
    ['PATCH', '/notes', VENDOR, '{}', '415 UnsupportedMediaType'],
    ['POST', '/notes', VENDOR, '{"a":1}', '{"added":{"a":1}}'],
    ['POST', '/notes', 'application/json', '{"a":1}', '{"added":{"a":1}}'],
    ['POST', '/notes/typed', VENDOR, '{"a":1}', '{"typed":{"a":1}}'],
    ['POST', '/notes/typed', MERGE_PATCH, '{}', '415 UnsupportedMediaType'],
    ['POST', '/notes/files', 'application/geo+json', '{ "a": 1 }', '{ "a": 1 }'],
  ])('%s %s as %s with %s gives %s', async (method, path, type, body, outcome) => {
    expect(await sendBody(app(), method, path, type, body)).toBe(outcome);
  });

  it('is refused if it is broken, just as JSON is', async () => {
    const outcome = await sendBody(app(), 'PATCH', '/notes', MERGE_PATCH, '{"a"');
    expect(outcome).toMatch(/^400 /);
    expect(outcome).toBe(await sendBody(app(), 'POST', '/notes', 'application/json', '{"a"'));
  });

  it("is left to the app's own parser, with its limit", async () => {
    const type = ['application/json', isFastify ? MERGE_PATCH : 'application/*+json'];
    const own = await TestApp.start(notes, (nest) => useJsonParser(nest, { type, limit: 3_000_000 }));
    const body = JSON.stringify(['a'.repeat(isFastify ? 1_100_000 : 200_000)]);
    const outcome = await sendBody(own, 'PATCH', '/notes', MERGE_PATCH, body).finally(() => own.close());
    expect(outcome).toBe(`{"merged":${body}}`);
    expect(await sendBody(app(), 'PATCH', '/notes', MERGE_PATCH, body)).toMatch(/^413/);
  });
});

describe('an accepted type that names the version', () => {
  it.each([
    ['/notes', 200, 'application/json'],
    ['/notes/own', 200, VENDOR],
    ['/notes/csv', 406, 'application/problem+json'],
  ])('is answered at %s with %d as %s', async (path, status, type) => {
    const answer = await app().send(path, { headers: { accept: VENDOR } });
    expect([answer.status, answer.headers['content-type']?.split(';')[0]]).toEqual([status, type]);
  });
});

import { setImmediate } from 'node:timers/promises';
import {
  Body,
  type ExecutionContext,
  NotFoundException,
  Param,
  Patch,
  UseGuards,
  ValidationPipe,
} from '@nestjs/common';
import {
  Delta,
  EnableQuery,
  type ModelBuilder,
  ODataController,
  ODataEntity,
  ODataQuery,
  ODataQueryOptions,
  ODataRoute,
} from 'nestjs-versioned-odata';
import { startUpError, useApp } from '../support/test-app.js';
import {
  Author,
  Book,
  library,
  libraryModel,
  Note,
  recording,
  sender,
  store,
  visibleBooks,
} from './library.fixture.js';

@ODataController('Books')
class BooksController {
  @EnableQuery()
  get() {
    return visibleBooks();
  }

  @ODataRoute()
  async patch(@ODataEntity() book: Book, @Body() delta: Delta<Book>) {
    store.calls.push(['patch', book]);
    await setImmediate();
    delta.applyTo(book);
  }

  @ODataRoute()
  put(@ODataEntity({ optional: true }) book: Book | undefined, @Body() sent: Book) {
    if (book) return void Object.assign(book, sent);
    store.books.push(sent);
    return sent;
  }

  @ODataRoute()
  delete(@Param('key') key: number) {
    store.calls.push(['delete', key]);
  }

  @ODataRoute()
  putToTitle(@ODataEntity() book: Book, @Body() title: string) {
    book.title = title;
  }

  @ODataRoute()
  postToNotes(@Body() note: Note) {
    return note;
  }

  @Patch()
  @ODataRoute('({book})/notes({note})')
  editNote(@ODataEntity() note: Note) {
    store.calls.push(['note', note]);
  }

  @EnableQuery()
  getAuthors(@ODataEntity() book: Book) {
    return book.authors.slice(1);
  }
}

const withETags = (required: boolean) => (builder: ModelBuilder) => {
  libraryModel(builder);
  builder.entityType(Book).hasETag({ required });
};

describe('the entity that a write addresses', () => {
  const pipe = new ValidationPipe({ transform: true, whitelist: true, validateCustomDecorators: true });
  const send = sender(useApp(library([BooksController]), (app) => app.useGlobalPipes(pipe)));

  it.each([
    'PATCH Books(3)',
    'PATCH Books(99)',
    'DELETE Books(3)',
    'POST Books(3)/notes',
    'PATCH Books(1)/notes(8)',
    'PATCH Books(2)/notes(7)',
    'GET Books(3)/authors',
  ])('must be one that a read gives: %s is 404', async (request) => {
    const body = request.startsWith('POST') ? { id: 1, text: 'x' } : {};
    expect(await send(request, request.startsWith('P') ? body : undefined)).toMatchObject({
      status: 404,
      json: { error: { code: 'EntityNotFound' } },
    });
    expect(store.calls).toEqual([]);
  });

  it("is the app's very object, beside a global ValidationPipe too", async () => {
    await send('PATCH Books(2)', { title: 'A' });
    await send('PATCH Books(1)/notes(7)', {});
    expect(store.calls[0]![1]).toBe(store.books[1]);
    expect(store.calls[1]![1]).toBe(store.books[0]!.notes[0]);
    expect(store.books[1]!.title).toBe('A');
  });

  it('is given to the read of one of its properties too', async () => {
    expect((await send('GET Books(1)/authors?$select=id')).json.value).toEqual([{ id: 2 }]);
  });

  it('may be missing for a handler that upserts', async () => {
    expect((await send('PUT Books(1)', { title: 'A' })).status).toBe(204);
    const { status, headers } = await send('PUT Books(9)', { title: 'B' });
    expect([status, headers.location]).toEqual([201, expect.stringMatching(/\/Books\(9\)$/)]);
    expect((await send('PUT Books(10)', { title: 'C' }, { 'if-match': '*' })).status).toBe(412);
    expect((await send('PUT Books(9)', { title: 'C' }, { 'if-none-match': '*' })).status).toBe(412);
    expect(visibleBooks().map(({ title }) => title)).toEqual(['A', 'Two', 'B']);
  });

  it('matches no ETag if its type has none', async () => {
    expect((await send('DELETE Books(1)', undefined, { 'if-match': 'W/"1"' })).status).toBe(412);
    expect((await send('DELETE Books(1)', undefined, { 'if-match': '*' })).status).toBe(204);
  });
});

describe('a keyed handler that reads', () => {
  const notTwo = {
    canActivate: (context: ExecutionContext) => context.switchToHttp().getRequest().params.id !== 2,
  };
  @ODataController('Authors')
  class Reader {
    @ODataRoute('({id})')
    @UseGuards(notTwo)
    one(@Param('id') id: number, @ODataQuery() options: ODataQueryOptions<Author>) {
      if (id > 2) throw new NotFoundException();
      return options.applyTo(store.authors[id - 1]);
    }
  }
  const send = sender(useApp(library([Reader, recording('Authors', { delete: ['key'] })])));

  it('decides with its own guards and parameters whether a write goes ahead', async () => {
    const statuses = [];
    for (const id of [1, 2, 3]) statuses.push((await send(`DELETE Authors(${id})`)).status);
    expect([statuses, store.calls]).toEqual([[204, 403, 404], [['delete', 1]]]);
  });
});

describe('with no handler that reads', () => {
  const send = sender(useApp(library([recording('Authors', { delete: ['key'] })])));

  it('a write runs unchecked, unless it has a condition that nothing could check', async () => {
    expect((await send('DELETE Authors(99)', undefined, { 'if-match': 'W/"1"' })).status).toBe(501);
    expect((await send('DELETE Authors(99)', undefined, { 'if-match': '*' })).status).toBe(204);
    expect(store.calls).toEqual([['delete', 99]]);
  });
});

describe('conditions on a handler of the app', () => {
  const send = sender(useApp(library([BooksController], { model: withETags(false) })));
  const etag = async () => (await send('GET Books(1)')).headers.etag!;
  const statusOf = async (headers: Record<string, string>, body = {}) =>
    (await send('PATCH Books(1)', body, headers)).status;

  it('pass for the current ETag, in a list, without W/, and for *', async () => {
    const tag = await etag();
    for (const value of [tag, `"a,b", ${tag}`, tag.slice(2), '*'])
      expect(await statusOf({ 'if-match': value })).toBe(204);
    expect(await statusOf({ 'if-none-match': 'W/"old"' })).toBe(204);
  });

  it('fail with 412 before the handler runs', async () => {
    for (const value of ['W/"old"', 'nonsense', '']) expect(await statusOf({ 'if-match': value })).toBe(412);
    for (const value of [await etag(), '*']) expect(await statusOf({ 'if-none-match': value })).toBe(412);
    expect((await send('PUT Books(1)/title', { value: 'A' }, { 'if-match': 'W/"old"' })).status).toBe(412);
    expect(store.calls).toEqual([]);
  });

  it('do not tell a hidden entity from a missing one', async () => {
    for (const id of [3, 99])
      expect((await send(`PATCH Books(${id})`, {}, { 'if-match': 'W/"x"' })).status).toBe(404);
  });

  it('include the ETag in a body in 4.01 only', async () => {
    const stale = { '@odata.etag': 'W/"old"' };
    expect([await statusOf({}, stale), await statusOf({ 'odata-version': '4.01' }, stale)]).toEqual([
      204, 412,
    ]);
  });

  it.each([
    ['PATCH Books(1)', { title: 'A' }],
    ['PUT Books(1)/title', { value: 'A' }],
  ])('%s answers with the new ETag', async (request, body) => {
    const before = await etag();
    const after = (await send(request, body)).headers.etag;
    expect([after === before, after]).toEqual([false, await etag()]);
  });

  it('let one of ten writers with the same ETag win', async () => {
    const headers = { 'if-match': await etag() };
    const statuses = await Promise.all(
      Array.from({ length: 10 }, (_, i) => statusOf(headers, { title: `T${i}` })),
    );
    expect(statuses.sort()).toEqual([204, ...Array<number>(9).fill(412)]);
  });
});

describe('a type that requires a condition', () => {
  const send = sender(useApp(library([BooksController], { model: withETags(true) })));

  it('gives 428 for a change without If-Match, but not for a create', async () => {
    expect(await send('DELETE Books(1)')).toMatchObject({
      status: 428,
      json: { error: { code: 'PreconditionRequired' } },
    });
    expect((await send('PUT Books(1)/title', { value: 'A' })).status).toBe(428);
    expect(store.calls).toEqual([]);
    expect((await send('POST Books(1)/notes', { id: 1, text: 'x' })).status).toBe(201);
    expect((await send('PUT Books(9)', { title: 'B' })).status).toBe(201);
    expect((await send('DELETE Books(1)', undefined, { 'if-match': '*' })).status).toBe(204);
  });
});

describe('start-up stops for a handler that could not be given', () => {
  const start = (method: string, parameter: ParameterDecorator) => {
    const controller = recording('Books', { [method]: [] });
    parameter(controller.prototype, method, 0);
    return startUpError(library([controller]));
  };

  it('its entity', async () => {
    expect(await start('post', ODataEntity())).toMatch(
      /Recording\.post takes @ODataEntity\(\), but its path addresses no entity/,
    );
    expect(await start('delete', ODataEntity({ optional: true }))).toMatch(
      /only for a PUT or PATCH of an entity/,
    );
  });

  it('the options of a write', async () => {
    expect(await start('post', ODataQuery())).toMatch(/Recording\.post takes @ODataQuery\(\)/);
  });
});

import type { ServerResponse } from 'node:http';
import {
  Body,
  type CanActivate,
  ClassSerializerInterceptor,
  ConflictException,
  Header,
  HttpCode,
  Res,
  UseGuards,
  UseInterceptors,
} from '@nestjs/common';
import {
  created,
  Delta,
  EnableQuery,
  ODataController,
  ODataEntity,
  ODataRoute,
  updated,
} from 'nestjs-versioned-odata';
import { of } from 'rxjs';
import { useApp } from '../support/test-app.js';
import {
  Author,
  AuthorsController,
  Book,
  BookReader,
  library,
  Note,
  sender,
  store,
  visibleBooks,
} from './library.fixture.js';

const NEW = { id: 5, title: 'Five' };
const MINIMAL = { prefer: 'return=minimal' };
const WHOLE = { prefer: 'return=representation' };

/** What the handlers give back for the entity that they have written. */
let answer: (entity: object, response: ServerResponse) => unknown;

@ODataController('Books')
@UseInterceptors(ClassSerializerInterceptor)
class BookWriter {
  @ODataRoute()
  post(@Body() sent: Book, @Res({ passthrough: true }) response: ServerResponse) {
    const book = Object.assign(sent, { editor: null, authors: [], notes: [], ...sent });
    store.books.push(book);
    return answer(book, response);
  }

  @ODataRoute()
  patch(
    @ODataEntity() book: Book,
    @Body() delta: Delta<Book>,
    @Res({ passthrough: true }) response: ServerResponse,
  ) {
    delta.applyTo(book);
    return answer(book, response);
  }

  @ODataRoute()
  @HttpCode(202)
  @Header('Retry-After', '5')
  delete() {
    return { affected: 1 };
  }

  @ODataRoute()
  putToTitle(@ODataEntity() book: Book, @Body() title: string) {
    book.title = title;
    return book;
  }

  @ODataRoute()
  postToNotes(@ODataEntity() book: Book, @Body() note: Note) {
    book.notes.push(note);
    return note;
  }

  @ODataRoute()
  postToAuthors(@Body() author: Author) {
    return author;
  }
}

const app = useApp(library([BookReader, AuthorsController, BookWriter]));
const send = sender(app);

describe.each([
  ['created(entity)', (entity: object) => created(entity)],
  ['the bare entity', (entity: object) => entity],
  ['an observable of it', (entity: object) => of(created(entity))],
])('a create that returns %s', (_, result) => {
  beforeEach(() => void (answer = result));

  it('answers 201 with the entity and its URL', async () => {
    const { status, headers, json } = await send('POST Books', NEW);
    const url = `${app().origin}/Books(5)`;
    expect([status, headers.location, headers['odata-entityid']]).toEqual([201, url, url]);
    expect(json).toEqual(await app().get(url));
    expect(headers['preference-applied']).toBeUndefined();
  });

  it('answers 204 with the URL if the client prefers so', async () => {
    const url = `${app().origin}/Books(5)`;
    expect(
      await send('POST Books?$select=id', NEW, { prefer: 'respond-async, return=minimal' }),
    ).toMatchObject({
      status: 204,
      text: '',
      headers: { location: url, 'odata-entityid': url, 'preference-applied': 'return=minimal' },
    });
  });
});

describe('a create', () => {
  beforeEach(() => void (answer = created));

  it('of a derived type says which', async () => {
    expect((await send('POST Books/Default.Comic', { ...NEW, panels: 2 })).json).toMatchObject({ panels: 2 });
    expect((await app().get('/Books(5)'))['@odata.type']).toBe('#Default.Comic');
  });

  it('through a path has the canonical URL', async () => {
    const related = await send('POST Books(1)/authors', { id: 8, name: 'Di' });
    const contained = await send('POST Books(1)/notes', { id: 8, text: 'x' });
    expect([related.headers.location, contained.headers.location]).toEqual([
      `${app().origin}/Authors(8)`,
      `${app().origin}/Books(1)/notes(8)`,
    ]);
    expect(contained.json['@odata.context']).toBe(`${app().origin}/$metadata#Books(1)/notes/$entity`);
  });

  it('shows what a deep insert has inserted', async () => {
    const { json } = await send('POST Books', { ...NEW, authors: [{ id: 8, name: 'Di' }] });
    expect(json.authors).toEqual([{ id: 8, name: 'Di' }]);
    expect(json).not.toHaveProperty('notes');
  });

  it('that returns nothing answers 204', async () => {
    answer = () => undefined;
    const { status, headers } = await send('POST Books', NEW, WHOLE);
    expect([status, headers.location, headers['preference-applied']]).toEqual([204, undefined, undefined]);
  });

  it.each([
    ['no key', () => ({ title: 'x' })],
    ['a promise inside created()', (book: object) => created(Promise.resolve(book))],
    ['a query that has not run', () => ({ getQuery: () => 'INSERT' })],
  ])("that returns %s is the app's fault", async (_, result) => {
    answer = result;
    expect((await send('POST Books', NEW)).status).toBe(500);
  });
});

describe('an update', () => {
  it.each([
    ['updated(entity)', updated, 204],
    ['nothing', () => undefined, 204],
    ["an ORM's count of rows", () => ({ affected: 1 }), 204],
    ['a part of the entity', () => updated({ id: 1 }), 204],
    ['the bare entity', (book: object) => book, 200],
  ])('that returns %s follows Prefer', async (_, result, status) => {
    answer = result;
    expect((await send('PATCH Books(1)', { title: 'A' })).status).toBe(status);
    expect(await send('PATCH Books(1)', { title: 'B' }, WHOLE)).toMatchObject({
      status: 200,
      headers: { 'preference-applied': 'return=representation' },
      json: await app()
        .get('/Books(1)')
        .then((book) => ({ ...book, title: 'B' })),
    });
    const minimal = await send('PATCH Books(1)', { title: 'C' }, MINIMAL);
    expect([minimal.status, minimal.headers['preference-applied'], minimal.headers.location]).toEqual([
      204,
      'return=minimal',
      undefined,
    ]);
  });

  it('whose result the caller can no longer read answers 204', async () => {
    answer = () => undefined;
    const { status, headers } = await send('PATCH Books(1)', { title: 'Hidden' }, WHOLE);
    expect([status, headers['preference-applied'], store.books[0]!.title]).toEqual([
      204,
      undefined,
      'Hidden',
    ]);
  });

  it('of a property shows that property, when asked', async () => {
    expect((await send('PUT Books(1)/title', { value: 'A' })).status).toBe(204);
    expect((await send('PUT Books(1)/title', { value: 'B' }, WHOLE)).json).toEqual({
      '@odata.context': `${app().origin}/$metadata#Books(1)/title`,
      value: 'B',
    });
  });

  it('lists every preference that it has honoured', async () => {
    answer = updated;
    const { json, headers } = await send(
      'PATCH Books(1)',
      {},
      { prefer: 'return=representation,omit-values=nulls,wait=3' },
    );
    expect(headers['preference-applied']).toBe('return=representation, omit-values=nulls');
    expect(json).not.toHaveProperty('place');
  });
});

describe('the query options of a write', () => {
  beforeEach(() => void (answer = updated));

  it('shape its result, and ask for it', async () => {
    const { status, json } = await send('PATCH Books(1)?$select=title&$expand=authors($top=1;$select=name)', {
      title: 'A',
    });
    expect([status, json.title, json.isbn, json.authors.map(({ name }: Author) => name)]).toEqual([
      200,
      'A',
      undefined,
      ['Ada'],
    ]);
  });

  it.each([
    ['PATCH Books(1)?$select=nope', {}, 400],
    ['PATCH Books(1)?$top=1', {}, 400],
    ['PATCH Books(1)?$filter=id eq 2', {}, 400],
    ['PATCH Books(1)?$format=xml', {}, 406],
    ['PATCH Books(1)', { ...WHOLE, accept: 'application/xml' }, 406],
    ['POST Books', { accept: 'application/xml' }, 406],
    ['DELETE Books(1)?$select=title', {}, 400],
    ['POST Books(1)/authors?$index=0', {}, 501],
  ])('%s with %j is refused before anything is written', async (request, headers, status) => {
    expect((await send(request, { title: 'A' }, headers)).status).toBe(status);
    expect(store.books.map(({ title }) => title)).toEqual(['One', 'Two', 'Hidden']);
  });

  it('need no acceptable format where there is no content', async () => {
    expect((await send('PATCH Books(1)', {}, { accept: 'application/xml' })).status).toBe(204);
  });
});

describe("a handler's own status and headers", () => {
  it('hold when they come from decorators', async () => {
    expect(await send('DELETE Books(1)')).toMatchObject({
      status: 202,
      text: '',
      headers: { 'retry-after': '5' },
    });
  });

  it('hold when they are set on the response', async () => {
    answer = (book, response) => {
      response.header('Location', '/elsewhere').status(200);
      return created(book);
    };
    expect(await send('POST Books', NEW)).toMatchObject({
      status: 200,
      json: NEW,
      headers: { location: '/elsewhere' },
    });
    expect((await send('POST Books', { ...NEW, id: 6 }, MINIMAL)).status).toBe(204);
  });

  it('are all there is to a redirection', async () => {
    answer = (book, response) => ((response.statusCode = 303), book);
    const { status, text, headers } = await send('POST Books', NEW);
    expect([status, text, headers['odata-entityid']]).toEqual([303, '', undefined]);
  });

  it('come from an exception as an OData error', async () => {
    answer = () => Promise.reject(new ConflictException('Taken'));
    expect(await send('POST Books', NEW)).toMatchObject({
      status: 409,
      json: { error: { message: 'Taken' } },
    });
  });
});

describe('the result of a write keeps to the rules for reading', () => {
  const shut: CanActivate = { canActivate: () => false };
  @ODataController('Books')
  class Narrow {
    @EnableQuery({ allowedSelectProperties: ['id', 'title'], allowedExpandProperties: ['authors'] })
    get() {
      return visibleBooks();
    }

    @ODataRoute()
    post(@Body() book: Book) {
      store.calls.push([book.id]);
      return { ...store.books[0], ...book };
    }
  }
  @ODataController('Authors')
  class Guarded {
    @EnableQuery()
    @UseGuards(shut)
    get() {
      return store.authors;
    }

    @ODataRoute()
    post(@Body() author: Author) {
      return author;
    }
  }
  const narrow = sender(useApp(library([Narrow, Guarded])));

  it('in the properties that it shows', async () => {
    expect(Object.keys((await narrow('POST Books', { ...NEW, isbn: 'x' })).json)).toEqual(
      Object.keys((await narrow('GET Books(1)')).json),
    );
  });

  it.each([
    ['$select=isbn', 400],
    ['$expand=editor', 400],
    ['$expand=authors', 403],
  ])('in refusing %s before the handler runs', async (query, status) => {
    expect((await narrow(`POST Books?${query}`, NEW)).status).toBe(status);
    expect(store.calls).toEqual([]);
  });

  it('but a caller who may only create gets what the handler returns', async () => {
    expect(await narrow('POST Authors', { id: 8, name: 'Di' })).toMatchObject({
      status: 201,
      json: { name: 'Di' },
    });
  });
});

describe('Location', () => {
  const versioned = useApp(
    library([BookReader, BookWriter], {}, { versioning: { versions: ['1.0', '2.0'] } }),
  );

  it('keeps the API version of the query, which the id does not have', async () => {
    answer = created;
    const { headers } = await sender(versioned)('POST Books?api-version=2.0', NEW);
    expect(headers['odata-entityid']).toBe(`${versioned().origin}/Books(5)`);
    expect(headers.location).toBe(`${versioned().origin}/Books(5)?api-version=2.0`);
    expect(await versioned().get(headers.location!)).toMatchObject(NEW);
  });
});

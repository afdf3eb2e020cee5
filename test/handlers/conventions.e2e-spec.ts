import { Delete, Post, Put } from '@nestjs/common';
import { EnableQuery, ODataRoute, type RoutingContext, type RoutingConvention } from 'nestjs-versioned-odata';
import { startUpError, useApp } from '../support/test-app.js';
import { AuthorsController, Book, BookReader, library, recording, sender, store } from './library.fixture.js';

const BOOK = { id: 1, title: 'New' };
const AUTHOR = { id: 9, name: 'Cy' };
const LINK = { '@odata.id': 'Authors(2)' };
const lastCall = () => store.calls.at(-1);

describe('the name of a handler', () => {
  type Row = [name: string, request: string, params: Record<string, unknown>, body?: unknown];
  const rows: Row[] = [
    ['getBooksFromComic', 'GET Books/Default.Comic', {}],
    ['post', 'POST Books', {}, BOOK],
    ['postBookFromComic', 'POST Books/Default.Comic', {}, BOOK],
    ['patchBooks', 'PATCH Books', {}, { value: [] }],
    ['patchFromComic', 'PATCH Books/Default.Comic', {}, { value: [] }],
    ['putBookV3', 'PUT Books(1)', { key: 1 }, BOOK],
    ['patch', 'PATCH Books/1', { key: 1 }, {}],
    ['delete', 'DELETE Books(id=1)', { key: 1 }],
    ['putComic', 'PUT Books(2)/Default.Comic', { key: 2 }, { title: 'x' }],
    ['patchComic', 'PATCH Books/Default.Comic(2)', { key: 2 }, {}],
    ['getTitle', 'GET Books(1)/title/$value', { key: 1 }],
    ['getTags', 'GET Books(1)/tags/$count', { key: 1 }],
    ['putToTitle', 'PUT Books(1)/title', { key: 1 }, { value: 'x' }],
    ['putToTags', 'PUT Books(1)/tags', { key: 1 }, { value: ['x'] }],
    ['postToTags', 'POST Books(1)/tags', { key: 1 }, { value: 'x' }],
    ['deleteToIsbn', 'DELETE Books(1)/isbn', { key: 1 }],
    ['patchToPlace', 'PATCH Books(2)/place', { key: 2 }, { room: 'x' }],
    ['patchToPlaceOfBox', 'PATCH Books(2)/place/Default.Box', { key: 2 }, { label: 'x' }],
    ['putToPanelsFromComic', 'PUT Books(2)/Default.Comic/panels', { key: 2 }, { value: 3 }],
    [
      'putToPlaceOfBoxFromComic',
      'PUT Books(2)/Default.Comic/place/Default.Box',
      { key: 2 },
      { room: 'a', label: 'b' },
    ],
    ['getAuthors', 'GET Books(1)/authors/$count', { key: 1 }],
    ['postToAuthors', 'POST Books(1)/authors', { key: 1 }, AUTHOR],
    ['putToEditor', 'PUT Books(1)/editor', { key: 1 }, { id: 1, name: 'x' }],
    ['patchToEditor', 'PATCH Books(1)/editor', { key: 1 }, {}],
    ['getRefToAuthors', 'GET Books(1)/authors/$ref', { key: 1 }],
    ['createRefToAuthors', 'POST Books(1)/authors/$ref', { key: 1 }, LINK],
    ['createRefToArtistFromComic', 'PUT Books(2)/Default.Comic/artist/$ref', { key: 2 }, LINK],
    ['createRef', 'PUT Books(1)/editor/$ref', { key: 1, navigationProperty: 'editor' }, LINK],
    ['createRef', 'POST Books(1)/editor/$ref', { key: 1, navigationProperty: 'editor' }, LINK],
    ['deleteRefToAuthors', 'DELETE Books(1)/authors(2)/$ref', { key: 1, relatedId: 2 }],
    ['deleteRef', 'DELETE Books(1)/editor/$ref', { key: 1, navigationProperty: 'editor' }],
  ];
  const single: Row[] = [
    ['getFavourite', 'GET Favourite', {}],
    ['put', 'PUT Favourite', {}, { id: 2, title: 'x' }],
    ['patchFavourite', 'PATCH Favourite', {}, {}],
    ['patchFromComic', 'PATCH Favourite/Default.Comic', {}, {}],
    ['putToTitle', 'PUT Favourite/title', {}, { value: 'x' }],
    ['createRefToEditor', 'PUT Favourite/editor/$ref', {}, LINK],
  ];
  const results = {
    getBooksFromComic: () => [store.books[1]],
    getFavourite: () => store.books[1],
    getTitle: () => 'x',
    getTags: () => [],
    getAuthors: () => [],
    getRefToAuthors: () => [],
  };
  const controller = (name: string, own: Row[]) =>
    recording(
      name,
      Object.fromEntries(own.map(([method, , params]) => [method, [EnableQuery(), ...Object.keys(params)]])),
      results,
    );
  const send = sender(
    useApp(
      library([BookReader, AuthorsController, controller('Books', rows), controller('Favourite', single)]),
    ),
  );

  it.each([...rows, ...single].map(([name, request, params, body]) => ({ name, request, params, body })))(
    '$name serves $request',
    async ({ name, request, params, body }) => {
      const { status, text } = await send(request, body);
      expect([status < 300, text]).toEqual([true, expect.any(String)]);
      expect(lastCall()).toEqual([name, ...Object.values(params)]);
    },
  );

  it('sends a cast that has no handler to the one without it, if the entity has that type', async () => {
    expect((await send('DELETE Books(1)/Default.Comic')).status).toBe(404);
    expect(store.calls).toEqual([]);
    expect((await send('DELETE Books/Default.Comic(2)')).status).toBe(204);
    expect(lastCall()).toEqual(['delete', 2]);
  });

  it.each([
    ['PUT Books', 'GET, PATCH, POST'],
    ['POST Books(1)', 'DELETE, GET, PATCH, PUT'],
    ['PATCH Books(1)/tags', 'GET, POST, PUT'],
    ['PUT Books(1)/authors/$ref', 'DELETE, GET, POST'],
    ['DELETE Books/$count', 'GET'],
    ['DELETE Books/$filter(true)', 'GET'],
    ["PATCH Books(isbn='i1')", 'GET'],
    ['DELETE Favourite', 'GET, PATCH, PUT'],
  ])('%s is 405, and allows %s', async (request, allow) => {
    expect(await send(request, {})).toMatchObject({ status: 405, headers: { allow } });
    expect(store.calls).toEqual([]);
  });
});

describe('a template', () => {
  const send = sender(
    useApp(
      library([
        BookReader,
        recording(
          'Books',
          {
            a: [Put(), ODataRoute('({book})/notes({note})/text/$value'), 'book', 'note'],
            b: [Delete(), ODataRoute('{book}/notes/{note}'), 'book', 'note'],
            c: [Delete(), ODataRoute('/Copies/{shelf}/{slot}'), 'shelf', 'slot'],
            d: [Delete(), ODataRoute("(isbn='{isbn}')"), 'isbn'],
            e: [Put(), ODataRoute('/Copies({key})'), 'key', 'keySlot'],
            count: [ODataRoute('$count'), EnableQuery()],
            noteCount: [ODataRoute('({key})/notes/$count'), EnableQuery()],
          },
          { count: () => 42, noteCount: () => store.books[0]!.notes },
        ),
      ]),
    ),
  );

  it.each([
    ['DELETE Books(1)/notes(7)', undefined, ['b', 1, 7]],
    ["DELETE Copies(slot=2, shelf='a%2Fb')", undefined, ['c', 'a/b', 2]],
    ["DELETE Books(isbn='i1')", undefined, ['d', 'i1']],
    ['PUT Copies/a/2', { state: 'x' }, ['e', { shelf: 'a', slot: 2 }, 2]],
  ])('of any depth and spelling serves %s', async (request, body, call) => {
    expect((await send(request, body)).status).toBe(204);
    expect(lastCall()).toEqual(call);
  });

  it('may end in $value', async () => {
    expect(
      (await send('PUT Books/1/notes/7/text/$value', 'x', { 'content-type': 'text/plain' })).status,
    ).toBe(204);
    expect(lastCall()).toEqual(['a', 1, 7]);
  });

  it('may end in $count, for a handler that gives the rows', async () => {
    expect((await send('GET Books(1)/notes/$count')).text).toBe('1');
    expect((await send('GET Books(1)/notes/$count?$filter=id eq 0')).text).toBe('0');
    expect((await send('GET Books(1)/notes/$filter(id eq 0)/$count')).text).toBe('0');
  });

  it('may end in $count, for a handler that gives the number, which no filter can narrow', async () => {
    expect((await send('GET Books/$count?$top=1')).text).toBe('42');
    expect((await send('GET Books/$count?$filter=id eq 1')).json.error.code).toBe('NotAllowed');
    expect((await send('GET Books/$filter(id eq 1)/$count')).json.error.code).toBe('NotAllowed');
  });
});

describe('custom conventions', () => {
  const contexts: RoutingContext[] = [];
  const crud: RoutingConvention = {
    apply(context) {
      contexts.push(context);
      const routes = {
        remove: { template: '({key})', method: 'DELETE' },
        getTitle: { template: '({key})/isbn' },
      } as const;
      return routes[context.methodName as keyof typeof routes];
    },
  };
  const last: RoutingConvention = { order: 200, apply: () => ({ template: '({key})/tags' }) };
  const methods = {
    remove: ['key'],
    getTitle: ['key'],
    getPlace: ['key'],
    other: ['key'],
    own: [ODataRoute('')],
  };
  const results = { getTitle: () => 'x', getPlace: () => null, other: () => [], own: () => store.books };
  const send = sender(useApp(library([recording('Books', methods, results)], { conventions: [last, crud] })));

  it.each([
    ['DELETE Books(1)', 'remove'],
    ['GET Books(1)/isbn', 'getTitle'],
    ['GET Books(1)/place', 'getPlace'],
    ['GET Books(1)/tags', 'other'],
  ])('are asked in their order, so that %s goes to %s', async (request, name) => {
    expect((await send(request)).status).toBeLessThan(300);
    expect(lastCall()).toEqual([name, 1]);
  });

  it('are told the resource, and not asked about a handler with a template', () => {
    expect(contexts.map(({ methodName }) => methodName)).not.toContain('own');
    expect(contexts[0]).toMatchObject({
      routePrefix: '',
      resource: { path: 'Books', type: Book, isCollection: true, fields: expect.arrayContaining(['title']) },
    });
  });

  it('stop start-up when they or their answers are malformed', async () => {
    const start = (conventions: any) =>
      startUpError(library([recording('Books', { a: [] })], { conventions }));
    expect(await start([() => undefined])).toMatch(/'conventions' must be a list of objects that have apply/);
    expect(await start([{ apply: () => 'x' }])).toMatch(/Recording\.a must be \{ template, method\? \}/);
    expect(await start([{ apply: () => ({ template: '', method: 'get' }) }])).toMatch(
      /'method' must be one of/,
    );
  });
});

describe('start-up stops for a write that OData does not have:', () => {
  it.each([
    ['Books', 'patchToTags', [], /replaced whole, with PUT/],
    ['Books', 'postToTitle', [], /POST adds to a collection/],
    ['Books', 'a', [Post(), ODataRoute('({key})')], /Declare an action/],
    ['Books', 'a', [Put(), ODataRoute('$count')], /a count can only be read/],
    ['Books', 'a', [Delete(), ODataRoute('({key})/$ref')], /only a navigation property/],
    ['Favourite', 'a', [Delete(), ODataRoute('')], /a singleton cannot be deleted/],
    ['Books', 'createRefToTitle', [], /fits no routing convention/],
    ['Books', 'putToPanels', [], /fits no routing convention/],
  ])('%s.%s', async (name, method, decorators, message) => {
    const error = await startUpError(library([recording(name, { [method]: decorators })]));
    expect(error).toMatch(message);
    expect(error).toContain(`Recording.${method}`);
  });
});
